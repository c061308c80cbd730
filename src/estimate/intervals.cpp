#include "mcsplicer/estimate/intervals.hpp"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numbers>

#include "mcsplicer/model/paths/constants.hpp"

namespace mcsplicer {
namespace {

// These were chosen by the interval score, on simulations. Each trades width for coverage.

// A chain's error from its forgetting, as a multiple of p(1 − p).
constexpr double chain_scatter = 0.05;
constexpr double unchecked_chain_scatter = 0.15;  // where no count can be set beside it
// Error that no fit shows, in the same unit.
constexpr double scatter_per_unevenness = 0.04;
constexpr double scatter_per_missing_path = 0.015;
// With about so many fragments, the model starts to know more than their count.
constexpr double few_fragments = 5;
// A form that no fragment shows may be absent, if the model gives it less than this.
constexpr double trace_share = 0.05;
// The most that bias does to the log odds of two counts, as a variance, beside a chain.
constexpr double most_log_odds_bias = 0.5;

// However badly the rest of a gene fits, plenty of fragments for one form and few for the other
// keep the share from straying far toward the middle.
void rein_in(double estimate, SiteTally shown, double bias, double z, Bounds& bounds) {
    const double counted = shown.smoothed_share();
    const double factor =
        std::exp(z * std::sqrt(1 / (shown.spliced + 1) + 1 / (shown.passed + 1) + bias));
    if (estimate > 0.5) {
        const double least = std::min(estimate, counted);
        bounds.low = std::max(bounds.low, least / (least + factor * (1 - least)));
    } else {
        const double most = std::max(estimate, counted);
        bounds.high = std::min(bounds.high, most / (most + (1 - most) / factor));
    }
}

}  // namespace

Bounds percentile_interval(std::vector<double> replicates, double estimate, double confidence) {
    std::ranges::sort(replicates);
    const auto percentile = [&](double share) {
        const double rank = share * static_cast<double>(replicates.size() - 1);
        const auto below = static_cast<std::size_t>(rank);
        const std::size_t above = std::min(below + 1, replicates.size() - 1);
        return std::lerp(replicates[below], replicates[above], rank - static_cast<double>(below));
    };
    return {std::min(estimate, percentile((1 - confidence) / 2)),
            std::max(estimate, percentile((1 + confidence) / 2))};
}

Calibration::Calibration(const LibraryBias& bias, double confidence)
    : bias_(bias), z_(std::numbers::sqrt2 * boost::math::erf_inv(confidence)) {}

double Calibration::error_variance(const Uncertainty& u) const {
    const double p = u.estimate;
    if (u.posterior_variance) {
        // Where the site's own count differs by more than chance, the sets may all be wrong.
        double unexplained = 0;
        if (u.shown && u.shown->considered() > 0) {
            const double counted = u.shown->smoothed_share();
            const double off = u.shown->spliced / u.shown->considered() - p;
            unexplained =
                std::max(0.0, off * off - counted * (1 - counted) / u.shown->considered());
        }
        return std::max(u.sampling_variance, tuned::posterior_weight * *u.posterior_variance) +
               tuned::disagreement_weight * unexplained;
    }
    if (!u.shown) return u.sampling_variance + unchecked_chain_scatter * p * (1 - p);
    const double off = (u.shown->spliced + p) / (u.shown->considered() + 1) - p;
    return u.sampling_variance + off * off + chain_scatter * p * (1 - p);
}

// Wilson's idea: every t for which (t − estimate)² <= z² (variance + scatter × t (1 − t)).
Bounds Calibration::score_interval(double estimate, double variance, double scatter) const {
    const double pull = z_ * z_ * scatter;
    const double centre = (estimate + pull / 2) / (1 + pull);
    const double product = (estimate * estimate - z_ * z_ * variance) / (1 + pull);
    const double half = std::sqrt(std::max(0.0, centre * centre - product));
    return {std::clamp(centre - half, 0.0, estimate), std::clamp(centre + half, estimate, 1.0)};
}

Bounds Calibration::interval(const Uncertainty& u) const {
    const double p = u.estimate;
    const double variance = error_variance(u);
    const double unevenness = std::max(bias_.unevenness, u.misfit);
    const double scatter =
        u.posterior_variance
            ? tuned::uneven_scatter * unevenness + tuned::missing_scatter * bias_.missing_paths
            : scatter_per_unevenness * unevenness + scatter_per_missing_path * bias_.missing_paths;
    double n = std::max(u.expected_fragments, 1e-6);
    if (u.shown) n = std::min(n, u.shown->considered() + 2);

    const Bounds by_model = score_interval(p, variance, scatter);
    // The count has its full say where it is small, and where the model knows of no other form.
    const double other_form = 10 * n * std::min(p, 1 - p);
    const double say =
        std::max(few_fragments / (n + few_fragments), 1 / (1 + other_form * other_form));
    const Bounds by_count = score_interval(p, 0, say / n);
    Bounds bounds{std::min(by_model.low, by_count.low), std::max(by_model.high, by_count.high)};

    const double log_odds_bias = u.posterior_variance
                                     ? tuned::counted_bias + 3 * bias_.roughness / bias_.bases_read
                                     : most_log_odds_bias;
    if (u.shown) rein_in(p, *u.shown, log_odds_bias, z_, bounds);

    // Many true shares are exactly 0 or 1, which a score interval only nears.
    const double reach = z_ * std::sqrt(variance + scatter * p * (1 - p));
    const auto may_be_absent = [&](double share, double SiteTally::*fragments) {
        if (!u.shown) return share < reach;
        const double shown = *u.shown.*fragments;
        if (u.posterior_variance && shown > 2 * few_fragments) return false;
        return share < reach || (shown == 0 && share < trace_share);
    };
    if (may_be_absent(p, &SiteTally::spliced)) bounds.low = 0;
    if (may_be_absent(1 - p, &SiteTally::passed)) bounds.high = 1;
    return bounds;
}

}  // namespace mcsplicer
