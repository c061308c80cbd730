#include "mcsplicer/estimate/reporter.hpp"

namespace mcsplicer {
namespace {

// With a smaller share of the molecules, the model's view of a choice is its prior's.
constexpr double least_modelled_share = 1e-3;
constexpr double notable_overlap = 0.02;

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

Reporter::Reporter(const CountedGene& gene, const ModelFit& fit, const Profile& profile,
                   const ModelOptions& options)
    : fit_(fit),
      profile_(profile),
      options_(options),
      calibration_(profile, options.confidence),
      fragments_(gene.counts.total_weight()),
      contested_(contested_segments(gene.graph, gene.counts)) {}

Estimate Reporter::estimate(std::size_t quantity, std::optional<SiteTally> shown) const {
    Estimate result;
    const SiteTally direct = shown.value_or(SiteTally{});
    const double seen = direct.considered();
    const bool modelled = is_modelled(quantity);
    const Ratio<double> ratio =
        modelled ? fit_.ratios[quantity] : Ratio<double>{direct.spliced, seen};
    if (seen == 0 && (!modelled || ratio.whole * fragments_ < 0.999)) {
        result.flags = no_reads;
        return result;
    }
    result.value = tidied(ratio.part / ratio.whole);
    if (modelled && !fit_.converged) result.flags |= not_converged;
    if (options_.bootstraps == 0) return result;

    Uncertainty uncertainty;
    uncertainty.estimate = result.value;
    uncertainty.sampling_variance = modelled ? replicate_variance(quantity, result.value)
                                             : result.value * (1 - result.value) / seen;
    uncertainty.expected_fragments =
        modelled ? ratio.whole * fit_.abundance * profile_.junction_places() : seen;
    uncertainty.misfit = fit_.misfit;
    uncertainty.shown = shown;
    if (modelled && !fit_.doubts.empty()) uncertainty.doubt = fit_.doubts[quantity];
    if (options_.bootstraps > 1) result.standard_error = std::sqrt(uncertainty.sampling_variance);
    const Bounds bounds =
        options_.calibrated || !modelled
            ? calibration_.interval(uncertainty)
            : percentile_interval(replicates(quantity), result.value, options_.confidence);
    result.low = bounds.low;
    result.high = bounds.high;
    return result;
}

bool Reporter::is_modelled(std::size_t quantity) const {
    return !fit_.ratios.empty() && fit_.ratios[quantity].whole >= least_modelled_share;
}

std::vector<double> Reporter::replicates(std::size_t quantity) const {
    std::vector<double> values(static_cast<std::size_t>(options_.bootstraps));
    for (std::size_t r = 0; r < values.size(); ++r) {
        values[r] = fit_.replicates[r / Batch::width][quantity][r % Batch::width];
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
        for (std::size_t lane = left; lane < Batch::width; ++lane) off.lanes[lane] = 0;
        left -= std::min(left, Batch::width);
        sum += off;
        squares += off * off;
    }
    const double n = options_.bootstraps;
    const double total = sum_of_lanes(sum);
    const double spread = (sum_of_lanes(squares) - total * total / n) / std::max(n - 1, 1.0);
    return spread > 1e-14 ? spread : 0;  // below that is rounding
}

}  // namespace mcsplicer
