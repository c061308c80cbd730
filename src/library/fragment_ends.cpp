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
    Sums total;
    for (SegmentId s = 0; s < gene.graph.segments().size(); ++s) {
        const Segment& segment = gene.graph.segments()[s];
        const double width = cells_.width(s);
        const std::uint32_t end = cells_.first(s + 1);
        for (std::uint32_t cell = cells_.first(s); cell < end; ++cell) {
            const Position at = segment.span.start + static_cast<Position>(cells_.middle(s, cell));
            while (foreign != gene.foreign.end() && foreign->end <= at) ++foreign;
            if (segment.exonic || foreign == gene.foreign.end() || foreign->start > at) {
                total.fragments += sums_[cell + 1].fragments;
                total.bases += width;
            }
            sums_[cell + 1] = total;
        }
    }
}

}  // namespace mcsplicer
