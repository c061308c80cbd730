#include "mcsplicer/discovery/coverage.hpp"

#include <limits>

#include "mcsplicer/core/vectorised.hpp"

namespace mcsplicer {

Coverage::Coverage(Interval stretch, Position grid)
    : stretch_(stretch),
      origin_(stretch.start - (stretch.start - grid) % bin_width),
      bases_(static_cast<std::size_t>((stretch.end - origin_ + bin_width - 1) / bin_width)) {}

MCSPLICER_VECTORISED void Coverage::add(Interval block, float weight) {
    const Position start = std::max(block.start, stretch_.start) - origin_;
    const Position end = std::min(block.end, stretch_.end) - origin_;
    if (start >= end) return;
    // A fixed run of bins holds most reads, and then no branch depends on where they lie.
    constexpr int run = 16;
    constexpr Position aligned = run / 2 * bin_width;
    Position at = start & -aligned;
    for (; at < end && at + run * bin_width <= stretch_.end - origin_; at += run * bin_width) {
        float* const bins = &bases_[static_cast<std::size_t>(at) / bin_width];
        const auto from = static_cast<int>(std::max<Position>(0, start - at));
        const auto to = static_cast<int>(std::min(run * bin_width, end - at));
#pragma GCC unroll 1
        for (int k = 0; k < run; ++k) {
            constexpr int width = bin_width;
            const int bases = std::min(to, (k + 1) * width) - std::max(from, k * width);
            bins[k] += weight * static_cast<float>(std::max(0, bases));
        }
    }
    for (; at < end; at += bin_width) {
        const Position bases = std::min(end, at + bin_width) - std::max(start, at);
        bases_[static_cast<std::size_t>(at / bin_width)] +=
            weight * static_cast<float>(std::max<Position>(0, bases));
    }
}

void Coverage::add(const Coverage& other) {
    const Position shift = (other.origin_ - origin_) / bin_width;
    const Position end = std::min(std::ssize(bases_), shift + std::ssize(other.bases_));
    for (Position bin = std::max<Position>(0, shift); bin < end; ++bin)
        bases_[static_cast<std::size_t>(bin)] +=
            other.bases_[static_cast<std::size_t>(bin - shift)];
}

std::pair<std::size_t, std::size_t> Coverage::bins_inside(Interval interval) const {
    const auto offset = [&](Position at) {
        return static_cast<std::size_t>(std::clamp(at, stretch_.start, stretch_.end) - origin_);
    };
    const std::size_t first = (offset(interval.start) + bin_width - 1) / bin_width;
    return {first, std::max(first, offset(interval.end) / bin_width)};
}

Interval Coverage::bin_span(std::size_t bin) const {
    const Position start = origin_ + static_cast<Position>(bin) * bin_width;
    return {start, start + bin_width};
}

std::pair<std::size_t, std::size_t> Coverage::bins_for(Interval interval) const {
    const auto inside = bins_inside(interval);
    if (inside.first < inside.second) return inside;
    const Position middle =
        std::clamp((interval.start + interval.end) / 2, stretch_.start, stretch_.end - 1);
    const auto bin = static_cast<std::size_t>((middle - origin_) / bin_width);
    return {bin, bin + 1};
}

double Coverage::mean_depth(Interval interval) const {
    const auto [first, end] = bins_for(interval);
    double sum = 0;
    for (std::size_t bin = first; bin < end; ++bin) sum += depth(bin);
    return sum / static_cast<double>(end - first);
}

double Coverage::least_depth(Interval interval) const {
    const auto [first, end] = bins_for(interval);
    double least = std::numeric_limits<double>::max();
    for (std::size_t bin = first; bin < end && least > 0; ++bin)
        least = std::min(least, depth(bin));
    return least;
}

}  // namespace mcsplicer
