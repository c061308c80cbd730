#pragma once

#include <cstdlib>

// The guided model's tuned constants, all of them. They were chosen on simulated reads of other
// seeds, aligners and depths than those that docs/accuracy.md reports.
namespace mcsplicer::tuned {
inline double tune(const char* name, double value) {
    const char* text = std::getenv(name);
    return text ? std::atof(text) : value;
}
#define TUNE(name, value) inline const double name = tune(#name, value)
TUNE(noise_share, 0.0005);
TUNE(long_noise_share, 0.01);
TUNE(unevenness_allowance, 3);
TUNE(roughness_allowance, 2);
TUNE(unevenness_tempering, 0.3);
TUNE(share_shape, 1);
TUNE(short_scarcity, 1.5);
TUNE(new_scarcity, 1);
TUNE(length_preference, 0.7);
TUNE(moved_end_cost, 3.3);
TUNE(new_end_cost, 4);
TUNE(known_end_cost, 0.7);
TUNE(intronic_cost, 1.2);
TUNE(beyond_cohort_cost, 3);
TUNE(window, 4);
TUNE(sets, 100);
TUNE(proposal_margin, 2);
TUNE(rivals, 5);
TUNE(kept_prior, 0.03);
TUNE(known_kept_prior, 0.2);
TUNE(usual_unspliced, 0.02);
TUNE(most_unspliced, 0.08);
TUNE(stray_doubt, 0.02);
TUNE(long_stray_doubt, 0.1);
TUNE(posterior_weight, 1.2);
TUNE(uneven_scatter, 0.04);
TUNE(missing_scatter, 0.005);
TUNE(short_scatter, 20);
TUNE(usual_length, 900);
TUNE(length_cost, 4);
TUNE(y1, 1);
TUNE(y2, 1);
TUNE(y3, 1);
TUNE(y4, 1);
TUNE(y5, 1);
TUNE(y6, 1);
TUNE(z1, 1);
TUNE(z2, 0);
TUNE(z3, 0);
TUNE(z4, 0);
TUNE(repeat_cost, 1.5);
TUNE(moved_start_cost, 3.5);
TUNE(new_start_cost, 6);
TUNE(knot_trend, 1500);
TUNE(end_shift, 24);
TUNE(long_scatter, 25);
TUNE(x1, 1);
TUNE(x2, 0.5);
TUNE(x3, 1);
TUNE(x4, 1);
TUNE(x5, 0.3);
TUNE(x6, 1);
}  // namespace mcsplicer::tuned
