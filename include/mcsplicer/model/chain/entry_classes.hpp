#pragma once

#include "mcsplicer/core/sequence_index.hpp"

namespace mcsplicer {

// Merges entries that their possible sources explain in nearly the same shares, and then those
// that also end in the same places. Replicates redraw the latter and are fitted to the former.
class EntryClasses {
public:
    struct Draw {
        std::uint32_t entry_class = 0;
        std::uint32_t start = 0;
        std::uint32_t end = 0;
    };

    // `shares` sum to 1. Entries of different `kind` never merge, and those of one have equally
    // many shares.
    void add(std::uint64_t kind, std::span<const float> shares, float count, std::uint32_t start,
             std::uint32_t end);

    [[nodiscard]] std::size_t size() const { return totals_.size(); }
    // The mean share of each source.
    [[nodiscard]] double share(std::size_t entry_class, std::size_t source) const {
        return sums_[first_sum_[entry_class] + source] / totals_[entry_class];
    }
    [[nodiscard]] const std::vector<Draw>& draws() const { return draws_; }
    [[nodiscard]] const std::vector<float>& draw_counts() const { return draw_counts_; }

private:
    SequenceIndex<std::uint64_t> classes_;
    std::vector<std::size_t> first_sum_;
    std::vector<double> sums_;
    std::vector<double> totals_;
    SequenceIndex<std::uint32_t> draw_index_;
    std::vector<Draw> draws_;
    std::vector<float> draw_counts_;
};

}  // namespace mcsplicer
