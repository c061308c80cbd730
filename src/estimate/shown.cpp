#include "mcsplicer/estimate/shown.hpp"

#include "mcsplicer/model/quantities.hpp"

namespace mcsplicer {

std::vector<Shown> shown_at_sites(const SpliceGraph& graph, const GeneCounts& counts,
                                  const std::vector<double>& unspliced) {
    Flows<double> flows(graph, 0);
    flows.edges = counts.fragments_by_edge(graph);
    std::vector<Ratio<double>> on_graph(graph.sites().size());
    read_ratios(graph, flows, on_graph.data());
    std::vector<Shown> shown(graph.sites().size());
    for (std::size_t i = 0; i < shown.size(); ++i) {
        const Site& site = graph.sites()[i];
        SiteTally& all = shown[i].all = counts.sites[i];
        shown[i].stray.spliced = std::max(0.0, all.spliced - on_graph[i].part);
        if (site.type == SiteType::donor) {
            all.passed = std::max(0.0, all.passed - unspliced[site.segment]);
        } else {
            shown[i].stray.passed =
                std::max(0.0, all.passed - (on_graph[i].whole - on_graph[i].part));
        }
    }
    return shown;
}

EventCounter::EventCounter(const SpliceGraph& graph, const GeneCounts& counts,
                           const std::vector<double>& unspliced)
    : graph_(graph),
      counts_(counts),
      unspliced_(unspliced),
      patterns_by_edge_(graph.edges().size()) {
    for (std::uint32_t p = 0; p < counts.patterns.size(); ++p) {
        for (const EdgeId edge : counts.edges_seen[p]) patterns_by_edge_[edge].push_back(p);
    }
}

SiteTally EventCounter::count(const Event& event, std::array<double, 2>& fragments) const {
    std::array<double, 2> per_edge{};
    std::vector<std::uint32_t> patterns;
    for (std::size_t f = 0; f < 2; ++f) {
        const std::vector<SegmentId>& form = event.forms[f];
        const bool retained = event.type == EventType::ir && f == 0;
        patterns.clear();
        double edges = 0;
        for (std::size_t i = 1; i < form.size(); ++i) {
            const EdgeId edge = graph_.edge(form[i - 1], form[i]);
            if (edge == no_id ||
                (!graph_.edges()[edge].junction && !(retained && (i == 1 || i + 1 == form.size()))))
                continue;
            patterns.insert(patterns.end(), patterns_by_edge_[edge].begin(),
                            patterns_by_edge_[edge].end());
            if (retained) per_edge[f] -= unspliced_[form[i - 1]];
            ++edges;
        }
        std::ranges::sort(patterns);
        for (std::size_t i = 0; i < patterns.size(); ++i) {
            const double more = counts_.patterns[patterns[i]].fragments;
            per_edge[f] += more;
            if (i == 0 || patterns[i] != patterns[i - 1]) fragments[f] += more;
        }
        per_edge[f] = std::max(0.0, per_edge[f]) / std::max(1.0, edges);
    }
    return {per_edge[0], per_edge[1]};
}

}  // namespace mcsplicer
