#include "mcsplicer/count/count_locus.hpp"

#include <gtest/gtest.h>

#include <random>

#include "mcsplicer/core/packing.hpp"
#include "mcsplicer/count/counts_codec.hpp"
#include "support/commands.hpp"

namespace mcsplicer::test::locus_counts {

class LocusCounting : public testing::Test {
protected:
    void add(const Exons& blocks, float weight = 1) {
        const Mate mate{static_cast<std::int32_t>(blocks.front().start - reads.origin),
                        static_cast<std::int32_t>(blocks.back().end - reads.origin),
                        reads.chains.add(gaps_between(blocks))};
        reads.fragments.push_back({mate, mate, weight});
    }

    LocusCounts count() {
        map = map_loci(genes);
        return count_locus(reads, map.loci.front(), {.read_length = 50},
                           std::vector<Extension>(genes.size()));
    }

    void SetUp() override { reads.chains.add({}); }

    std::vector<Gene> genes = {{"G",
                                "",
                                "chr1",
                                Strand::plus,
                                {{"in", {exon_a, exon_b, exon_c}}, {"out", {exon_a, exon_c}}}}};
    LocusMap map;
    LocusReads reads;
};

TEST_F(LocusCounting, SignaturesAreTheSegmentsUnderEachTrimmedRead) {
    std::mt19937 random(1);
    const Exons segments = {exon_a, exon_b, exon_c};
    std::map<std::vector<SegmentId>, double> expected;
    for (int i = 0; i < 2000; ++i) {
        const Exons& exons = genes[0].transcripts[random() % 2].exons;
        const auto length = static_cast<Position>(20 + random() % 200);
        const auto offset = static_cast<Position>(random() % 380);
        add(slice(exons, offset, length));
        std::vector<SegmentId> signature;
        for (SegmentId s = 0; s < segments.size(); ++s) {
            if (any_overlaps(slice(exons, offset + 3, length - 6), segments[s]))
                signature.push_back(2 * s + 1);  // after the flank and the introns
        }
        ++expected[signature];
    }
    const GeneCounts counts = count().genes[0].counts;
    decltype(expected) found;
    for (std::size_t p = 0; p < counts.patterns.size(); ++p) {
        found[{counts.first_signatures[p].begin(), counts.first_signatures[p].end()}] +=
            counts.weight(p);
    }
    EXPECT_EQ(found, expected);
}

TEST_F(LocusCounting, AShortOverhangIntoTheIntronDoesNotPassTheDonor) {
    add({{exon_a.end - 35, exon_a.end + 15}}, 5);
    add({{exon_a.end - 34, exon_a.end + 16}}, 2);
    const CountedGene gene = count().genes[0];
    EXPECT_EQ(gene.counts.sites[gene.graph.site(1, SiteType::donor)].passed, 2);
    EXPECT_EQ(gene.counts.total_weight(), 7);
}

TEST_F(LocusCounting, OverlappingGenesShareReadsByTheirDepthElsewhere) {
    const Exons other = {exon_c, {24'000, 24'400}};
    genes.push_back({"H", "", "chr1", Strand::minus, {{"h", other}}});
    for (Position at = 0; at <= 550; ++at) add(slice({exon_a, exon_c}, at, 50), 1);
    for (Position at = 0; at <= 650; ++at) add(slice(other, at, 50), 4);
    const LocusCounts counts = count();
    EXPECT_NEAR(counts.genes[0].counts.total_weight(), 551, 15);
    EXPECT_NEAR(counts.genes[1].counts.total_weight(), 4 * 651, 15);
}

TEST_F(LocusCounting, TheBackgroundIsTheDensityInTheIntrons) {
    for (Position at = exon_a.start; at < exon_c.end - 50; at += 4) add({{at, at + 50}});
    EXPECT_NEAR(count().genes[0].counts.background, 0.25, 0.01);
}

TEST_F(LocusCounting, CountsAreStoredExactlyAndEveryCutOfThemIsRefused) {
    for (Position at = 0; at < 600; at += 7) add(slice({exon_a, exon_b, exon_c}, at, 50), 1.0F / 3);
    const LocusCounts counts = count();
    const std::string bytes = encode_locus(counts);
    const LocusCounts decoded = decode_locus(bytes, map);
    EXPECT_EQ(decoded.genes[0].counts.total_weight(), counts.genes[0].counts.total_weight());
    EXPECT_EQ(decoded.genes[0].counts.edges_seen, counts.genes[0].counts.edges_seen);
    EXPECT_EQ(encode_locus(decoded), bytes);
    for (std::size_t size = 0; size < bytes.size(); ++size) {
        EXPECT_THROW(decode_locus(bytes.substr(0, size), map), MalformedBytes);
    }
}

}  // namespace mcsplicer::test::locus_counts
