#include "mcsplicer/model/paths/path.hpp"

#include <algorithm>

#include "mcsplicer/core/hash.hpp"

namespace mcsplicer {

Path whole_path(const SpliceGraph& graph, Route route) {
    return {graph.segments()[route.front()].span.start,
            graph.segments()[route.back()].span.end,
            {route.begin(), route.end()}};
}

Position length_of(const SpliceGraph& graph, const Path& path) {
    return graph.length(path.route) -
           (path.start - graph.segments()[path.route.front()].span.start) -
           (graph.segments()[path.route.back()].span.end - path.end);
}

std::uint64_t chain_key(const SpliceGraph& graph, Route route) {
    std::uint64_t key = 0;
    for (std::size_t i = 1; i < route.size(); ++i) {
        key += hash_step(0, std::uint64_t{route[i - 1]} << 32U | route[i]) *
               static_cast<std::uint64_t>(graph.splices(route[i - 1], route[i]));
    }
    return key;
}

std::size_t first_exon_size(const SpliceGraph& graph, Route route) {
    std::size_t size = 1;
    while (size < route.size() && !graph.splices(route[size - 1], route[size])) ++size;
    return size;
}

std::size_t last_exon_size(const SpliceGraph& graph, Route route) {
    std::size_t first = route.size() - 1;
    while (first > 0 && !graph.splices(route[first - 1], route[first])) --first;
    return route.size() - first;
}

std::optional<Path> with_start(const SpliceGraph& graph, Path path, Position start) {
    const SegmentId first = graph.segment_at(start);
    std::vector<SegmentId>& route = path.route;
    if (first == no_id || start >= path.end || first > route[first_exon_size(graph, route) - 1])
        return {};
    route.erase(route.begin(), std::ranges::lower_bound(route, first));
    while (route.front() > first) {
        if (graph.edge(route.front() - 1, route.front()) == no_id ||
            graph.splices(route.front() - 1, route.front()))
            return {};
        route.insert(route.begin(), route.front() - 1);
    }
    path.start = start;
    return path;
}

std::optional<Path> with_end(const SpliceGraph& graph, Path path, Position end) {
    const SegmentId last = graph.segment_at(end - 1);
    std::vector<SegmentId>& route = path.route;
    if (last == no_id || end <= path.start ||
        last < route[route.size() - last_exon_size(graph, route)])
        return {};
    route.erase(std::ranges::upper_bound(route, last), route.end());
    while (route.back() < last) {
        if (graph.edge(route.back(), route.back() + 1) == no_id ||
            graph.splices(route.back(), route.back() + 1))
            return {};
        route.push_back(route.back() + 1);
    }
    path.end = end;
    return path;
}

Path crossed(const Path& head, const Path& tail, SegmentId shared) {
    const Route before(head.route.begin(), std::ranges::lower_bound(head.route, shared));
    const Route after(std::ranges::lower_bound(tail.route, shared), tail.route.end());
    Path path{head.start, tail.end, std::vector<SegmentId>(before.size() + after.size())};
    std::ranges::copy(after, std::ranges::copy(before, path.route.begin()).out);
    return path;
}

std::vector<Interval> exons_of(const SpliceGraph& graph, const Path& path) {
    std::vector<Interval> exons;
    for (const SegmentId segment : path.route) {
        const Interval span = graph.segments()[segment].span;
        exons.push_back(
            graph.turned({std::max(span.start, path.start), std::min(span.end, path.end)}));
    }
    return merged(std::move(exons));
}

std::optional<Path> path_of(const SpliceGraph& graph, std::vector<Interval> exons) {
    const std::vector<Segment>& segments = graph.segments();
    for (Interval& exon : exons) exon = graph.turned(exon);
    std::sort(exons.begin(), exons.end());
    Path path{std::max(exons.front().start, segments.front().span.start),
              std::min(exons.back().end, segments.back().span.end)};
    for (const Interval exon : exons) {
        for (SegmentId s = graph.segment_from(exon.start);
             s < segments.size() && segments[s].span.start < exon.end; ++s) {
            if (!path.route.empty() && graph.edge(path.route.back(), s) == no_id) return {};
            path.route.push_back(s);
        }
    }
    if (path.route.empty()) return {};
    path.start = std::max(path.start, segments[path.route.front()].span.start);
    path.end = std::min(path.end, segments[path.route.back()].span.end);
    return path;
}

}  // namespace mcsplicer
