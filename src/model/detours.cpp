#include "mcsplicer/model/detours.hpp"

#include <cmath>

#include "mcsplicer/model/chain/bridges.hpp"
#include "mcsplicer/model/path_proposals.hpp"

namespace mcsplicer {
namespace {

// A pattern on paths with this share of the gene needs no other.
constexpr double well_held_share = 0.05;
// Nor does one whose excess is below this share of the gene's depth.
constexpr double least_excess_share = 0.002;
constexpr double least_host_share = 0.05;
constexpr std::size_t most_hosts = 3;
constexpr std::size_t most_patterns = 4;

// Completes a stretch of segments to a whole path, along a host path where it can and along the
// best-supported edges elsewhere.
class Router {
public:
    explicit Router(const Observations& data)
        : graph_(data.graph), support_(data.edge_fragments), edges_into_(graph_.segments().size()) {
        for (const Edge& edge : graph_.edges()) edges_into_[edge.to].push_back(&edge);
    }

    // Empty if the mates cannot be on one molecule.
    [[nodiscard]] Path through(const Observations::Pattern& pattern, const Path& host) const {
        Path path;
        std::vector<SegmentId>& route = path.route;
        route.assign(pattern.first.begin(), pattern.first.end());
        if (!pattern.second.empty() && !join(route, pattern.second, host.route)) return {};
        extend_to_end(path, host);
        std::ranges::reverse(route);
        extend_to_start(route, host.route);
        std::ranges::reverse(route);
        return path;
    }

private:
    static bool on(Route route, SegmentId segment) {
        return std::ranges::binary_search(route, segment);
    }

    [[nodiscard]] double appeal(const Edge& edge, bool reaches_host) const {
        return (support_[graph_.id_of(edge)] + 0.1) * (reaches_host ? 10 : 1);
    }

    bool join(std::vector<SegmentId>& route, Route second, Route host) const {
        const SegmentId goal = second.front();
        if (goal <= route.back()) return merge_mates(route, second);
        // The shortest way, on which the host's segments count for little.
        const SegmentId from = route.back();
        std::vector<double> cost(goal - from + 1, HUGE_VAL);
        std::vector<SegmentId> next(cost.size());
        cost.back() = 0;
        for (SegmentId s = goal; s-- > from;) {
            for (const Edge& edge : graph_.edges_from(s)) {
                if (edge.to > goal) break;
                const auto bases = static_cast<double>(graph_.segments()[edge.to].span.length());
                const double total = cost[edge.to - from] + (on(host, edge.to) ? 0.1 : 1) * bases +
                                     200 / (1 + support_[graph_.id_of(edge)]);
                if (total < cost[s - from]) {
                    cost[s - from] = total;
                    next[s - from] = edge.to;
                }
            }
        }
        if (cost.front() == HUGE_VAL) return false;
        while (route.back() != goal) route.push_back(next[route.back() - from]);
        route.insert(route.end(), second.begin() + 1, second.end());
        return true;
    }

    void extend_to_end(Path& path, const Path& host) const {
        std::vector<SegmentId>& route = path.route;
        while (!on(host.route, route.back())) {
            const Edge* best = nullptr;
            double best_appeal = graph_.segments()[route.back()].ends ? 1.05 : 0;
            for (const Edge& edge : graph_.edges_from(route.back())) {
                const double here = appeal(edge, on(host.route, edge.to));
                if (here > best_appeal) std::tie(best, best_appeal) = std::pair(&edge, here);
            }
            if (best == nullptr) return;
            route.push_back(best->to);
        }
        route.insert(route.end(), std::ranges::upper_bound(host.route, route.back()),
                     host.route.end());
    }

    // `route` is reversed.
    void extend_to_start(std::vector<SegmentId>& route, Route host) const {
        while (!on(host, route.back())) {
            const Edge* best = nullptr;
            double best_appeal = graph_.segments()[route.back()].starts ? 1.05 : 0;
            for (const Edge* edge : edges_into_[route.back()]) {
                const double here = appeal(*edge, on(host, edge->from));
                if (here > best_appeal) std::tie(best, best_appeal) = std::pair(edge, here);
            }
            if (best == nullptr) return;
            route.push_back(best->from);
        }
        route.insert(route.end(),
                     std::make_reverse_iterator(std::ranges::lower_bound(host, route.back())),
                     host.rend());
    }

