#include <gmock/gmock.h>

#include <filesystem>

#include "support/genes.hpp"

namespace mcsplicer::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::UnorderedElementsAre;

constexpr Interval first_exon{1000, 1200};
constexpr Interval cassette{1500, 1600};
constexpr Interval last_exon{2000, 2200};

// What follows each `opening`, up to the next `closing`.
std::vector<std::string> all_between(const std::string& text, const std::string& opening,
                                     const std::string& closing) {
    std::vector<std::string> found;
    for (std::size_t at = text.find(opening); at != std::string::npos;
         at = text.find(opening, at)) {
        at += opening.size();
        found.push_back(text.substr(at, text.find(closing, at) - at));
    }
    return found;
}

std::vector<std::string> titles(const std::string& svg, const std::string& group) {
    return all_between(svg, "<g class=\"" + group + "\"><title>", "</title>");
}

// Each arc's label, as "intron CONTIG:FIRST-LAST = COUNT".
std::vector<std::string> arcs(const std::string& svg) {
    std::vector<std::string> labels;
    for (const std::string& arc : all_between(svg, "<g class=\"junction\"><title>", "</text>"))
        labels.push_back(arc.substr(0, arc.find('<')) + " = " + arc.substr(arc.rfind('>') + 1));
    return labels;
}

Toy skipping(int in, int on, int skipped, Strand side = Strand::plus) {
    Toy toy(side);
    toy.transcript("G", {first_exon, cassette, last_exon}).transcript("G", {first_exon, last_exon});
    toy.read({{1170, 1200}, {1500, 1530}}, in).read({{1570, 1600}, {2000, 2030}}, on);
    toy.read({{1170, 1200}, {2000, 2030}}, skipped);
    return toy;
}

Outcome plot(const Scratch& scratch, const std::vector<Toy>& samples,
             std::vector<std::string> options) {
    options.insert(options.begin(), {"plot", "-a", scratch.write("g.gtf", samples.front().gtf())});
    for (std::size_t s = 0; s < samples.size(); ++s)
        options.push_back(scratch.write("s" + std::to_string(s) + ".sam", samples[s].sam()));
    return run_mcsplicer(options);
}

TEST(Plot, ArcsCountTheFragmentsThatWereWritten) {
    const Scratch scratch;
    Toy toy = skipping(30, 28, 11);
    toy.pair({{1160, 1200}, {1500, 1520}}, {{1180, 1200}, {1500, 1540}}, 2);  // both mates: once
    const Outcome run = plot(scratch, {toy}, {"--gene", "G"});
    EXPECT_THAT(arcs(run.out),
                UnorderedElementsAre("intron chr1:1201-1500 = 32", "intron chr1:1601-2000 = 28",
                                     "intron chr1:1201-2000 = 11"));
    EXPECT_THAT(run.out, HasSubstr("plus strand"));
}

TEST(Plot, OnlyTheSkippedExonsAcceptorVariesOnEitherStrand) {
    for (const Strand side : {Strand::plus, Strand::minus}) {
        const Scratch scratch;
        Toy toy = skipping(0, 0, 0, side);
        toy.tile({first_exon, cassette, last_exon}, 3).tile({first_exon, last_exon}, 1);
        const Outcome run = plot(scratch, {toy}, {"--gene", "G", "--model", "junction"});
        EXPECT_THAT(titles(run.out, "site"), ElementsAre(toy.acceptor(cassette)));
        EXPECT_NEAR(std::stod(all_between(run.out, "<title>s0: ", " (").at(0)), 0.75, 0.02);
        EXPECT_EQ(run.out.find("minus strand") != std::string::npos, side == Strand::minus);
    }
}

