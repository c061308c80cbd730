#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <vector>

namespace mcsplicer {

using Position = std::int64_t;

// 0-based and half-open.
struct Interval {
    Position start = 0;
    Position end = 0;

    [[nodiscard]] Position length() const { return end - start; }
    [[nodiscard]] bool contains(Position base) const { return start <= base && base < end; }
    [[nodiscard]] bool contains(Interval other) const {
        return start <= other.start && other.end <= end;
    }
    [[nodiscard]] bool overlaps(Interval other) const {
        return start < other.end && other.start < end;
    }
    friend auto operator<=>(const Interval&, const Interval&) = default;
};

// A gap of up to this many bases is no intron: in an annotation it mends a reading frame, and in an
// alignment it is a deletion. Only `legacy` keeps such gaps.
inline constexpr Position longest_short_gap = 12;
enum class ShortGaps : std::uint8_t { close, keep };

inline Interval hull(Interval a, Interval b) {
    return {std::min(a.start, b.start), std::max(a.end, b.end)};
}

// Among sorted things with a `span`; past the last if none does. A search without branches, which
// would go either way.
template <typename Spanned>
std::size_t first_ending_after(const std::vector<Spanned>& sorted, Position base) {
    if (sorted.empty()) return 0;
    std::size_t first = 0;
    for (std::size_t size = sorted.size(); size > 1; size -= size / 2)
        first += size / 2 * static_cast<std::size_t>(sorted[first + size / 2 - 1].span.end <= base);
    return first + (sorted[first].span.end <= base ? 1 : 0);
}

// Sorted, with those that overlap or touch joined.
std::vector<Interval> merged(std::vector<Interval> intervals);

// The gaps between sorted, disjoint intervals: a transcript's introns from its exons.
std::vector<Interval> gaps_between(const std::vector<Interval>& intervals);

// Whether any of the sorted, disjoint intervals overlaps `query`.
bool any_overlaps(const std::vector<Interval>& intervals, Interval query);

}  // namespace mcsplicer
