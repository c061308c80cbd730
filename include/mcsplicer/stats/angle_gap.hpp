#pragma once

#include "mcsplicer/stats/angle_scale.hpp"
#include "mcsplicer/stats/shrinkage.hpp"

namespace mcsplicer {

// The difference between two fitted angles, read as a difference of shares.
struct AngleGap {
    AngleScale scale;
    double reference = 0;
    double test = 0;
    // Of test minus reference.
    Variance variance;
    // How much of that variance is the test side's.
    double test_part = 0.5;

    // The difference of shares if the angles were `gap` apart. The less certain side moves more.
    [[nodiscard]] double delta_at(double gap) const;

    // The end of an interval that leaves `tail` outside it: `side` is -1 or 1.
    [[nodiscard]] double delta_bound(double tail, int side) const;

    // For "the shares differ by no more than `min_delta`" (McCarthy and Smyth 2009). With 0 it is
    // the moderated t-test.
    [[nodiscard]] double p_value(double min_delta) const;
};

}  // namespace mcsplicer
