#include "mcsplicer/model/chain/entry_classes.hpp"

#include <array>
#include <cmath>

namespace mcsplicer {
namespace {

// Steps on the square root of a share. More of them keep more of what a fragment's length and
// place say, at the cost of more classes.
constexpr float share_levels = 6;

}  // namespace

void EntryClasses::add(std::uint64_t kind, std::span<const float> shares, float count,
                       std::uint32_t start, std::uint32_t end) {
    std::uint64_t key = kind;
    for (const float share : shares) {
        key = key * 0x9E3779B97F4A7C15U +
              static_cast<std::uint32_t>(share_levels * std::sqrt(share) + 0.6F);
    }
    const std::uint32_t entry_class = classes_.add(std::array{key, kind});
    if (entry_class == totals_.size()) {
        first_sum_.push_back(sums_.size());
        sums_.resize(sums_.size() + shares.size());
        totals_.push_back(0);
    }
    for (std::size_t i = 0; i < shares.size(); ++i) {
        sums_[first_sum_[entry_class] + i] += count * shares[i];
    }
    totals_[entry_class] += count;

    const std::uint32_t draw = draw_index_.add(std::array{entry_class, start, end});
    if (draw == draws_.size()) {
        draws_.push_back({entry_class, start, end});
        draw_counts_.push_back(0);
    }
    draw_counts_[draw] += count;
}

}  // namespace mcsplicer