TEST(Plot, GroupsAddUpTheirSamplesByNameInTheSheetsOrder) {
    const Scratch scratch;
    const std::string sheet = scratch.write("s.csv", "sample,kind\ns1,wild\ns2,cut\ns0,cut\nx,y\n");
    const std::vector<Toy> toys = {skipping(30, 30, 5), skipping(20, 20, 9), skipping(10, 10, 40)};
    const Outcome run =
        plot(scratch, toys, {"--gene", "G", "--samples", sheet, "--group-by", "kind"});
    EXPECT_THAT(titles(run.out, "track"), ElementsAre("wild", "cut"));
    EXPECT_THAT(arcs(run.out), Contains("intron chr1:1201-2000 = 45"));
    EXPECT_EQ(titles(run.out, "usage").size(), 3);
    const Outcome apart =
        plot(scratch, toys, {"--gene", "G", "--samples", sheet, "--colour-by", "kind"});
    EXPECT_THAT(titles(apart.out, "track"), ElementsAre("s1", "s2", "s0"));
}

// One deep sample at 0.1 and one of two fragments at 1 have a plain mean of 0.55.
TEST(Plot, AGroupsMeanIsThatOfDiffAndItsTestIsShown) {
    const Scratch scratch;
    const std::string sheet = scratch.write("s.csv", "sample,kind\ns0,a\ns1,a\ns2,b\ns3,b\n");
    const std::vector<Toy> toys = {skipping(20, 20, 180), skipping(2, 2, 0), skipping(90, 90, 10),
                                   skipping(80, 80, 20)};
    std::vector<std::string> options = {"--gene", "G", "--samples", sheet, "--model", "junction"};
    const std::string alone = plot(scratch, toys, options).out;
    const Outcome diff = run_shell(
        "cd " + shell_quoted(scratch.path("")) +
        "; mcsplicer quant --model junction -a g.gtf s?.sam | mcsplicer diff --samples s.csv "
        "--contrast kind,b,a - | tee tests");
    const Row row = find_row(parse_table(diff.out), "site_id", toys[0].acceptor(cassette));
    ASSERT_LT(number(row, "mean_reference"), 0.3);
    const auto first_mean = [](const std::string& svg) {
        const std::string panel = svg.substr(svg.find("<g class=\"usage\""));
        const std::string text = all_between(panel, "<text", "</text>").front();
        return std::stod(text.substr(text.find('>') + 1));
    };
    EXPECT_NEAR(first_mean(alone), number(row, "mean_reference"), 0.02);
    options.insert(options.end(), {"--tests", scratch.path("tests")});
    const std::string tested = plot(scratch, toys, options).out;
    EXPECT_NEAR(first_mean(tested), number(row, "mean_reference"), 0.00501);
    EXPECT_NEAR(std::stod(all_between(tested, ">q = ", "<").at(0)) / number(row, "q_value"), 1,
                0.3);
}

TEST(Plot, TakesTheIdOfAnyRowAndZoomsToIt) {
    const Scratch scratch;
    Toy toy = skipping(30, 30, 10);
    toy.transcript("G", {first_exon, last_exon, {5000, 5200}})
        .read({{2170, 2200}, {5000, 5030}}, 9);
    for (const char* id : {"chr1:1501:+:acceptor", "chr1:1200,1501,1600,2001:+:ES",
                           "chr1:1201-1500:+", "1:1501-1600:+:ES"}) {
        for (const char* option : {"--gene", "--region"}) {
            const Outcome run = plot(scratch, {toy}, {option, id});
            EXPECT_THAT(titles(run.out, "focus"), ElementsAre(id)) << run.err;
            EXPECT_THAT(run.out, HasSubstr("chr1:1,001–2,200"));
        }
    }
    EXPECT_EQ(plot(scratch, {toy}, {"--gene", "G.2"}).out,
              plot(scratch, {toy}, {"--gene", "G"}).out);
    EXPECT_THAT(plot(scratch, {toy}, {"--gene", "chr1:1501:-:donor"}).err, HasSubstr("no gene at"));
    EXPECT_THAT(plot(scratch, {toy}, {"--gene", "chr1:9000:+:donor"}).err, HasSubstr("outside G"));
}

