#include "mcsplicer/reads/fragment_collector.hpp"

#include <gmock/gmock.h>

#include <map>
#include <random>

namespace mcsplicer::test::collecting {

constexpr std::uint16_t first = Alignment::paired | Alignment::first_mate;
constexpr std::uint16_t second = Alignment::paired | Alignment::second_mate | Alignment::reverse;

class Collecting : public testing::Test {
protected:
    void add(const std::string& name, std::uint16_t flags, Position start, Position mate_start,
             int hits = 1, std::size_t lane = 0, int mate_contig = 0) {
        collector.add({.name = name,
                       .contig = 0,
                       .position = start,
                       .span = {start, start + 100},
                       .mate_contig = mate_contig,
                       .mate_start = mate_start,
                       .flags = flags,
                       .hits = hits},
                      lane, 1.0F / static_cast<float>(hits));
    }

    // The weight of the fragments with each pair of starts; a lone read's second is -1.
    using Starts = std::map<std::pair<Position, Position>, double>;
    Starts finish() {
        Starts starts;
        for (const Fragment& f : collector.finish().fragments) {
            starts[{f.left.start, f.paired ? f.right.start : -1}] += f.weight;
        }
        return starts;
    }

    Gene gene{.strand = Strand::plus, .transcripts = {{"", {{0, 1000}, {2000, 900'000}}}}};
    Locus locus{{&gene, 1}, {0, 900'000}};
    FragmentCollector collector{locus, 0};
};

TEST_F(Collecting, MatesJoinWhateverTheirNamesEndIn) {
    const std::vector<std::pair<std::string, std::string>> names = {
        {"a", "a"}, {"b/1", "b/2"}, {"run.7.1", "run.7.2"}, {"run.1", "run.1"}, {"run.2", "run.2"},
        {"*", "*"}, {"*", "*"}};
    Starts expected;
    for (Position i = 0; i < std::ssize(names); ++i) add(names[i].first, first, i, 500 - i);
    for (Position i = std::ssize(names); i-- > 0;) {
        add(names[i].second, second, 500 - i, i);
        expected[{i, 500 - i}] = 1;
    }
    EXPECT_EQ(finish(), expected);
}

TEST_F(Collecting, AnUnnumberedReadJoinsItsMateAndNeverItsOwnCopy) {
    for (const Position start : {10, 10}) add("m", Alignment::paired, start, 400, 2);
    for (const Position start : {20, 20}) add("same start", Alignment::paired, start, 20);
    for (const Position start : {400, 400}) add("m", Alignment::paired, start, 10, 2);
    EXPECT_THAT(finish(),
                testing::ElementsAre(testing::Key(std::pair<Position, Position>(10, 400)),
                                     testing::Key(std::pair<Position, Position>(20, 20))));
}

TEST_F(Collecting, AReadCountsAloneWithoutItsMate) {
    add("unmapped", first | Alignment::mate_unmapped, 1, 1);
    add("elsewhere", first, 2, 300, 1, 0, 1);
    add("missing", first, 3, 300);
    add("lanes", first, 4, 300);
    add("lanes", second, 300, 4, 1, 1);
    add("single", 0, 301, -1);
    add("single", 0, 302, -1);
    EXPECT_EQ(finish(), (Starts{{{1, -1}, 1},
                                {{2, -1}, 1},
                                {{3, -1}, 1},
                                {{4, -1}, 1},
                                {{300, -1}, 1},
                                {{301, -1}, 1},
                                {{302, -1}, 1}}));
}

TEST_F(Collecting, MatesThatAreWronglyFlaggedUnmappedJoin) {
    add("a", first | Alignment::mate_unmapped, 10, 18);
    add("a", second | Alignment::mate_unmapped, 18, 10);
    EXPECT_EQ(finish(), (Starts{{{10, 18}, 1}}));
}

TEST_F(Collecting, EachPlacementOfAMultimappedPairIsOneFraction) {
    add("m", first, 10, 400, 4);
    add("m", first, 10, 400, 4);
    add("m", first, 20, 300, 4);
    add("m", second, 300, 20, 4);
    add("m", second, 400, 10, 4);
    add("m", second, 400, 10, 4);
    EXPECT_EQ(finish(), (Starts{{{10, 400}, 0.5}, {{20, 300}, 0.25}}));
}

// Enough waiting reads that the table grows, and drops the overdue ones, several times.
TEST_F(Collecting, PairsSurviveAmongManyOrphans) {
    std::mt19937 random(1);
    std::multimap<Position, Position> due;
    Starts expected;
    for (Position at = 0; at < 130'000; ++at) {
        for (; !due.empty() && due.begin()->first == at; due.erase(due.begin())) {
            add("r" + std::to_string(due.begin()->second), second, at, due.begin()->second);
        }
        if (at >= 120'000) continue;
        const Position mate = at + 1 + static_cast<Position>(random() % 5000);
        const bool orphan = random() % 4 != 0;
        add("r" + std::to_string(at), first, at, mate);
        if (!orphan) due.emplace(mate, at);
        expected[{at, orphan ? -1 : mate}] = 1;
    }
    EXPECT_TRUE(finish() == expected);
}

TEST_F(Collecting, ADeepLocusKeepsItsWeightsInFewFragments) {
    constexpr int reads = 600'000;
    for (Position start = 0; start < reads; ++start) add("r", 0, start, -1);
    const std::vector<Fragment> fragments = collector.finish().fragments;
    EXPECT_LT(fragments.size(), reads / 2);
    double total = 0;
    double across_donor = 0;
    for (const Fragment& fragment : fragments) {
        total += fragment.weight;
        if (fragment.left.start + 3 < 1000 && fragment.left.end - 3 > 1000)
            across_donor += fragment.weight;
    }
    EXPECT_EQ(total, reads);
    EXPECT_EQ(across_donor, 93);
    // No starts are favoured, or the coverage would look uneven.
    std::array<double, 4> by_phase{};
    for (const Fragment& f : fragments)
        by_phase.at(static_cast<std::size_t>(f.left.start % 4)) += f.weight;
    for (const double weight : by_phase) EXPECT_NEAR(weight / reads, 0.25, 0.01);
}

TEST_F(Collecting, MatesStillJoinAcrossTheMergingOfADeepLocus) {
    Starts expected = {{{50, -1}, 300'000}};
    for (Position i = 0; i < 40; ++i) add(std::to_string(i), first, i, 5000 + i);
    for (int i = 0; i < 300'000; ++i) add("r", 0, 50, -1);
    for (Position i = 0; i < 40; ++i) {
        add(std::to_string(i), second, 5000 + i, i);
        expected[{i, 5000 + i}] = 1;
    }
    EXPECT_EQ(finish(), expected);
}

}  // namespace mcsplicer::test::collecting
