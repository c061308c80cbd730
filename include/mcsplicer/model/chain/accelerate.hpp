#pragma once

#include <type_traits>
#include <vector>

#include "mcsplicer/model/batch.hpp"

namespace mcsplicer {

struct Stopping {
    double tolerance = 1e-5;  // on the change in one cycle
    int most_cycles = 2000;
};

// Runs an EM to its fixed point, by SQUAREM (Varadhan and Roland 2008). Neither an extrapolation
// nor the paper's M-step is sure to raise the objective, so after a fall the last plain step is
// taken in its place, halved until it does. An EM has:
//
//   Number step(x, next, bool score)  one step; with `score`, returns the objective at x
//   void repair(x)                    brings an extrapolated x back to its constraints
//   Number distance(a, b)             the change in what is reported
//
// Parameters are not negative. Returns whether it converged.
template <typename Number>
class Accelerator {
public:
    using Parameters = std::vector<Number>;

    template <typename Em>
    bool run(Em& em, Parameters& x, Stopping stopping) {
        for (Parameters* p : {&first_, &second_, &origin_, &direction_}) p->resize(x.size());
        Number reach = 4;  // the longest extrapolation, in plain steps
        Number objective = em.step(x, first_, true);
        for (int cycle = 0, calm = 0; cycle < stopping.most_cycles; ++cycle) {
            em.step(first_, second_, false);
            const Number stride = extrapolate(x, reach);
            em.repair(second_);
            em.step(second_, x, false);

            const Number floor = objective - rounding * (1 + magnitude(objective));
            objective = em.step(x, first_, true);
            reach = if_less(objective, floor, larger<Number>(1, stride * 0.25),
                            if_less(stride, reach, reach, reach * 4));
            for (double part = 1; part > 1e-6 && largest_slot(floor - objective) > 0; part /= 2) {
                for (std::size_t i = 0; i < x.size(); ++i) {
                    x[i] = if_less(objective, floor, origin_[i] + part * direction_[i], x[i]);
                }
                objective = em.step(x, first_, true);
            }
            calm = largest_slot(em.distance(origin_, x)) < stopping.tolerance ? calm + 1 : 0;
            if (calm == 2) return true;
        }
        return false;
    }

private:
    static constexpr double rounding = std::is_same_v<Number, double> ? 1e-13 : 1e-6;
    // Zero is a fixed point of EM, so a parameter may only approach it.
    static constexpr double least_share_kept = 0.05;

    // From x and its two steps, into `second_`. Returns the stride.
    Number extrapolate(const Parameters& x, const Number& reach) {
        Number moved = 0;
        Number bent = 1e-30;
        for (std::size_t i = 0; i < x.size(); ++i) {
            origin_[i] = x[i];
            direction_[i] = first_[i] - x[i];
            const Number bend = second_[i] - first_[i] - direction_[i];
            moved += direction_[i] * direction_[i];
            bent += bend * bend;
        }
        const Number stride = smaller(reach, larger<Number>(1, square_root(moved / bent)));
        for (std::size_t i = 0; i < x.size(); ++i) {
            const Number bend = second_[i] - first_[i] - direction_[i];
            second_[i] = larger(x[i] + stride * (2 * direction_[i] + stride * bend),
                                least_share_kept * second_[i]);
        }
        return stride;
    }

    Parameters first_, second_, origin_, direction_;
};

}  // namespace mcsplicer
