#include "mcsplicer/estimate/reporter.hpp"

#include "mcsplicer/model/paths/constants.hpp"

namespace mcsplicer {
namespace {

// With a smaller share of the molecules, a chain's view of a choice is its prior's.
constexpr double least_modelled_share = 1e-3;
constexpr double notable_overlap = 0.02;
// The model and the fragments at a site disagree when they are this far apart, beyond chance.
constexpr double notable_disagreement = 0.15;
// Nearer than this to 0 or 1, a chain knows of no other form.
constexpr double nearly_fixed = 0.02;

std::vector<bool> contested_segments(const SpliceGraph& graph, const GeneCounts& counts) {
    std::vector<double> counted(graph.segments().size());
    std::vector<double> kept(graph.segments().size());
    for (std::size_t p = 0; p < counts.patterns.size(); ++p) {
        const double weight = counts.weight(p);
        for (const Route signature : {counts.first_signatures[p], counts.second_signatures[p]}) {
            for (const SegmentId segment : signature) {
                counted[segment] += counts.patterns[p].fragments;
                kept[segment] += weight;
            }
        }
    }
    std::vector<bool> contested(counted.size());
    for (std::size_t s = 0; s < counted.size(); ++s) {
        contested[s] = kept[s] < (1 - notable_overlap) * counted[s];
    }
    return contested;
}

}  // namespace

Reporter::Reporter(const CountedGene& gene, const ModelFit& fit, const LibraryBias& bias,
                   const ModelOptions& options)
    : fit_(fit),
      bias_(bias),
      options_(options),
      calibration_(bias, options.confidence),
      fragments_(gene.counts.total_weight()),
      contested_(contested_segments(gene.graph, gene.counts)) {}

Estimate Reporter::estimate(std::size_t quantity, std::optional<Shown> shown) const {
    Estimate result;
    const SiteTally direct = shown ? shown->all : SiteTally{};
    const bool modelled = is_modelled(quantity);
    const Ratio<double> ratio =
        modelled ? fit_.ratios[quantity] : Ratio<double>{direct.spliced, direct.considered()};
    if (direct.considered() == 0 && (!modelled || ratio.whole * fragments_ < 0.999)) {
        result.flags = no_reads;
        return result;
    }
    const Noise noise = noise_at(quantity, shown);
    result.value = tidied(std::lerp(ratio.part / ratio.whole, noise.share, noise.weight));
    if (modelled && !fit_.converged) result.flags |= not_converged;
    // A choice that the paths hardly face is not theirs to tell.
    if (is_guided() && shown && expected_fragments(quantity) < enough_fragments / 4)
        result.flags |= low_coverage;
    if (options_.bootstraps > 0) {
        const Uncertainty known = uncertainty(quantity, shown, result.value);
        if (options_.bootstraps > 1) result.standard_error = std::sqrt(known.sampling_variance);
        const Bounds bounds = options_.calibrated || !modelled
                                  ? calibration_.interval(known)
                                  : percentile_interval(replicates(quantity, shown), result.value,
                                                        options_.confidence);
        result.low = bounds.low;
        result.high = bounds.high;
    }
    if (shown) check_against_fragments(result, direct);
    return result;
}

bool Reporter::is_modelled(std::size_t quantity) const {
    return !fit_.ratios.empty() &&
           fit_.ratios[quantity].whole >= (is_guided() ? 1e-9 : least_modelled_share);
}

double Reporter::expected_fragments(std::size_t quantity) const {
    return fit_.ratios[quantity].whole * fit_.abundance * bias_.junction_places();
}

// A junction that is too rare for a place in the graph still counts at the sites that it uses or
// skips, as far as it is commoner than an aligner's mistakes.
Reporter::Noise Reporter::noise_at(std::size_t quantity, std::optional<Shown> shown) const {
    if (!shown || !is_guided() || !is_modelled(quantity) || shown->all.considered() == 0) return {};
    const double seen = shown->all.considered();
    // The paths cannot speak for ten times the fragments that they expect.
    if (const double spoken_for = 10 * expected_fragments(quantity); spoken_for < seen) {
        return {shown->all.spliced / seen, 1 - spoken_for / seen, seen};
    }
    const double stray = shown->stray.considered();
    if (stray < 1e-6) return {};
    const double mistakes =
        1 + (bias_.long_reads ? tuned::long_misaligned_share : tuned::misaligned_share) * seen;
    const double real = stray / (1 + mistakes * mistakes / (stray * stray));
    return {shown->stray.spliced / stray, real / (real + std::max(1.0, seen - stray)), stray};
}

Uncertainty Reporter::uncertainty(std::size_t quantity, std::optional<Shown> shown,
                                  double estimate) const {
    Uncertainty result{.estimate = estimate, .misfit = fit_.misfit};
    if (shown) result.shown = shown->all;
    const double seen = shown ? shown->all.considered() : 0;
    if (!is_modelled(quantity)) {
        result.sampling_variance = estimate * (1 - estimate) / seen;
        result.expected_fragments = seen;
        return result;
    }
    result.expected_fragments = expected_fragments(quantity);
    if (!is_guided()) {
        result.sampling_variance = replicate_variance(quantity, estimate);
        return result;
    }
    const Noise noise = noise_at(quantity, shown);
    const Ratio<double> ratio = fit_.ratios[quantity];
    const double apart = noise.share - ratio.part / ratio.whole;
    const double from_noise =
        noise.weight == 0
            ? 0
            : noise.weight * (noise.weight * noise.share * (1 - noise.share) / noise.fragments +
                              (1 - noise.weight) * apart * apart / seen);
    const double kept = (1 - noise.weight) * (1 - noise.weight);
    // No share varies more than a coin.
    const double most = estimate * (1 - estimate);
    result.sampling_variance =
        std::min(most, kept * fit_.variances[quantity].sampling + from_noise);
    result.posterior_variance =
        std::min(most, kept * fit_.variances[quantity].posterior + from_noise);
    result.expected_fragments = std::max(result.expected_fragments, noise.weight * seen);
    return result;
}

void Reporter::check_against_fragments(Estimate& estimate, SiteTally shown) const {
    const double seen = shown.considered();
    if (seen < enough_fragments) {
        estimate.flags |= low_coverage;
        return;
    }
    const double counted = shown.spliced / seen;
    const double smoothed = shown.smoothed_share();
    const double chance = 2 * std::sqrt(smoothed * (1 - smoothed) / seen);
    if (std::abs(counted - estimate.value) <= notable_disagreement + chance) return;
    estimate.flags |= poor_fit;
    // The fragments may come from a form that a chain's graph lacks.
    if (!is_guided() && options_.calibrated &&
        std::abs(estimate.value - 0.5) > 0.5 - nearly_fixed && !std::isnan(estimate.low)) {
        estimate.low = std::min(estimate.low, std::max(0.0, counted - chance));
        estimate.high = std::max(estimate.high, std::min(1.0, counted + chance));
    }
}

std::vector<double> Reporter::replicates(std::size_t quantity, std::optional<Shown> shown) const {
    const Noise noise = noise_at(quantity, shown);
    std::vector<double> values(static_cast<std::size_t>(options_.bootstraps));
    for (std::size_t r = 0; r < values.size(); ++r) {
        values[r] = std::lerp(double{fit_.replicates[r / Batch::width][quantity][r % Batch::width]},
                              noise.share, noise.weight);
    }
    return values;
}

bool Reporter::is_contested(Route segments) const {
    return std::ranges::any_of(segments, [&](SegmentId s) { return contested_[s]; });
}

double Reporter::replicate_variance(std::size_t quantity, double estimate) const {
    Batch sum;
    Batch squares;
    auto left = static_cast<std::size_t>(options_.bootstraps);
    for (const std::vector<Batch>& row : fit_.replicates) {
        Batch off = row[quantity] - estimate;
        for (std::size_t slot = left; slot < Batch::width; ++slot) off.slots[slot] = 0;
        left -= std::min(left, Batch::width);
        sum += off;
        squares += off * off;
    }
    const double n = options_.bootstraps;
    const double total = sum_of_slots(sum);
    const double spread = (sum_of_slots(squares) - total * total / n) / std::max(n - 1, 1.0);
    return spread > 1e-14 ? spread : 0;  // below that is rounding
}

}  // namespace mcsplicer
