#include <algorithm>
#include <cmath>

#include "mcsplicer/model/paths/constants.hpp"
#include "mcsplicer/model/paths/proposals.hpp"

namespace mcsplicer {
namespace {

// If unspliced RNA and noise alone gave the bin its fragments.
double gain_of_emptying(const CurrentFit& fit, std::size_t bin) {
    const GeneData& data = fit.data;
    const std::size_t row = data.first_bin_row + bin;
    const double least = data.bins[bin].trust * data.bins[bin].background + 1e-9;
    const double expected = least + (fit.rates[row] - data.base[row]) / data.to_row(bin);
    if (expected <= least) return 0;
    return data.bins[bin].weight * std::log(least / expected) +
           data.weights[row] * std::log(data.base[row] / fit.rates[row]);
}

Path cut_to(const SpliceGraph& graph, Path path, Interval kept) {
    const std::vector<Segment>& segments = graph.segments();
    kept = {std::max(kept.start, path.start), std::min(kept.end, path.end)};
    std::erase_if(path.route, [&](SegmentId s) { return !segments[s].span.overlaps(kept); });
    if (path.route.empty() || kept.start >= kept.end) return {};
    path.start = std::max(kept.start, segments[path.route.front()].span.start);
    path.end = std::min(kept.end, segments[path.route.back()].span.end);
    return path;
}

}  // namespace

std::optional<Trimming> propose_trimming(const CurrentFit& fit, bool at_5p) {
    const GeneData& data = fit.data;
    if (data.pieces.empty() || fit.members.size() < 2) return {};
    Trimming trimming{.gain = tuned::moved_end_cost};
    std::optional<std::size_t> last_empty;
    double sum = 0;
    for (std::size_t i = 0; i + 1 < data.bins.size() && sum > -trimming.gain; ++i) {
        const std::size_t bin = at_5p ? i : data.bins.size() - 1 - i;
        sum += gain_of_emptying(fit, bin);
        if (sum <= trimming.gain) continue;
        trimming.gain = sum;
        last_empty = bin;
    }
    if (!last_empty) return {};

    // The coverage starts or stops inside the next bin.
    const std::size_t bin = at_5p ? *last_empty + 1 : *last_empty - 1;
    const std::span next(std::ranges::lower_bound(data.pieces, bin, {}, &GeneData::Piece::bin),
                         std::ranges::upper_bound(data.pieces, bin, {}, &GeneData::Piece::bin));
    const float most = std::ranges::max(next, {}, &GeneData::Piece::fragments).fragments;
    Interval covered{INT64_MAX, 0};
    for (const GeneData::Piece& piece : next) {
        if (piece.fragments >= most / 20)
            covered = {std::min(covered.start, piece.span.start), piece.span.end};
    }
    const Interval kept =
        at_5p ? Interval{covered.start, INT64_MAX} : Interval{INT64_MIN, covered.end};
    for (const Member& member : fit.members)
        trimming.paths.push_back(cut_to(data.graph, fit.candidates[member.candidate].path, kept));
    return trimming;
}

}  // namespace mcsplicer
