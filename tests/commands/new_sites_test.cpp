#include "support/commands.hpp"

namespace mcsplicer::test::new_splicing {

using testing::IsEmpty;
using testing::UnorderedElementsAre;

constexpr Interval exon_d{24'000, 24'300};
constexpr Sequencing stranded{.protocol = Protocol::forward};

class NewSites : public StrandTest {
protected:
    // One annotated transcript, at a depth of 150.
    void SetUp() override {
        toy.transcript("G", {exon_a, exon_b, exon_c, exon_d});
        toy.tile({exon_a, exon_b, exon_c, exon_d}, 3, stranded);
    }

    // Adds molecules that make up a quarter of the gene's.
    std::vector<Row> with_isoform(const Exons& exons) {
        return usage(Toy(toy).tile(exons, 1, stranded), "--events events.tsv");
    }

    // The only event.
    [[nodiscard]] Row event() const {
        const std::vector<Row> events = parse_table(read_file(scratch.path("events.tsv")));
        EXPECT_EQ(events.size(), 1U);
        return events.at(0);
    }

    // Reads over a junction from exon A to `acceptor`, each from another start.
    [[nodiscard]] Toy with_junction(Position acceptor, int reads, Position overhang = 20,
                                    int flag = 0) const {
        Toy more = toy;
        for (Position i = 0; i < reads; ++i) {
            more.read({{exon_a.end - 20 - i, exon_a.end}, {acceptor, acceptor + overhang}}, 1,
                      flag);
        }
        return more;
    }

