#include <gmock/gmock.h>

#include "mcsplicer/reads/locus_reader.hpp"
#include "support/commands.hpp"

namespace mcsplicer::test::records {

class Records : public CommandTest {
protected:
    // Through the SAM parser and from a BAM's own bytes alike.
    void expect_records(const Toy& toy,
                        const std::function<void(const std::vector<Alignment>&)>& check) {
        write(toy);
        for (const std::string name : {"s.sam", "s.bam"}) {
            SCOPED_TRACE(name);
            AlignmentFile file{InputFile(scratch.path(name))};
            std::vector<Alignment> all;
            for (Alignment record; file.next(record);) all.push_back(record);
            check(all);
        }
    }
};

TEST_F(Records, AnIntronNeedsAlignedBasesOnBothSides) {
    Toy toy;
    toy.record(100, "10M20N2I30N10M").record(101, "50N10M5D10M").record(102, "10M50N5S");
    expect_records(toy.record(103, "10M0N10M"), [](const std::vector<Alignment>& all) {
        EXPECT_EQ(all.at(0).introns, (Exons{{110, 160}}));
        EXPECT_EQ(all.at(1).span, (Interval{151, 176}));
        EXPECT_EQ(all.at(2).span, (Interval{102, 112}));
        for (std::size_t i = 1; i < 4; ++i) EXPECT_THAT(all.at(i).introns, testing::IsEmpty());
    });
}

TEST_F(Records, TagsAreFoundAmongOthersOfEveryType) {
    const std::string others = "XA:Z:NHC\tXB:B:s,1,2,3\tXF:f:0.5\tXH:H:1AE3\tXI:i:-70000\t";
    const std::vector<std::tuple<int, std::string, Strand, int>> cases = {
        {0, "XS:A:-\tNH:i:3", Strand::minus, 3}, {16, "NH:i:300\tXS:A:+", Strand::plus, 300},
        {0, "XS:i:43", Strand::unknown, 0},      {0, "XS:A:?", Strand::unknown, 0},
        {0, "ts:A:+\tNH:i:1", Strand::plus, 1},  {16, "ts:A:+", Strand::minus, 0},
        {16, "ts:A:+\tXS:A:+", Strand::plus, 0}, {0, "NH:Z:2", Strand::unknown, 0}};
    Toy toy;
    for (const auto& [flag, tags, strand, hits] : cases)
        toy.record(100, "9M99N9M", flag, others + tags);
    expect_records(toy, [&](const std::vector<Alignment>& all) {
        for (std::size_t i = 0; i < cases.size(); ++i) {
            EXPECT_EQ(all.at(i).tagged, std::get<2>(cases[i])) << i;
            EXPECT_EQ(all.at(i).hits, std::get<3>(cases[i])) << i;
        }
    });
}

TEST_F(Records, TheShareOfGAndCIsRightAtEveryLength) {
    std::string sam = "@SQ\tSN:1\tLN:9000\n";
    std::vector<float> shares;
    for (const std::string letters : {"GC", "ACGTNGA"}) {
        for (std::string bases; bases.size() < 450;) {
            bases += letters[bases.size() * bases.size() / 3 % letters.size()];
            sam += "r\t0\t1\t1\t60\t" + std::to_string(bases.size()) + "M\t*\t0\t0\t" + bases +
                   "\t*\n";
            shares.push_back(static_cast<float>(std::ranges::count(bases, 'G') +
                                                std::ranges::count(bases, 'C')) /
                             static_cast<float>(bases.size()));
        }
    }
    AlignmentFile file{InputFile(scratch.write("s.sam", sam))};
    std::vector<float> found;
    for (Alignment record; file.next(record);) found.push_back(record.gc);
    EXPECT_EQ(found, shares);
}

TEST_F(Records, ACigarTooLongForItsFieldIsReadFromItsTag) {
    std::string cigar = "5M100N";
    for (int i = 0; i < 33'000; ++i) cigar += "1M1D";
    expect_records(Toy().record(0, cigar + "1M").record(1, "5M"), [](const auto& all) {
        EXPECT_EQ(all.at(0).introns, (Exons{{5, 105}}));
        EXPECT_EQ(all.at(0).span.end, 105 + 66'001);
    });
}

TEST_F(Records, AReadGoesToEachLocusThatItLandsIn) {
    std::vector<Gene> genes;
    for (const Position start : {1000, 30'000, 60'000}) {
        genes.push_back({.contig = "chr1", .transcripts = {{"", {{start, start + 500}}}}});
    }
    const LocusMap map = map_loci(genes);
    Toy toy;
    toy.read({{1400, 1500}, {60'000, 60'100}}).record(1401, "58700N50M").read({{1402, 1450}});
    std::vector<InputFile> files;
    files.emplace_back(scratch.write("s.sam", toy.sam()));
    LocusReader reader(Lanes(std::move(files), {}), map, {});
    std::map<std::size_t, std::size_t> fragments;
    while (const auto reads = reader.next()) fragments[reads->locus] += reads->fragments.size();
    EXPECT_EQ(fragments, (decltype(fragments){{0, 2}, {1, 0}, {2, 2}}));
    EXPECT_EQ(reader.tally().of(Fate::used), 3U);
}

}  // namespace mcsplicer::test::records
