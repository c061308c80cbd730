#include <gmock/gmock.h>

#include <filesystem>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/report/rna_quality.hpp"
#include "mcsplicer/study/results_folder.hpp"
#include "mcsplicer/study/time_left.hpp"
#include "support/files.hpp"

namespace mcsplicer::test {
namespace {

TEST(TimeLeft, IsTheTimeSoFarScaledByTheWorkThatRemains) {
    using std::chrono::minutes;
    const TimeLeft::Clock::time_point start;
    TimeLeft time({1, 1, 0, 8}, start);
    EXPECT_EQ(time.whole({"a", 0}, start).label, "a");
    const log::Bar second = time.whole({"b", 0.5}, start + minutes(3));
    EXPECT_NEAR(second.share, 0.15, 1e-6);
    EXPECT_EQ(second.label, "about 17 min left; b");
    time.skip_to(3);
    EXPECT_EQ(time.whole({"c", 0.875}, start + minutes(9)).label, "about 60 s left; c");
}

TEST(ResultsFolder, OpensARecordOfVersion1) {
    const Scratch scratch;
    std::filesystem::create_directories(scratch.path(".mcsplicer"));
    scratch.write(".mcsplicer/run.json", read_file(project_file("tests/formats/v1/run.json")));
    scratch.write("usage.tsv", "whole\n");
    scratch.write("report.html", "begun\n");
    scratch.write("own.txt", "");
    ResultsFolder folder(scratch.path(""));
    EXPECT_TRUE(folder.is_done("tables", "0123456789abcdef"));
    EXPECT_FALSE(folder.is_done("tables", "another"));
    EXPECT_THROW(folder.refuse_foreign("own.txt"), DataError);
    folder.discard("answer");
    EXPECT_FALSE(std::filesystem::exists(scratch.path("report.html")));
}

TEST(ResultsFolder, RefusesARecordThatIsLaterDamagedOrReachesOutside) {
    const std::string good = read_file(project_file("tests/formats/v1/run.json"));
    for (const auto& [from, to] :
         {std::pair<std::string, std::string>("version\": 1", "version\": 2"),
          {"steps", "st"},
          {"report.html", "../report.html"}}) {
        const Scratch scratch;
        std::filesystem::create_directories(scratch.path(".mcsplicer"));
        scratch.write(".mcsplicer/run.json",
                      std::string(good).replace(good.find(from), from.size(), to));
        EXPECT_THROW(ResultsFolder{scratch.path("")}, DataError) << to;
    }
}

// Each is a sample's figure; the first two are one group's.
std::vector<std::string> rna_warnings(std::array<double, 4> far, std::array<double, 4> unspliced) {
    std::array<SampleQuality, 4> samples;
    std::map<std::string, std::vector<const SampleQuality*>> groups;
    for (std::size_t s = 0; s < samples.size(); ++s) {
        samples[s].far_coverage = far[s];
        samples[s].unspliced = unspliced[s];
        groups[s < 2 ? "fresh" : "stored"].push_back(&samples[s]);
    }
    return unlike_rna(groups);
}

TEST(RnaQuality, GroupsDifferOnlyByMuchAndBeyondTheirScatter) {
    using testing::ElementsAre;
    using testing::HasSubstr;
    constexpr std::array usual = {0.02, 0.021, 0.02, 0.019};
    EXPECT_THAT(rna_warnings({1, 0.81, 0.25, 0.36}, usual),
                ElementsAre(HasSubstr("30.0% in stored and 90.0% in fresh")));
    EXPECT_THAT(rna_warnings({1, 1, 1, 1}, {0.01, 0.01, 0.04, 0.09}),
                ElementsAre(HasSubstr("unspliced RNA")));
    EXPECT_THAT(rna_warnings({1, 1, 0.8, 0.8}, {1e-5, 1e-5, 0.004, 0.004}), testing::IsEmpty());
    EXPECT_THAT(rna_warnings({1, 0.3, 0.1, 0.8}, usual), testing::IsEmpty());
}

}  // namespace
}  // namespace mcsplicer::test
