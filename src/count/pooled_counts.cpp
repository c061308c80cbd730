#include "mcsplicer/count/pooled_counts.hpp"

#include <cmath>
#include <numeric>

namespace mcsplicer {

void PooledCounts::add(const GeneCounts& counts) {
    sites_.resize(counts.sites.size());
    for (std::size_t s = 0; s < sites_.size(); ++s) {
        sites_[s].spliced += counts.sites[s].spliced;
        sites_[s].passed += counts.sites[s].passed;
    }
    backgrounds_.insert(std::ranges::upper_bound(backgrounds_, counts.background),
                        counts.background);
    const auto cells = [](const auto& one) { return std::pair(one.first_cell, one.last_cell); };
    std::vector<std::uint32_t> key;
    std::vector<Sum> joined;
    for (std::size_t p = 0; p < counts.patterns.size(); ++p) {
        const Route first = counts.first_signatures[p];
        const Route second = counts.second_signatures[p];
        key = {static_cast<std::uint32_t>(counts.patterns[p].kind),
               static_cast<std::uint32_t>(first.size()), static_cast<std::uint32_t>(second.size())};
        for (const auto part : {first, second, counts.edges_seen[p]})
            key.insert(key.end(), part.begin(), part.end());
        const std::uint32_t index = keys_.add(key);
        patterns_.resize(keys_.size());
        Pattern& pattern = patterns_[index];
        pattern.fragments += counts.patterns[p].fragments;
        joined.clear();
        auto old = pattern.placements.begin();
        for (const Placement& placement : counts.placements[p]) {
            while (old != pattern.placements.end() && cells(*old) <= cells(placement))
                joined.push_back(*old++);
            if (joined.empty() || cells(joined.back()) != cells(placement))
                joined.push_back({placement.first_cell, placement.last_cell});
            joined.back().weight += placement.weight;
            joined.back().gc += double{placement.weight} * placement.gc;
        }
        joined.insert(joined.end(), old, pattern.placements.end());
        pattern.placements = joined;
    }
}

GeneCounts PooledCounts::total() const {
    GeneCounts counts;
    counts.sites = sites_;
    counts.background = std::accumulate(backgrounds_.begin(), backgrounds_.end(), 0.0);
    std::vector<std::uint32_t> order(keys_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, [&](std::uint32_t a, std::uint32_t b) {
        return std::ranges::lexicographical_compare(keys_[a], keys_[b]);
    });
    for (const std::uint32_t index : order) {
        const auto key = keys_[index];
        counts.patterns.push_back({static_cast<ReadKind>(key[0]), patterns_[index].fragments});
        counts.first_signatures.add_row(key.subspan(3, key[1]));
        counts.second_signatures.add_row(key.subspan(3 + key[1], key[2]));
        counts.edges_seen.add_row(key.subspan(3 + key[1] + key[2]));
        for (const Sum& sum : patterns_[index].placements) {
            counts.placements.push({sum.first_cell, sum.last_cell, static_cast<float>(sum.weight),
                                    static_cast<std::uint8_t>(std::lround(sum.gc / sum.weight))});
        }
        counts.placements.end_row();
    }
    return counts;
}

}  // namespace mcsplicer
