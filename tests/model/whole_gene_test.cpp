#include "support/commands.hpp"

namespace mcsplicer::test {
namespace {

using testing::HasSubstr;

constexpr Interval e1{30'000, 30'500};
constexpr Interval e2{31'500, 31'900};
constexpr Interval e3{33'000, 33'200};
constexpr Interval e4{35'000, 35'800};
constexpr Sequencing pairs{70, 180, Protocol::reverse};

class WholeGene : public StrandTest {
protected:
    WholeGene() { toy.transcript("G", {e1, e2, e3, e4}); }

    [[nodiscard]] std::vector<Row> table(const std::string& option) const {
        write(toy);
        return parse_table(
            ok("mcsplicer quant -a genes.gtf s.bam -o /dev/null " + option + " /dev/stdout"));
    }

    Toy toy{GetParam()};
};

TEST_P(WholeGene, ANewStartInsideACassetteLeavesItsAcceptorAlone) {
    toy.transcript("G", {e1, e3, e4}).tile({e1, e2, e3, e4}, 1, pairs).tile({e1, e3, e4}, 2, pairs);
    toy.tile({{e2.start + 100, e2.end}, e3, e4}, 3, pairs);
    EXPECT_NEAR(at_site(usage(toy), toy.acceptor(e2), "usage"), 1.0 / 3, 0.04);
}

TEST_P(WholeGene, MoleculesThatEndInAnIntronCountAgainstItsDonor) {
    toy.tile({e1, e2, e3, e4}, 3, pairs).tile({e1, {e2.start, e2.end + 500}}, 1, pairs);
    EXPECT_NEAR(at_site(usage(toy), toy.donor(e2), "usage"), 0.75, 0.03);
    for (const Row& row : table("--introns")) EXPECT_LT(number(row, "retention"), 0.02);
}

TEST_P(WholeGene, SharesHoldWhereNoFormReachesTheAnnotatedStart) {
    const Interval far{e1.start - 6000, e1.start - 4500};
    toy = Toy(GetParam());
    for (const Exons& exons :
         {Exons{far, e1, e2, e3, e4}, Exons{far, e1, e3, e4}, Exons{far, e1, e2, e4}})
        toy.transcript("G", exons);
    toy.tile({e1, e2, e3, e4}, 2, pairs).tile({e1, e3, e4}, 1, pairs).tile({e1, e2, e4}, 1, pairs);
    const std::vector<Row> rows = usage(toy);
    for (const Interval exon : {e2, e3})
        EXPECT_NEAR(at_site(rows, toy.acceptor(exon), "usage"), 0.75, 0.02);
    EXPECT_LT(at_site(rows, toy.acceptor(e1), "fraction"), 0.02);
}

TEST_P(WholeGene, SplicedReadsThatWereRunIntoTheIntronEndNoMolecule) {
    toy.tile({e1, e2, e3, e4}, 3, pairs);
    for (Position over = 4; over < 15; ++over) {
        toy.pair({{e2.end - 180 + over, e2.end - 110 + over}},
                 {{e2.end - 70 + over, e2.end + over}}, 8);
    }
    EXPECT_GT(at_site(usage(toy), toy.donor(e2), "usage"), 0.99);
}

TEST_P(WholeGene, ALibraryThatKeepsEveryIntronLearnsNoBiasFromIt) {
    toy = Toy(GetParam(), "chr1", 700'000);
    for (Position gene = 0; gene < 20; ++gene) {
        const Position at = 30'000 * (gene + 1);
        const Exons exons = {
            {at, at + 500}, {at + 1500, at + 1620}, {at + 2500, at + 2620}, {at + 3500, at + 4400}};
        toy.transcript("G" + std::to_string(gene), exons)
            .fragments(exons, (1640 - 179) * 3 / 10, pairs);
        toy.fragments({{at, at + 4400}}, (4400 - 179) * 2 / 10, pairs);
    }
    const std::vector<Row> introns = table("--introns");
    ASSERT_EQ(introns.size(), 60U);
    for (const Row& row : introns) EXPECT_NEAR(number(row, "retention"), 0.4, 0.04);
}

TEST_P(WholeGene, AFirstExonFarUpstreamGetsARow) {
    const Interval far{2000, 2300};
    toy.tile({e1, e2, e3, e4}, 1, pairs).tile({far, e2, e3, e4}, 1, pairs);
    EXPECT_NEAR(at_site(usage(toy), toy.donor(far), "usage"), 1, 0.01);
    EXPECT_NEAR(at_site(usage(toy), toy.donor(far), "fraction"), 0.5, 0.04);
}

TEST_P(WholeGene, DepthThatFallsAlongEveryIntronIsUnsplicedRna) {
    const Exons exons = {e1, e2, e3, e4};
    toy.tile(exons, 2, pairs);
    for (std::size_t i = 0; i + 1 < exons.size(); ++i) {
        const Position intron = exons[i + 1].start - exons[i].end;
        for (Position part = 1; part <= 8; ++part) {
            const Interval made{exons[i].start, exons[i].end + intron * part / 8};
            toy.fragments({made}, static_cast<int>(made.length() / 25), pairs);
        }
    }
    EXPECT_GT(at_site(usage(toy), toy.donor(e2), "usage"), 0.97);
    for (const Row& row : table("--introns")) EXPECT_LT(number(row, "retention"), 0.04);
}

TEST_P(WholeGene, DepthThatIsLevelAlongEveryIntronIsRetention) {
    toy.tile({e1, e2, e3, e4}, 2, pairs).tile({{e1.start, e4.end}}, 1, pairs);
    const std::vector<Row> introns = table("--introns");
    ASSERT_EQ(introns.size(), 3U);
    for (const Row& row : introns) EXPECT_NEAR(number(row, "retention"), 1.0 / 3, 0.03);
    const Interval first = toy.placed({e1.end, e2.start});
    const Row row = find_row(introns, "start", std::to_string(first.start + 1));
    EXPECT_EQ(row.at("intron_id"),
              "chr1:" + row.at("start") + "-" + std::to_string(first.end) + ":" + row.at("strand"));
    EXPECT_NEAR(at_site(usage(toy), toy.donor(e1), "usage"), 1 - number(row, "retention"), 0.01);
}

TEST_P(WholeGene, AGapOfAFewBasesIsNoIntron) {
    const Interval before{e2.start, e2.start + 200};
    toy.transcript("G", {e1, before, {before.end + 2, e2.end}, e4})
        .tile({e1, e2, e4}, 3, pairs)
        .tile({e1, e2, e3, e4}, 1, pairs);
    for (const std::string model : {"guided", "junction", "paper"}) {
        const std::vector<Row> rows = usage(toy, "--model " + model);
        EXPECT_EQ(rows.size(), 6U) << model;
        EXPECT_NEAR(at_site(rows, toy.acceptor(e3), "usage"), 0.25, 0.03) << model;
    }
}

TEST_P(WholeGene, LongReadsKeepARealSiteBesideAKnownOne) {
    const Interval shorter{e3.start + 9, e3.end};
    toy.read({e1, e2, e3, e4}, 140).read({e1, e2, shorter, e4}, 60);
    EXPECT_NEAR(at_site(usage(toy), toy.acceptor(e3), "usage"), 0.7, 0.02);
}

TEST_P(WholeGene, ReadsWithSeveralAlignmentsFlagWhatTheyCouldMove) {
    toy.transcript("G", {e1, e2, e4}).tile({e1, e2, e3, e4});
    const Exons skipping = {e1, e2, e4};
    for (Position start = 0; start < 1650; ++start)
        toy.read(slice(skipping, start, 50), 3, 0, "NH:i:2");
    const std::vector<Row> rows = parse_table(toy.quant(scratch).out);
    const Row row = find_row(rows, "site_id", toy.acceptor(e3));
    EXPECT_THAT(row.at("flags"), HasSubstr("multimapped"));
    EXPECT_LT(number(row, "usage_low"), 0.25);
    EXPECT_GT(number(row, "usage"), 0.97);
    EXPECT_EQ(find_row(rows, "site_id", toy.donor(e1)).at("flags"), "PASS");
}

TEST_P(WholeGene, AJunctionTooRareForARowStillCountsAgainstItsNeighbour) {
    toy.fragments({e1, e2, e3, e4}, 600).fragments({e1, e2, {e3.start + 40, e3.end}, e4}, 300);
    const std::vector<Row> rows = usage(toy, "--new-min-fragments 100");
    EXPECT_THAT(new_sites(rows), testing::IsEmpty());
    EXPECT_NEAR(at_site(rows, toy.acceptor(e3), "usage"), 2.0 / 3, 0.05);
}

TEST_P(WholeGene, ATranscriptKeepsItsShareWhateverItsEnds) {
    toy.transcript("G", {e1, e2, e4}).tile({e1, e2, e4}, 1, pairs);
    toy.tile({{e1.start - 400, e1.end}, e2, e3, {e4.start, e4.end - 350}}, 3, pairs);
    const Row row = find_row(table("--isoforms"), "transcript_id", "G.1");
    EXPECT_NEAR(number(row, "share"), 0.75, 0.03);
    EXPECT_LT(number(row, "unexplained"), 0.02);
}

ON_BOTH_STRANDS(WholeGene);

}  // namespace
}  // namespace mcsplicer::test
