#include "mcsplicer/count/counts_builder.hpp"

#include <numeric>

namespace mcsplicer {

std::uint32_t CountsBuilder::add_pattern(ReadKind kind, Route first, Route second,
                                         std::span<const EdgeId> edges, double fragments) {
    if (!second.empty() && std::ranges::lexicographical_compare(second, first)) {
        std::swap(first, second);
    }
    key_.resize(3 + first.size() + second.size() + edges.size());
    key_[0] = static_cast<std::uint32_t>(kind);
    key_[1] = static_cast<std::uint32_t>(first.size());
    key_[2] = static_cast<std::uint32_t>(second.size());
    auto next = key_.begin() + 3;
    for (const auto part : {first, second, edges}) {
        for (const std::uint32_t id : part) *next++ = id;
    }
    const std::uint32_t pattern = keys_.add(key_);
    if (pattern == fragments_.size()) {
        fragments_.push_back(0);
        ends_.emplace_back(0, 0);
        if (!first.empty()) {
            ends_.back() = {first.front(), last_segment(first, second)};
        }
    }
    fragments_[pattern] += fragments;
    return pattern;
}

void CountsBuilder::sum_by_sorting(std::span<Placed> placed, Ragged<Placement>& sums) {
    std::ranges::sort(placed, {}, &Placed::cells);
    Sum sum;
    for (std::size_t i = 0; i < placed.size(); ++i) {
        sum.add(placed[i]);
        if (i + 1 < placed.size() && placed[i + 1].cells == placed[i].cells) continue;
        sums.push(sum.in(placed[i].first_cell(), placed[i].last_cell()));
        sum = {};
    }
}

bool CountsBuilder::sum_in_table(std::span<const Placed> placed, Ragged<Placement>& sums) {
    // Past this many entries for each fragment, scanning the table takes longer than a sort.
    constexpr std::size_t entries_per_fragment = 8;
    if (placed.size() < 3) return false;
    // A row for each first cell, and a column for each distance to the last.
    Interval rows{INT64_MAX, INT64_MIN};
    Interval columns = rows;
    for (const Placed& one : placed) {
        rows = hull(rows, {one.first_cell(), one.first_cell() + 1});
        columns = hull(columns, {one.distance(), one.distance() + 1});
    }
    const auto entries = static_cast<std::size_t>(rows.length() * columns.length());
    if (entries > entries_per_fragment * placed.size()) return false;
    table_.assign(entries, {});
    for (const Placed& one : placed) {
        table_[static_cast<std::size_t>((one.first_cell() - rows.start) * columns.length() +
                                        one.distance() - columns.start)]
            .add(one);
    }
    auto sum = table_.begin();
    for (Position first = rows.start; first < rows.end; ++first) {
        for (Position distance = columns.start; distance < columns.end; ++distance, ++sum) {
            if (sum->weight == 0) continue;
            sums.push(sum->in(static_cast<std::uint32_t>(first),
                              static_cast<std::uint32_t>(first + distance)));
        }
    }
    return true;
}

void CountsBuilder::finish(GeneCounts& counts) {
    std::vector<std::uint32_t> order(keys_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, [&](std::uint32_t a, std::uint32_t b) {
        if (ends_[a] != ends_[b]) return ends_[a] < ends_[b];
        return std::ranges::lexicographical_compare(keys_[a], keys_[b]);
    });

    std::vector<std::size_t> next(keys_.size() + 1);
    for (const Placed& placed : placed_) ++next[placed.pattern + 1];
    std::partial_sum(next.begin(), next.end(), next.begin());
    std::vector<Placed> by_pattern(placed_.size());
    for (const Placed& placed : placed_) by_pattern[next[placed.pattern]++] = placed;

    counts.patterns.reserve(order.size());
    for (auto* ids : {&counts.first_signatures, &counts.second_signatures, &counts.edges_seen})
        ids->reserve(order.size(), 2 * order.size());
    counts.placements.reserve(order.size(), placed_.size() / 4);
    for (const std::uint32_t pattern : order) {
        const auto key = keys_[pattern];
        counts.patterns.push_back({static_cast<ReadKind>(key[0]), fragments_[pattern]});
        counts.first_signatures.add_row(key.subspan(3, key[1]));
        counts.second_signatures.add_row(key.subspan(3 + key[1], key[2]));
        counts.edges_seen.add_row(key.subspan(3 + key[1] + key[2]));

        const std::size_t start = pattern == 0 ? 0 : next[pattern - 1];
        const auto own = std::span(by_pattern).subspan(start, next[pattern] - start);
        if (!sum_in_table(own, counts.placements)) sum_by_sorting(own, counts.placements);
        counts.placements.end_row();
    }
}

}  // namespace mcsplicer
