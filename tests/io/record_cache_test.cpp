#include "mcsplicer/io/record_cache.hpp"

#include <gtest/gtest.h>

#include <filesystem>
#include <random>

#include "support/files.hpp"

namespace mcsplicer::test::cached {

// A record with its own copy of its name.
struct Kept {
    std::string name;
    Alignment record;

    [[nodiscard]] auto fields() const {
        const Alignment& r = record;
        return std::tie(name, r.contig, r.position, r.span, r.introns, r.slipped, r.gc,
                        r.mate_contig, r.mate_start, r.flags, r.mapq, r.hits, r.tagged);
    }
    bool operator==(const Kept& other) const { return fields() == other.fields(); }
};

std::vector<Kept> random_records(std::size_t count) {
    std::mt19937_64 random(1);
    const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
    std::vector<Kept> all(count);
    for (std::size_t i = 0; i < count; ++i) {
        auto& [name, r] = all[i];
        name = i > 3000 && below(2) == 0
                   ? all[i - 1 - below(3000)].name
                   : std::string(below(40), 'n') + std::to_string(below(9999));
        if (below(100) == 0) name = "";
        r.contig = below(50) == 0 ? -1 : 2;
        r.mate_contig = below(50) == 0 ? below(70'000) - 1 : 2;
        r.position = (Position{below(2)} << 35U) + below(1000) - 1;
        r.span.end = r.span.start = r.position + (below(20) == 0 ? 90 : 0);
        for (int introns = below(4) * below(30); introns > 0; --introns) {
            const Position start = r.span.end + 1 + below(100);
            r.introns.push_back({start, r.span.end = start + 1 + below(900'000)});
        }
        r.span.end += below(150);
        r.slipped = below(10) == 0 ? random() : 0;
        r.gc = static_cast<float>(below(152)) / 151;
        r.mate_start = below(2000) - 1;
        r.flags = static_cast<std::uint16_t>(random());
        r.mapq = below(20) == 0 ? below(256) : 255;
        r.hits = below(20) == 0 ? below(1000) : 1;
        r.tagged = std::array{Strand::plus, Strand::minus, Strand::unknown}.at(below(3));
    }
    return all;
}

void record(RecordCache& cache, const std::string& path, const std::vector<Kept>& all) {
    const auto recording = cache.record(path);
    for (const Kept& kept : all) {
        Alignment one = kept.record;
        one.name = kept.name;
        if (!recording || !recording->add(one)) return;
    }
    recording->finish();
}

template <typename Source>
std::vector<Kept> read_all(Source&& source) {
    std::vector<Kept> all;
    for (Alignment one; source.next(one);) all.push_back({std::string(one.name), one});
    return all;
}

TEST(RecordCache, GivesBackEveryFieldOfEveryRecord) {
    const Scratch scratch;
    RecordCache cache(scratch.path(""), 1 << 30);
    const std::vector<Kept> all = random_records(20'000);
    record(cache, "a", all);
    record(cache, "empty", {});
    EXPECT_TRUE(read_all(*cache.replay("a")) == all);
    EXPECT_TRUE(read_all(*cache.replay("empty")).empty());
    EXPECT_TRUE(std::filesystem::is_empty(scratch.path("")));
}

TEST(RecordCache, HoldsOnlyWholeFilesAndFailsWithoutAnError) {
    const Scratch scratch;
    RecordCache small(scratch.path(""), 300'000);
    record(small, "fits", random_records(10));
    record(small, "long", random_records(20'000));
    EXPECT_TRUE(read_all(*small.replay("fits")) == random_records(10));
    EXPECT_EQ(small.replay("long"), nullptr);

    RecordCache unwritable(scratch.path("missing"), 1 << 30);
    record(unwritable, "long", random_records(20'000));
    EXPECT_EQ(unwritable.replay("long"), nullptr);
    EXPECT_EQ(unwritable.record("next"), nullptr);
}

TEST(RecordCache, StandsInForAFileOnceThatHasBeenReadToItsEnd) {
    const Scratch scratch;
    RecordCache cache(scratch.path(""), 1 << 30);
    const std::string header = "@SQ\tSN:1\tLN:900\n";
    const std::string line = "r\t0\t1\t5\t60\t2M50N2M\t*\t0\t0\tGGCA\t*\n";
    const std::string path = scratch.write("s.sam", header + line + line);
    const auto open = [&] { return AlignmentFile(InputFile(path), {.cache = &cache}); };
    Alignment first;
    ASSERT_TRUE(open().next(first));
    const std::vector<Kept> all = read_all(open());
    ASSERT_EQ(all.size(), 2U);
    ASSERT_EQ(scratch.write("s.sam", header), path);
    EXPECT_TRUE(read_all(open()) == all);
}

}  // namespace mcsplicer::test::cached
