#include "mcsplicer/estimate/multimapping.hpp"

#include <cmath>

namespace mcsplicer {
namespace {

constexpr double notable_move = 0.1;

void allow_for(const Estimate& other, Estimate& estimate) {
    if (std::isnan(other.value) || std::abs(other.value - estimate.value) <= notable_move) return;
    estimate.flags |= multimapped;
    if (std::isnan(estimate.low)) return;
    estimate.low = std::min(estimate.low, other.low);
    estimate.high = std::max(estimate.high, other.high);
}

}  // namespace

std::optional<CountedGene> with_multimapped(const CountedGene& gene) {
    if (!gene.multimapped) return {};
    const GeneCounts& more = *gene.multimapped;
    const auto is_notable = [](double added, double counted) {
        return added > 0.5 + notable_move / 2 * counted;
    };
    double exonic = 0;  // introns are full of repeats, which move nothing
    for (std::size_t p = 0; p < more.patterns.size(); ++p) {
        if (!gene.graph.exonic_part(more.first_signatures[p]).empty()) exonic += more.weight(p);
    }
    bool matters = is_notable(exonic, gene.counts.total_weight() / 2);
    for (std::size_t s = 0; s < more.sites.size(); ++s)
        matters =
            matters || is_notable(more.sites[s].considered(), gene.counts.sites[s].considered());
    if (!matters) return {};
    CountedGene result = gene;
    result.counts.add(more);
    return result;
}

void allow_for(const GeneEstimate& other, GeneEstimate& estimate) {
    for (std::size_t i = 0; i < estimate.sites.size(); ++i)
        allow_for(other.sites[i].usage, estimate.sites[i].usage);
    for (std::size_t i = 0; i < estimate.events.size(); ++i)
        allow_for(other.events[i].psi, estimate.events[i].psi);
    for (std::size_t i = 0; i < estimate.introns.size(); ++i)
        allow_for(other.introns[i].psi, estimate.introns[i].psi);
    for (std::size_t i = 0; i < estimate.isoforms.size(); ++i)
        allow_for(other.isoforms[i].share, estimate.isoforms[i].share);
}

}  // namespace mcsplicer
