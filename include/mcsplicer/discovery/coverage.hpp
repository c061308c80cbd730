#pragma once

#include <vector>

#include "mcsplicer/core/interval.hpp"

namespace mcsplicer {

// Read depth over a stretch of the genome, as the mean of each short bin.
class Coverage {
public:
    static constexpr Position bin_width = 16;

    Coverage() = default;
    explicit Coverage(Interval stretch) : Coverage(stretch, stretch.start) {}
    // With bins that agree with those from `grid` on, which is not after the stretch's start.
    Coverage(Interval stretch, Position grid);

    void add(Interval block, float weight);
    // Where the two stretches meet. Their bins must agree.
    void add(const Coverage& other);

    [[nodiscard]] bool empty() const { return bases_.empty(); }
    [[nodiscard]] Interval stretch() const { return stretch_; }

    // The bins that lie wholly inside an interval, as [first, end).
    [[nodiscard]] std::pair<std::size_t, std::size_t> bins_inside(Interval interval) const;
    [[nodiscard]] Interval bin_span(std::size_t bin) const;
    [[nodiscard]] double depth(std::size_t bin) const { return bases_[bin] / bin_width; }

    // Over the bins inside the interval, or the one at its middle if there is none.
    [[nodiscard]] double mean_depth(Interval interval) const;
    [[nodiscard]] double least_depth(Interval interval) const;

    // The aligned bases in each bin.
    [[nodiscard]] std::vector<float>& bases() { return bases_; }
    [[nodiscard]] const std::vector<float>& bases() const { return bases_; }

private:
    [[nodiscard]] std::pair<std::size_t, std::size_t> bins_for(Interval interval) const;

    Interval stretch_;
    Position origin_ = 0;  // of the first bin
    std::vector<float> bases_;
};

}  // namespace mcsplicer
