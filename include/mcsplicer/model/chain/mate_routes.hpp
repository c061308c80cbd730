#pragma once

#include "mcsplicer/graph/splice_graph.hpp"

namespace mcsplicer {

// Extends `route` by a mate's signature that starts within it. False if the two disagree.
bool merge_mates(std::vector<SegmentId>& route, Route second);

// Finds the routes that run from one mate through the other.
class MateRouteFinder {
public:
    // With at most `longest_gap` bases between the mates' signatures. Edges with more `support` are
    // tried first, and only the first few dozen routes are kept.
    MateRouteFinder(const SpliceGraph& graph, const std::vector<double>& support,
                    Position longest_gap);

    // Valid until the next call.
    const Ragged<SegmentId>& find(Route first, Route second);

private:
    [[nodiscard]] Position bases(SegmentId segment) const;
    void extend(Position room);

    const SpliceGraph& graph_;
    Position longest_gap_;
    std::vector<Edge> by_support_;  // the graph's edges, reordered within each segment's
    Route second_;
    std::vector<Position> least_gap_;  // from each segment's 3' edge to the second mate
    std::vector<SegmentId> route_;
    Ragged<SegmentId> found_;
};

}  // namespace mcsplicer
