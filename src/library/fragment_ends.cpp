#include "mcsplicer/library/fragment_ends.hpp"

namespace mcsplicer {

FragmentEnds::FragmentEnds(const CountedGene& gene, const GeneCounts& counts,
                           const LibraryBias& bias)
    : cells_(gene.graph), sums_(cells_.size() + 1) {
    for (const Placement& placement : counts.placements.items()) {
        const double half = placement.weight / bias.gc_yield[placement.gc] / 2;
        sums_[placement.first_cell + 1].fragments += half;
        sums_[placement.last_cell + 1].fragments += half;
    }
    auto foreign = gene.foreign.begin();
    for (SegmentId s = 0; s < gene.graph.segments().size(); ++s) {
        const Segment& segment = gene.graph.segments()[s];
        while (foreign != gene.foreign.end() && foreign->end <= segment.span.start) ++foreign;
        const bool all_own =
            segment.exonic || foreign == gene.foreign.end() || foreign->start >= segment.span.end;
        for (std::uint32_t cell = cells_.first(s); cell < cells_.first(s + 1); ++cell) {
            Sums& sums = sums_[cell + 1];
            sums.bases = cells_.width(s);
            if (!all_own) {
                const Position at =
                    segment.span.start + static_cast<Position>(cells_.middle(s, cell));
                if (any_overlaps(gene.foreign, {at, at + 1})) sums = {};
            }
            sums.fragments += sums_[cell].fragments;
            sums.bases += sums_[cell].bases;
        }
    }
}

}  // namespace mcsplicer