TEST(Plot, TwelveSamplesAndTranscriptsFitAPage) {
    const Scratch scratch;
    Toy toy = skipping(30, 30, 10);
    for (Position i = 1; i <= 12; ++i) toy.transcript("G", {{1000 + 9 * i, 1200}, last_exon});
    const std::vector<Toy> toys(12, toy.read({{1170, 1200}, {1550, 1580}}, 20));
    const auto height = [&](std::vector<std::string> options) {
        options.insert(options.end(), {"--gene", "G", "--bootstraps", "0"});
        return std::stod(all_between(plot(scratch, toys, options).out, "height=\"", "mm").at(0));
    };
    EXPECT_GT(height({"--height", "1000"}), 240);
    EXPECT_LE(height({}), 240);
}

TEST(Plot, AGeneTooComplexToFitIsSaidToBe) {
    const Scratch scratch;
    Toy toy = skipping(30, 30, 10);
    for (Position i = 0; i < 5001; ++i) toy.transcript("G", {first_exon, {2000, 2201 + i % 9}});
    const Outcome run = plot(scratch, {toy}, {"--gene", "G", "--max-transcripts", "1"});
    EXPECT_THAT(run.err, HasSubstr("warning: too complex to fit"));
    EXPECT_THAT(run.out, testing::AllOf(HasSubstr("complex"), Not(HasSubstr("No site here"))));
    EXPECT_THAT(toy.quant(scratch).err, HasSubstr("too complex to fit"));
}

TEST(Plot, ARareJunctionIsLeftOutAndTheCaptionSaysSo) {
    const Scratch scratch;
    const Outcome run = plot(scratch, {skipping(100, 100, 4)}, {"--gene", "G"});
    EXPECT_EQ(arcs(run.out).size(), 2);
    EXPECT_THAT(run.out, HasSubstr("1 junction below 5%"));
    const Outcome all = plot(scratch, {skipping(100, 100, 4)}, {"--gene", "G", "--min-share", "0"});
    EXPECT_EQ(arcs(all.out).size(), 3);
}

TEST(Plot, TheCaptionAccountsForWhatTheTableCountsAndNoArcShows) {
    for (const Strand side : {Strand::plus, Strand::minus}) {
        const Scratch scratch;
        Toy toy = skipping(30, 28, 11, side);
        EXPECT_THAT(plot(scratch, {toy}, {"--gene", "G"}).out, Not(HasSubstr("Rare")));
        toy.read({{1170, 1200}, {1400, 1430}}, 3);
        const Outcome run =
            plot(scratch, {toy}, {"--gene", "G", "--annotated-only", "--width", "900"});
        EXPECT_EQ(arcs(run.out).size(), 3);
        EXPECT_THAT(run.out, HasSubstr("without an arc hold up to 3 of"));
    }
}

TEST(Plot, MarksANewExon) {
    const Scratch scratch;
    Toy toy;
    toy.transcript("G", {first_exon, last_exon});
    toy.tile({first_exon, cassette, last_exon}).tile({first_exon, last_exon});
    EXPECT_THAT(titles(plot(scratch, {toy}, {"--gene", "G"}).out, "new-site"),
                ElementsAre("new acceptor chr1:1501", "new donor chr1:1600"));
    EXPECT_THAT(titles(plot(scratch, {toy}, {"--gene", "G", "--annotated-only"}).out, "new-site"),
                IsEmpty());
}

TEST(Plot, ARegionZoomsInWithoutChangingACount) {
    const Scratch scratch;
    const Outcome run = plot(scratch, {skipping(30, 28, 11)}, {"--region", "chr1:1550-9000"});
    EXPECT_THAT(run.out, HasSubstr("chr1:1,550–2,200"));
    EXPECT_THAT(arcs(run.out),
                UnorderedElementsAre("intron chr1:1601-2000 = 28", "intron chr1:1201-2000 = 11"));
    EXPECT_THAT(titles(run.out, "site"), IsEmpty());
}

TEST(Plot, NamesEachTranscriptsGeneAndStrandOnlyWhereTheyDiffer) {
    const std::string inputs = " -a " + shell_quoted(project_file("data/genes.gtf")) + " " +
                               shell_quoted(project_file("data/control1.bam"));
    const std::string both = run_shell("mcsplicer plot --region chr1:1-16000" + inputs).out;
    EXPECT_THAT(both, HasSubstr(">SKIP1, STRG.1.1 →<"));
    EXPECT_THAT(both, HasSubstr(">KEEP1, STRG.2.1 ←<"));
    EXPECT_THAT(run_shell("mcsplicer plot --gene KEEP1" + inputs).out,
                HasSubstr(">STRG.2.1</text>"));
}

