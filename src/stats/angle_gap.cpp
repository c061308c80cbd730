#include "mcsplicer/stats/angle_gap.hpp"

#include <algorithm>
#include <cmath>

#include "mcsplicer/stats/distributions.hpp"

namespace mcsplicer {
namespace {

// The size of the gap, toward `side`, at which the shares differ by `delta`.
double gap_for_delta(const AngleGap& change, double delta, int side) {
    if (delta == 0) return 0;
    double low = 0;
    double high = 2 * change.scale.limit();
    for (int step = 0; step < 30; ++step) {
        const double middle = (low + high) / 2;
        (side * change.delta_at(side * middle) < delta ? low : high) = middle;
    }
    return high;
}

}  // namespace

double AngleGap::delta_at(double gap) const {
    const double limit = scale.limit();
    const double room = limit - std::abs(gap) / 2;
    if (room <= 0) return gap > 0 ? 1 : -1;
    const double moved_test = test + test_part * (gap - (test - reference));
    // A side that reaches 0 or 1 stops there, and the other makes up the gap.
    const double centre = std::clamp(moved_test - gap / 2, -room, room);
    return scale.share(centre + gap / 2) - scale.share(centre - gap / 2);
}

double AngleGap::delta_bound(double tail, int side) const {
    const double reach = t_upper_quantile(tail, variance.df) * std::sqrt(variance.value);
    return delta_at(test - reference + side * reach);
}

double AngleGap::p_value(double min_delta) const {
    const int side = test >= reference ? 1 : -1;
    const double gap = std::abs(test - reference);
    const double error = std::sqrt(variance.value);
    const double threshold = gap_for_delta(*this, min_delta, side);
    return t_upper_tail((gap - threshold) / error, variance.df) +
           t_upper_tail((gap + threshold) / error, variance.df);
}

}  // namespace mcsplicer
