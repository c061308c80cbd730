#pragma once

#include <optional>
#include <vector>

#include "mcsplicer/graph/splice_graph.hpp"

namespace mcsplicer {

// A kind of molecule: a route, a start in its first segment, and an end in its last.
struct Path {
    Position start = 0;  // oriented
    Position end = 0;
    std::vector<SegmentId> route;

    friend auto operator<=>(const Path&, const Path&) = default;
};

Path whole_path(const SpliceGraph& graph, Route route);
Position length_of(const SpliceGraph& graph, const Path& path);
// A hash of its junctions, and 0 for none. Paths that agree in it are one transcript.
std::uint64_t chain_key(const SpliceGraph& graph, Route route);
// How many of the route's segments its first exon has, and its last.
std::size_t first_exon_size(const SpliceGraph& graph, Route route);
std::size_t last_exon_size(const SpliceGraph& graph, Route route);

// The same junctions, with a first or last exon that is cut short or runs on. Empty if nothing
// would be left of that exon, or the graph does not go so far.
std::optional<Path> with_start(const SpliceGraph& graph, Path path, Position start);
std::optional<Path> with_end(const SpliceGraph& graph, Path path, Position end);
// One path as far as a segment that both have, and the other from there on.
Path crossed(const Path& head, const Path& tail, SegmentId shared);

// Genomic and ascending. The way back is empty where the graph lacks a junction.
std::vector<Interval> exons_of(const SpliceGraph& graph, const Path& path);
std::optional<Path> path_of(const SpliceGraph& graph, std::vector<Interval> exons);

}  // namespace mcsplicer
