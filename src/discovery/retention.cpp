#include "mcsplicer/discovery/retention.hpp"

namespace mcsplicer {
namespace {

// Introns of one gene differ this much in unspliced depth without any being retained.
constexpr double background_clearance = 3;
// An intron's depth is that which this share of it falls below, so that neither a dip nor an
// unannotated exon or gene inside it decides.
constexpr double intron_depth_quantile = 0.1;

// The stretches in which depth may be another gene's.
std::vector<Interval> foreign_stretches(const std::vector<GeneOutline>& genes,
                                        const GeneOutline& gene, bool stranded) {
    std::vector<Interval> stretches;
    for (const GeneOutline& other : genes) {
        if (&other == &gene || !other.span.overlaps(gene.span)) continue;
        if (stranded && !strands_fit(gene.strand, other.strand)) continue;
        if (other.span.contains(gene.span)) {  // its unspliced reads are then the background
            stretches.insert(stretches.end(), other.exonic.begin(), other.exonic.end());
        } else {
            stretches.push_back(other.span);
        }
    }
    return merged(std::move(stretches));
}

struct Gap {
    Interval span;
    double depth = 0;  // throughout
    double typical = 0;
};

double quantile_of(std::vector<double>& values, double share) {
    const auto at = values.begin() +
                    static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
    std::nth_element(values.begin(), at, values.end());
    return *at;
}

// Empty where most of the gap is another gene's. Long gaps are sampled.
std::vector<double> own_depths(const Coverage& coverage, Interval gap,
                               const std::vector<Interval>& foreign) {
    constexpr std::size_t most_samples = 64;
    const auto [first, end] = coverage.bins_inside(gap);
    const std::size_t stride = 1 + (end - first) / most_samples;
    std::vector<double> depths;
    for (std::size_t bin = first; bin < end; bin += stride) {
        if (!any_overlaps(foreign, coverage.bin_span(bin))) depths.push_back(coverage.depth(bin));
    }
    if (2 * depths.size() * stride < end - first) depths.clear();
    return depths;
}

}  // namespace

std::vector<Interval> retained_introns(const std::vector<GeneOutline>& genes, std::size_t gene,
                                       const Evidence& evidence, const DiscoveryOptions& options) {
    const GeneOutline& own = genes[gene];
    if (own.strand == Strand::unknown || own.exonic.size() < 2) return {};
    const Coverage& coverage = evidence.coverage_of(own.strand);
    const auto foreign = foreign_stretches(genes, own, !evidence.coverage[1].empty());
    constexpr Position edge = 2 * Coverage::bin_width;
    const auto is_candidate = [&](Interval span) {
        return coverage.mean_depth({span.start, span.start + edge}) >= options.min_fragments &&
               coverage.mean_depth({span.end - edge, span.end}) >= options.min_fragments;
    };
    const std::vector<Interval> spans = gaps_between(own.exonic);
    if (std::ranges::none_of(spans, is_candidate)) return {};

    std::vector<Gap> gaps;
    for (const Interval& span : spans) {
        std::vector<double> depths = own_depths(coverage, span, foreign);
        if (depths.empty()) continue;
        const double at_edges = std::min(depths.front(), depths.back());
        gaps.push_back({span, std::min(at_edges, quantile_of(depths, intron_depth_quantile)),
                        quantile_of(depths, 0.5)});
    }

    std::vector<Interval> retained;
    for (const Gap& gap : gaps) {
        if (gap.depth < options.min_fragments) continue;
        std::vector<double> others;
        for (const Gap& other : gaps) {
            if (&other != &gap) others.push_back(other.typical);
        }
        const double background = others.empty() ? 0 : quantile_of(others, 0.5);
        // The shortest intron around the gap, unless it would also keep another gap.
        const Interval* intron = nullptr;
        for (const Interval& around : own.introns) {
            if (around.contains(gap.span) && (!intron || around.length() < intron->length())) {
                intron = &around;
            }
        }
        if (intron == nullptr || std::ranges::count_if(spans, [&](Interval span) {
                                     return intron->overlaps(span);
                                 }) > 1) {
            continue;
        }
        const double flanks = std::max(coverage.mean_depth({intron->start - edge, intron->start}),
                                       coverage.mean_depth({intron->end, intron->end + edge}));
        if (gap.typical >= background_clearance * background &&
            gap.typical - background >= options.min_retention * flanks &&
            gap.depth >= options.min_retention * flanks / background_clearance) {
            retained.push_back(*intron);
        }
    }
    return retained;
}

}  // namespace mcsplicer