    const SpliceGraph& graph_;
    const std::vector<double>& support_;
    std::vector<std::vector<const Edge*>> edges_into_;
};

// For each pattern, the abundance of the paths that hold it.
Column holding_abundance(const Mixture& mixture) {
    std::vector<const Column*> columns;
    std::vector<double> abundances;
    for (const Mixture::Component& component : mixture.components()) {
        columns.push_back(&component.path.holds);
        abundances.push_back(component.abundance);
    }
    Column held(mixture.data().patterns.size());
    combine(held, columns, abundances.data(), held);
    return held;
}

// For each edge, its fragments if it is a junction that no path takes; else 0.
std::vector<double> orphan_fragments(const Mixture& mixture) {
    const SpliceGraph& graph = mixture.data().graph;
    std::vector<double> fragments = mixture.data().edge_fragments;
    for (const Edge& edge : graph.edges()) {
        if (!edge.junction) fragments[graph.id_of(edge)] = 0;
    }
    for (const Mixture::Component& component : mixture.components()) {
        const std::vector<SegmentId>& route = component.path.route;
        for (std::size_t i = 1; i < route.size(); ++i)
            fragments[graph.edge(route[i - 1], route[i])] = 0;
    }
    return fragments;
}

double most_on_an_edge(const SpliceGraph& graph, const Observations::Pattern& pattern,
                       const std::vector<double>& by_edge) {
    double most = 0;
    for (const Route signature : {pattern.first, pattern.second}) {
        for (std::size_t i = 1; i < signature.size(); ++i) {
            most = std::max(most, by_edge[graph.edge(signature[i - 1], signature[i])]);
        }
    }
    return most;
}

}  // namespace

Detours detours(const Mixture& mixture) {
    const Observations& data = mixture.data();
    const bool long_reads = data.profile.long_reads;
    const double depth = mixture.scale() * data.profile.junction_places();
    const double least = 0.5 + least_excess_share * depth;
    const Column held = holding_abundance(mixture);
    std::vector<std::pair<double, const Observations::Pattern*>> ranked;
    std::vector<double> orphans;
    Detours result;
    for (std::size_t p = 0; p < data.patterns.size(); ++p) {
        if (held[p] > well_held_share * mixture.scale()) continue;
        const Observations::Pattern& pattern = data.patterns[p];
        const Position places =
            long_reads ? 1 : data.graph.segments()[pattern.first.front()].span.length();
        // Beyond any number that its rate could give.
        const double excess =
            pattern.fragments - 2 * (held[p] + (pattern.unspliced ? data.counts.background : 0)) *
                                    static_cast<double>(places);
        if (excess >= least) {
            ranked.emplace_back(excess, &pattern);
            result.unexplained_fragments += excess;
        } else if (held[p] == 0) {
            // A rare junction's pairs may each be a pattern of their own.
            if (orphans.empty()) orphans = orphan_fragments(mixture);
            if (most_on_an_edge(data.graph, pattern, orphans) >= least)
                ranked.emplace_back(excess, &pattern);
        }
    }
    if (ranked.empty()) return result;
    std::ranges::stable_sort(ranked, std::greater{}, [](const auto& entry) { return entry.first; });

    const Router router(data);
    const auto hosts = leading_paths(mixture, least_host_share, most_hosts);
    std::size_t taken = 0;
    for (const auto& [excess, pattern] : ranked) {
        const auto holds = [pattern = pattern](const Path& path) {
            return runs_through(path.route, pattern->first) &&
                   (pattern->second.empty() || runs_through(path.route, pattern->second));
        };
        if (std::ranges::any_of(result.paths, holds)) continue;
        for (const Path* host : hosts) {
            Path path = router.through(*pattern, *host);
            if (path.route.empty()) break;
            if (path.route.back() == host->route.back() &&
                pattern->last_segment != path.route.back())
                path.cut = host->cut;
            result.paths.push_back(std::move(path));
        }
        if (++taken == most_patterns) break;
    }
    return result;
}

}  // namespace mcsplicer
