#include "support/commands.hpp"

namespace mcsplicer::test::discovering {

using testing::IsEmpty;
using testing::Not;
using testing::UnorderedElementsAre;

constexpr Interval added{22'500, 22'600};
const std::string discover = "mcsplicer discover -a genes.gtf -o cohort.gtf ";
const std::string quant = "mcsplicer quant --bootstraps 0 --annotated-only -a cohort.gtf ";

class Discover : public StrandTest {
protected:
    // A shallow sample with `reads` reads from exon A to a new acceptor in exon C.
    [[nodiscard]] static Toy faint(Position shift, int reads) {
        Toy toy = cassette_gene(0, 1, {}, GetParam());
        const Position site = exon_c.start + shift;
        for (Position i = 0; i < reads; ++i) {
            toy.read({{exon_a.end - 20 - i, exon_a.end}, {site, site + 30 - i}});
        }
        return toy;
    }

    // Sample a has a new exon and a retained intron; b has neither.
    void write_cohort() const {
        Toy rich = cassette_gene(1, 1, {}, GetParam());
        write(rich.tile({exon_a, added, exon_c}).tile({hull(exon_a, exon_b), exon_c}), "a");
        write(cassette_gene(3, 1, {}, GetParam()), "b");
        ok(discover + "a.bam b.bam");
    }

    Toy toy{GetParam()};
};
ON_BOTH_STRANDS(Discover);

TEST_P(Discover, EverySampleGetsTheSameRowsAndNewSitesStayUnannotated) {
    write_cohort();
    const auto a = parse_table(ok(quant + "a.bam --events events | tee a.tsv"));
    const auto b = parse_table(ok(quant + "b.bam | tee b.tsv"));
    EXPECT_EQ(ok("cut -f 2-9 a.tsv"), ok("cut -f 2-9 b.tsv"));
    EXPECT_THAT(new_sites(b), UnorderedElementsAre(toy.acceptor(added), toy.donor(added)));
    EXPECT_NEAR(at_site(a, toy.acceptor(added), "fraction"), 0.25, 0.03);
    EXPECT_NEAR(at_site(a, toy.donor(exon_a), "usage"), 0.75, 0.03);
    EXPECT_NEAR(at_site(b, toy.acceptor(added), "usage"), 0, 0.02);
    EXPECT_EQ(ok("cat a.tsv; tail -n +2 b.tsv"),
              ok("mcsplicer quant --bootstraps 0 -a genes.gtf a.bam b.bam"));
}

TEST_P(Discover, AFormThatTheCohortNeverShowedIsStillFoundInOneSample) {
    write(cassette_gene(0, 4, {}, GetParam()), "a");
    write(cassette_gene(0, 4, {}, GetParam()), "b");
    write(cassette_gene(3, 1, {}, GetParam()), "patient");
    ok(discover + "a.bam b.bam");
    EXPECT_NEAR(at_site(parse_table(ok(quant + "patient.bam")), toy.acceptor(exon_b), "usage"),
                0.75, 0.02);
}

TEST_P(Discover, CarriersNeverPassForIsoforms) {
    write_cohort();
    EXPECT_EQ(ok(quant + "a.bam -o usage --isoforms - | cut -f 4"), "transcript_id\nG.1\nG.2\n");
    // Nor after a second round, which finds nothing more.
    EXPECT_EQ(ok("mcsplicer discover -a cohort.gtf a.bam b.bam"), ok("cat cohort.gtf"));
    ok("sed -i '/\"G.[12]\"/d' cohort.gtf");
    expect_refusal(quant + "a.bam", 1, {"cohort.gtf", "only the carriers"});
    const Outcome filtered =
        run("sed s/G/H/g genes.gtf >>cohort.gtf; " + quant + "a.bam | cut -f 3");
    EXPECT_EQ(filtered.out, "gene_id\nH\nH\nH\nH\n");
    EXPECT_THAT(filtered.err, testing::HasSubstr("no transcript: G"));
}

TEST_P(Discover, GffreadReadsTheGtfAndKeepsItsMeaning) {
    if (run("command -v gffread").exit_code != 0) GTEST_SKIP() << "needs gffread";
    write_cohort();
    const std::string expected = ok(quant + "a.bam");
    const Outcome checked =
        run("gffread -E -T cohort.gtf -o again.gtf && gffread cohort.gtf -o again.gff");
    EXPECT_EQ(checked.exit_code, 0);
    EXPECT_THAT(checked.err, Not(testing::ContainsRegex("[Ww]arning|[Ee]rror")));
    EXPECT_EQ(ok("grep -cw exon again.gtf"), ok("grep -cw exon cohort.gtf"));
    for (const std::string file : {"again.gtf", "again.gff"}) {
        EXPECT_EQ(ok("cp " + file + " cohort.gtf; " + quant + "a.bam"), expected) << file;
    }
}

TEST_P(Discover, WhatIsWeakInSeveralIsFoundAndOneSamplesNoiseIsNot) {
    for (const std::string name : {"a", "b", "c", "d"}) write(faint(60, 2), name);
    write(faint(90, 4), "noisy");
    write(faint(120, 20), "odd");
    EXPECT_THAT(new_sites(usage(faint(60, 2))), IsEmpty());
    EXPECT_EQ(new_sites(usage(faint(90, 4))).size(), 1U);
    ok(discover + "*.bam");
    const auto acceptor = [&](Position shift) { return toy.acceptor({exon_c.start + shift, 0}); };
    EXPECT_THAT(new_sites(parse_table(ok(quant + "a.bam"))),
                UnorderedElementsAre(acceptor(60), acceptor(120)));
    EXPECT_EQ(ok("mcsplicer discover -a genes.gtf $(ls -r *.bam)"), ok("cat cohort.gtf"));
}

TEST_P(Discover, LongReadSamplesAgreeOnOneSite) {
    for (const Position slip : {0, 2}) {
        Toy sample = cassette_gene(0, 0, {}, GetParam());
        for (Position i = 0; i < 40 - slip; ++i) {
            sample.read({{exon_a.start + i, exon_a.end}, {added.start + slip, added.end}, exon_c});
        }
        write(sample, slip == 0 ? "a" : "b");
    }
    ok(discover + "a.bam b.bam");
    const std::string table = ok(quant + "a.bam b.bam | tee usage");
    EXPECT_EQ(ok("grep -F " + toy.acceptor(added) + " usage | cut -f 15"), "40\n38\n");
    EXPECT_EQ(ok("mcsplicer quant --bootstraps 0 -a genes.gtf a.bam b.bam"), table);
}

TEST_P(Discover, TakesFilesOfOneNameButNoFileTwiceAndNoCounts) {
    write_cohort();
    EXPECT_EQ(ok("mkdir 1 2; cp a.bam 1/x.bam; cp b.bam 2/x.bam\n"
                 "mcsplicer discover -a genes.gtf */x.bam"),
              ok("cat cohort.gtf"));
    expect_refusal(discover + "a.bam ./a.bam", 2, {"a.bam", "twice"});
    expect_refusal("mcsplicer count -q -a genes.gtf -o a.counts a.bam; " + discover + "a.counts", 1,
                   {"a.counts", "alignments"});
}

}  // namespace mcsplicer::test::discovering
