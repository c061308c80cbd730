#include "mcsplicer/estimate/isoform_estimates.hpp"

#include "mcsplicer/estimate/identifiability.hpp"
#include "mcsplicer/estimate/reporter.hpp"

namespace mcsplicer {
namespace {

constexpr double notable_unexplained = 0.1;

// Widens the intervals to every set of shares that the reads cannot tell from the estimate.
void widen_blind_intervals(const Identifiability& identifiability,
                           std::vector<IsoformEstimate>& isoforms) {
    std::vector<Bounds> reach(isoforms.size(), {0, 0});
    for (const std::vector<double>& direction : identifiability.blind_directions) {
        for (const double sign : {-1.0, 1.0}) {
            double stride = 1;
            for (std::size_t t = 0; t < isoforms.size(); ++t) {
                if (sign * direction[t] < 0)
                    stride = std::min(stride, isoforms[t].share.value / std::abs(direction[t]));
            }
            for (std::size_t t = 0; t < isoforms.size(); ++t) {
                const double move = sign * stride * direction[t];
                (move < 0 ? reach[t].low : reach[t].high) += move;
            }
        }
    }
    // With several directions in a group, any of its transcripts may have all of its share, or
    // none.
    std::vector<int> directions(isoforms.size());
    for (const std::vector<double>& direction : identifiability.blind_directions) {
        const auto moved = std::ranges::max_element(direction) - direction.begin();
        ++directions[identifiability.group[static_cast<std::size_t>(moved)]];
    }
    std::vector<double> group_share(isoforms.size());
    for (const IsoformEstimate& isoform : isoforms)
        group_share[isoform.group] += isoform.share.value;
    for (std::size_t t = 0; t < isoforms.size(); ++t) {
        Estimate& share = isoforms[t].share;
        if (std::isnan(share.low)) continue;
        if (directions[isoforms[t].group] > 1)
            reach[t] = {-1, group_share[isoforms[t].group] - share.value};
        share.low = std::max(0.0, share.low + reach[t].low);
        share.high = std::min(1.0, share.high + reach[t].high);
    }
}

}  // namespace

std::vector<IsoformEstimate> estimate_isoforms(const CountedGene& gene, const GuidedFit& fit,
                                               const LibraryBias& bias,
                                               const ModelOptions& options) {
    const Ragged<SegmentId>& transcripts = gene.graph.transcripts();
    const Identifiability identifiability = identify_transcripts(gene.graph, gene.counts);
    const Reporter reporter(gene, fit.transcripts, bias, options);
    const bool few_fragments = gene.counts.total_weight() < enough_fragments;
    std::vector<IsoformEstimate> rows(transcripts.size());
    for (std::size_t t = 0; t < transcripts.size(); ++t) {
        IsoformEstimate& row = rows[t];
        row.share = reporter.estimate(t, std::nullopt);
        row.group = identifiability.group[t];
        if (!identifiability.identified[t]) row.share.flags |= not_identifiable;
        if (fit.transcripts.ratios.empty()) continue;
        row.abundance = fit.transcript_abundance[t];
        row.fragments = fit.transcript_fragments[t];
        if (few_fragments) row.share.flags |= low_coverage;
        // Its gene has reads, even if no annotated transcript has.
        if (!few_fragments) row.share.flags &= ~unsigned{no_reads};
        if (fit.unexplained > notable_unexplained) row.share.flags |= unexplained_reads;
        if (reporter.is_contested(transcripts[t])) row.share.flags |= overlaps_gene;
    }
    widen_blind_intervals(identifiability, rows);
    return rows;
}

}  // namespace mcsplicer
