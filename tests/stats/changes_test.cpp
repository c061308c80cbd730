#include "mcsplicer/stats/changes.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "stats/made_up_study.hpp"

namespace mcsplicer::test {
namespace {

// Each gene has a cassette exon. Its event and its acceptor are one measurement; the two flanks
// have noise of their own, and events that tie them to the exon.
struct CassetteStudy {
    static constexpr std::size_t parts = 3;

    CassetteStudy(std::size_t genes, unsigned seed) : study(groups_of(3)) {
        study.random.seed(seed);
        study.shift = [](std::size_t row, std::size_t sample) {
            return row % (5 * parts) == 0 && sample >= 3 ? 1.5 : 0.0;
        };
        study.draw(genes * parts);
        for (std::size_t gene = 0; gene < genes; ++gene) {
            const auto label = [gene](std::string_view place) {
                const std::string name = std::to_string(gene);
                return SiteLabel{fmt::format("{}:{}", name, place), name, name, name};
            };
            for (const char* place : {"200:+:acceptor", "100:+:donor", "300:+:donor"})
                sites.push_back(label(place));
            for (const char* place : {"100,200,300,400:+:ES", "100,200:+:IR", "300,400:+:IR"})
                events.push_back(label(place));
        }
    }

    MadeUpStudy study;
    std::vector<SiteLabel> sites;
    std::vector<SiteLabel> events;
};

TEST(Changes, QValuesHoldTheFalseDiscoveryRateAmongChanges) {
    constexpr std::size_t genes = 1000;
    double called = 0;
    double wrong = 0;
    double skipped_exons = 0;
    for (unsigned seed = 1; seed <= 5; ++seed) {
        const CassetteStudy made(genes, seed);
        const std::vector<Difference> tests = made.study.differences();
        const std::vector<Change> changes =
            find_changes({made.sites, made.study.measurements, tests},
                         {made.events, made.study.measurements, tests});
        // A gene has two only where its exon is too rare to test, or its sites happen to move
        // apart.
        ASSERT_LT(changes.size(), genes + genes / 25);
        for (const Change& change : changes) {
            ASSERT_GE(change.p_value, tests[change.lead].p_value);
            if (change.q_value >= 0.05) continue;
            ++called;
            wrong += change.lead / CassetteStudy::parts % 5 != 0 ? 1 : 0;
            skipped_exons += change.is_event && change.lead % CassetteStudy::parts == 0 ? 1 : 0;
        }
    }
    EXPECT_GT(called, 400);
    EXPECT_LT(wrong / called, 0.06);
    EXPECT_GT(skipped_exons / called, 0.85);
}

}  // namespace
}  // namespace mcsplicer::test