TEST(Plot, DrawsASampleWithoutReadsAndAWindowOfOneBase) {
    const Scratch scratch;
    for (const std::string region : {"chr1", "chr1:1501", "chr1:1300-1310"}) {
        const Outcome run = plot(scratch, {skipping(30, 30, 10), Toy()}, {"--region", region});
        EXPECT_THAT(titles(run.out, "track"), ElementsAre("s0", "s1")) << run.err;
        EXPECT_THAT(run.out, Not(HasSubstr("nan")));
    }
}

TEST(Plot, UsageIsTheTablesOwnWithAnyNumberOfThreads) {
    const std::string inputs = " -a " + shell_quoted(project_file("data/genes.gtf")) + " " +
                               shell_quoted(project_file("data")) + "/{control,treated}1.bam";
    const std::string svg = run_shell("mcsplicer plot -t 1 --gene NOVEL1" + inputs).out;
    EXPECT_EQ(run_shell("mcsplicer plot -t 3 --gene NOVEL1" + inputs).out, svg);
    const std::vector<std::string> sites = titles(svg, "site");
    ASSERT_EQ(sites.size(), 1);
    std::vector<std::string> expected;
    for (const Row& row : parse_table(run_shell("mcsplicer quant" + inputs).out)) {
        if (row.at("site_id") != sites.front()) continue;
        expected.push_back(row.at("sample") + ": " + row.at("usage") + " (" + row.at("usage_low") +
                           " to " + row.at("usage_high") + ")");
    }
    EXPECT_EQ(titles(svg, "usage"), expected);
}

TEST(Plot, RefusesWhatItCannotDrawAndWritesNothing) {
    const Scratch scratch;
    const std::string out = scratch.path("out.svg");
    const std::string sheet = scratch.write("s.csv", "sample,kind\nother,a\n");
    Toy toy = skipping(5, 5, 5);
    toy.transcript("ENOPH1", {{50'000, 50'100}});
    const std::vector<std::tuple<std::vector<std::string>, int, std::string>> cases = {
        {{"-o", out}, 2, "--gene or --region"},
        {{"-o", out, "--gene", "ENOPH2"}, 1, "did you mean ENOPH1?"},
        {{"-o", out, "--gene", "G", "--region", "chr1:50000-50100"}, 1, "does not overlap G"},
        {{"-o", scratch.path("out.png"), "--gene", "G"}, 2, "plots are SVG"},
        {{"-o", out, "--gene", "G", "--group-by", "kind"}, 2, "--samples"},
        {{"-o", out, "--gene", "G", "--samples", sheet, "--group-by", "kind"}, 1, "no sample s0"},
        {{"-o", sheet, "--gene", "G", "--samples", sheet}, 2, "input"},
    };
    for (const auto& [options, exit_code, message] : cases) {
        const Outcome run = plot(scratch, {toy}, options);
        EXPECT_EQ(run.exit_code, exit_code) << run.err;
        EXPECT_THAT(run.err, HasSubstr(message));
        EXPECT_FALSE(std::filesystem::exists(out));
    }
}

TEST(Plot, ShowsTheExonThatUso1sAnnotationLacks) {
    SKIP_WITHOUT_REAL_DATA();
    const Outcome run =
        run_mcsplicer({"plot", "-a", real_data("prostate/refseq.hg19.gtf"), "--gene", "USO1",
                       real_data("prostate/PC3E_rep1.bam"), real_data("prostate/GS689_rep1.bam")});
    EXPECT_THAT(titles(run.out, "new-site"), Contains("new acceptor chr4:76716489"));
    EXPECT_THAT(titles(run.out, "site"), Contains("chr4:76716489:+:acceptor"));
}

}  // namespace
}  // namespace mcsplicer::test