    Toy toy{GetParam()};
};
ON_BOTH_STRANDS(NewSites);

TEST_P(NewSites, ADonorInsideAnExonOrAnIntron) {
    for (const Position shift : {-40, -4, 4, 90}) {
        const Interval moved{exon_b.start, exon_b.end + shift};
        const auto rows = with_isoform({exon_a, moved, exon_c, exon_d});
        EXPECT_THAT(new_sites(rows), UnorderedElementsAre(toy.donor(moved)));
        EXPECT_EQ(event().at("type"), "A5");
        EXPECT_NEAR(number(event(), "psi"), shift > 0 ? 0.25 : 0.75, 0.03) << shift;
    }
}

TEST_P(NewSites, AnAcceptorInsideAnExonOrAnIntron) {
    for (const Position shift : {-90, -3, 3, 40}) {
        const Interval moved{exon_b.start + shift, exon_b.end};
        const auto rows = with_isoform({exon_a, moved, exon_c, exon_d});
        EXPECT_THAT(new_sites(rows), UnorderedElementsAre(toy.acceptor(moved)));
        EXPECT_EQ(event().at("type"), "A3");
        EXPECT_NEAR(number(event(), "psi"), shift < 0 ? 0.25 : 0.75, 0.03) << shift;
    }
}

TEST_P(NewSites, AnExonOfAnyLength) {
    for (const Position length : {6, 21, 150, 500}) {
        const Interval added{22'300, 22'300 + length};
        const auto rows = with_isoform({exon_a, exon_b, added, exon_c, exon_d});
        EXPECT_THAT(new_sites(rows), UnorderedElementsAre(toy.acceptor(added), toy.donor(added)));
        EXPECT_NEAR(at_site(rows, toy.acceptor(added), "usage"), 0.25, 0.03) << length;
        EXPECT_EQ(event().at("type"), "ES");
    }
}

TEST_P(NewSites, TwoExonsInOneIntron) {
    const Interval first{22'300, 22'400};
    const Interval second{22'600, 22'700};
    const auto rows = with_isoform({exon_a, exon_b, first, second, exon_c, exon_d});
    EXPECT_EQ(new_sites(rows).size(), 4U);
    EXPECT_NEAR(at_site(rows, toy.acceptor(first), "usage"), 0.25, 0.03);
}

TEST_P(NewSites, AFirstOrLastExon) {
    const Interval first{19'000, 19'300};
    EXPECT_THAT(new_sites(with_isoform({first, exon_b, exon_c, exon_d})),
                UnorderedElementsAre(toy.donor(first)));
    EXPECT_EQ(event().at("type"), "AFE");
    EXPECT_NEAR(number(event(), "psi"), 0.25, 0.04);
    const Interval last{26'000, 26'300};
    EXPECT_THAT(new_sites(with_isoform({exon_a, exon_b, exon_c, last})),
                UnorderedElementsAre(toy.acceptor(last)));
    EXPECT_EQ(event().at("type"), "ALE");
    EXPECT_NEAR(number(event(), "psi"), 0.25, 0.04);
}

TEST_P(NewSites, APairingOfKnownSites) {
    const auto rows = with_isoform({exon_a, exon_c, exon_d});
    EXPECT_THAT(new_sites(rows), IsEmpty());
    EXPECT_NEAR(at_site(rows, toy.acceptor(exon_b), "usage"), 0.75, 0.03);
}

TEST_P(NewSites, AnIntronInsideAnExon) {
    const auto rows = with_isoform({exon_a, exon_b, {23'000, 23'100}, {23'200, 23'300}, exon_d});
    EXPECT_EQ(new_sites(rows).size(), 2U);
    EXPECT_EQ(event().at("type"), "IR");
    EXPECT_NEAR(number(event(), "psi"), 0.75, 0.03);
}

TEST_P(NewSites, ARetainedIntron) {
    const auto rows = with_isoform({exon_a, hull(exon_b, exon_c), exon_d});
    EXPECT_NEAR(at_site(rows, toy.donor(exon_b), "usage"), 0.75, 0.03);
    EXPECT_EQ(event().at("type"), "IR");
}

TEST_P(NewSites, UnsplicedBackgroundIsNoRetention) {
    toy.tile({exon_a, exon_b, exon_c, exon_d}, 17, stranded);  // 20 molecules to the unspliced one
    for (const Row& row : with_isoform({hull(exon_a, exon_d)})) {
        EXPECT_GT(number(row, "usage"), 0.97);
    }
    EXPECT_EQ(ok("wc -l <events.tsv"), "1\n");
}

TEST_P(NewSites, AnnotatedOnlyFindsNone) {
    toy.tile({exon_a, {22'300, 22'400}, hull(exon_c, exon_d)}, 1, stranded);
    EXPECT_EQ(usage(toy, "--annotated-only --events events.tsv").size(), 6U);
    EXPECT_EQ(ok("wc -l <events.tsv"), "1\n");
}

TEST_P(NewSites, EachThresholdHoldsAndIsAnOption) {
    const Position site = exon_b.start + 40;
    const auto found = [&](const Toy& sample, const std::string& options = "") {
        return new_sites(usage(sample, options)).size();
    };
    EXPECT_EQ(found(with_junction(site, 4)), 1U);
    EXPECT_EQ(found(with_junction(site, 4), "--new-min-fragments 5"), 0U);
    EXPECT_EQ(found(with_junction(site, 2)), 0U);
    EXPECT_EQ(found(with_junction(site, 2), "--new-min-share 0"), 1U);
    EXPECT_EQ(found(with_junction(site, 2), "--new-min-share 0 --new-min-fragments 3"), 0U);
    EXPECT_EQ(found(with_junction(site, 8, 9)), 0U);
    EXPECT_EQ(found(with_junction(site, 8, 9), "--new-min-overhang 9"), 1U);

    const Toy deep = with_junction(site, 8).tile({exon_a, exon_b, exon_c, exon_d}, 9, stranded);
    EXPECT_EQ(found(deep), 0U);
    EXPECT_EQ(found(deep, "--new-min-share 0.01"), 1U);

    toy.tile({exon_a, hull(exon_b, exon_c), exon_d}, 1, stranded);
    // Below the threshold a kept intron makes no event, but its molecules still pass the donor.
    EXPECT_NEAR(at_site(usage(toy, "--new-min-retention 0.3 --events events.tsv"),
                        toy.donor(exon_b), "usage"),
                0.75, 0.02);
    EXPECT_EQ(ok("wc -l <events.tsv"), "1\n");
}

TEST_P(NewSites, CopiesOfOneMoleculeMakeNone) {
    const Position site = exon_b.start + 40;
    for (Position trimmed = 0; trimmed < 10; ++trimmed) {
        toy.read({{exon_a.end - 20, exon_a.end}, {site, site + 30 - trimmed}}, 3);
    }
    EXPECT_THAT(new_sites(usage(toy)), IsEmpty());
}

TEST_P(NewSites, AJunctionOnTheOtherStrandIsNotThisGenes) {
    EXPECT_THAT(new_sites(usage(with_junction(exon_b.start + 40, 10, 20, 0x10))), IsEmpty());
    for (const std::string tag : {"ts:A:+", "ts:A:-"}) {
        Toy unstranded = cassette_gene(1, 1, {}, GetParam());
        for (Position i = 0; i < 10; ++i) {
            unstranded.read({{21'180 - i, 21'200}, {23'100, 23'120}}, 1, 0, tag);
        }
        EXPECT_EQ(new_sites(usage(unstranded)).size(), tag == "ts:A:+" ? 2U : 0U);
    }
}

TEST_P(NewSites, AJunctionToAnotherGeneIsNotThisGenes) {
    for (const Position start : {24'200, 26'000}) {  // overlapping, and apart
        const Exons next = {{start, start + 300}, {27'000, 27'300}};
        Toy both = with_junction(next[1].start, 20);
        both.transcript("H", next).tile(next, 1, stranded);
        EXPECT_THAT(new_sites(usage(both)), IsEmpty());
    }
}

}  // namespace mcsplicer::test::new_splicing
