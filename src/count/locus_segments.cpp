#include "mcsplicer/count/locus_segments.hpp"

#include <limits>

namespace mcsplicer {

LocusSegments::LocusSegments(const LocusCounts& locus, std::size_t lookups) {
    std::vector<std::pair<Position, int>> changes;
    for (const CountedGene& gene : locus.genes) {
        for (const Segment& segment : gene.graph.segments()) {
            const Interval span = gene.graph.turned(segment.span);
            changes.emplace_back(span.start, segment.exonic ? 1 : 0);
            changes.emplace_back(span.end, segment.exonic ? -1 : 0);
        }
    }
    std::sort(changes.begin(), changes.end());
    edges_.push_back(std::numeric_limits<Position>::min());
    int segments_open = 0;
    for (const auto& [position, change] : changes) {
        if (position != edges_.back()) {
            exonic_.push_back(segments_open > 0 ? 1 : 0);
            edges_.push_back(position);
        }
        segments_open += change;
    }
    exonic_.push_back(0);
    edges_.push_back(std::numeric_limits<Position>::max());

    origin_ = changes.front().first - 1;
    const Position length = changes.back().first - origin_;
    while (static_cast<std::size_t>(length >> tile_bits_) > lookups + edges_.size()) ++tile_bits_;
    tiles_.resize(static_cast<std::size_t>(length >> tile_bits_) + 1);
    std::uint32_t segment = 0;
    for (std::size_t tile = 0; tile < tiles_.size(); ++tile) {
        while (edges_[segment + 1] <= origin_ + (static_cast<Position>(tile) << tile_bits_))
            ++segment;
        tiles_[tile] = segment;
    }
}

}  // namespace mcsplicer
