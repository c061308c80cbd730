#include "mcsplicer/estimate/estimate.hpp"

#include "mcsplicer/core/hash.hpp"
#include "mcsplicer/estimate/isoform_estimates.hpp"
#include "mcsplicer/estimate/reporter.hpp"
#include "mcsplicer/model/chain/junction_model.hpp"
#include "mcsplicer/model/paper/paper_model.hpp"

namespace mcsplicer {
namespace {

// The model and the fragments at a site disagree when they are this far apart, beyond chance.
constexpr double notable_disagreement = 0.15;
// Nearer than this to 0 or 1, the model knows of no other form.
constexpr double nearly_fixed = 0.02;

void check_against_fragments(Estimate& estimate, SiteTally shown) {
    if (std::isnan(estimate.value)) return;
    const double seen = shown.considered();
    if (seen < enough_fragments) {
        estimate.flags |= low_coverage;
        return;
    }
    const double counted = shown.spliced / seen;
    const double smoothed = shown.smoothed_share();
    const double chance = 2 * std::sqrt(smoothed * (1 - smoothed) / seen);
    if (std::abs(counted - estimate.value) <= notable_disagreement + chance) return;
    estimate.flags |= poor_fit;
    // The fragments may come from a form that the graph lacks.
    if (std::abs(estimate.value - 0.5) > 0.5 - nearly_fixed && !std::isnan(estimate.low)) {
        estimate.low = std::min(estimate.low, std::max(0.0, counted - chance));
        estimate.high = std::max(estimate.high, std::min(1.0, counted + chance));
    }
}

std::vector<SiteEstimate> estimate_sites(const CountedGene& gene, const ModelFit& fit,
                                         const Reporter& reporter, const Profile& profile,
                                         bool keep_replicates) {
    const double unspliced = gene.counts.background * profile.junction_places();  // at a donor
    const SpliceGraph& graph = gene.graph;
    std::vector<SiteEstimate> rows(graph.sites().size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const Site& site = graph.sites()[i];
        SiteEstimate& row = rows[i];
        if (site.is_splice_site()) {
            SiteTally shown = gene.counts.sites[i];
            if (site.type == SiteType::donor)
                shown.passed = std::max(0.0, shown.passed - unspliced);
            row.usage = reporter.estimate(i, shown);
            check_against_fragments(row.usage, shown);
        } else {
            row.usage = reporter.estimate(i, std::nullopt);
        }
        const auto onward = graph.edges_from(site.segment);
        const bool steps_on = !site.opens() && !onward.empty() && !onward.front().junction;
        if (reporter.is_contested(std::array{site.segment, site.segment + (steps_on ? 1 : 0)})) {
            row.usage.flags |= overlaps_gene;
        }
        if (!fit.ratios.empty()) row.fraction = tidied(fit.ratios[i].part);
        if (keep_replicates && reporter.is_modelled(i) && !std::isnan(row.usage.value)) {
            row.replicates = reporter.replicates(i);
        }
    }
    return rows;
}

// Counts each form's fragments into the row. Returns them per edge, so that the forms compare.
SiteTally event_evidence(const SpliceGraph& graph, const GeneCounts& counts,
                         const std::vector<std::vector<std::uint32_t>>& patterns_by_edge,
                         EventEstimate& row) {
    std::array<double, 2> per_edge{};
    std::vector<std::uint32_t> patterns;
    for (std::size_t f = 0; f < 2; ++f) {
        const std::vector<SegmentId>& form = row.event.forms[f];
        const bool retained = row.event.type == EventType::ir && f == 0;
        patterns.clear();
        double edges = 0;
        for (std::size_t i = 1; i < form.size(); ++i) {
            const EdgeId edge = graph.edge(form[i - 1], form[i]);
            if (!graph.edges()[edge].junction && !(retained && (i == 1 || i + 1 == form.size())))
                continue;
            patterns.insert(patterns.end(), patterns_by_edge[edge].begin(),
                            patterns_by_edge[edge].end());
            ++edges;
        }
        std::ranges::sort(patterns);
        for (std::size_t i = 0; i < patterns.size(); ++i) {
            const double fragments = counts.patterns[patterns[i]].fragments;
            per_edge[f] += fragments / edges;
            if (i == 0 || patterns[i] != patterns[i - 1]) row.fragments[f] += fragments;
        }
    }
    return {per_edge[0], per_edge[1]};
}

std::vector<EventEstimate> estimate_events(const CountedGene& gene, std::vector<Event> events,
                                           const Reporter& reporter) {
    if (events.empty()) return {};
    std::vector<std::vector<std::uint32_t>> patterns_by_edge(gene.graph.edges().size());
    for (std::uint32_t p = 0; p < gene.counts.patterns.size(); ++p) {
        for (const EdgeId edge : gene.counts.edges_seen[p]) patterns_by_edge[edge].push_back(p);
    }
    std::vector<EventEstimate> rows(events.size());
    for (std::size_t e = 0; e < events.size(); ++e) {
        EventEstimate& row = rows[e];
        row.event = std::move(events[e]);
        const SiteTally direct = event_evidence(gene.graph, gene.counts, patterns_by_edge, row);
        row.psi = reporter.estimate(gene.graph.sites().size() + e, direct);
        check_against_fragments(row.psi, direct);
        if (reporter.is_contested(row.event.forms[0]) ||
            reporter.is_contested(row.event.forms[1])) {
            row.psi.flags |= overlaps_gene;
        }
    }
    return rows;
}

GeneEstimate too_complex_to_fit(const SpliceGraph& graph, const ModelOptions& options) {
    Estimate none;
    none.flags = too_complex;
    GeneEstimate result;
    result.sites.assign(graph.sites().size(), {none});
    for (std::uint32_t t = 0; options.isoforms && t < graph.transcripts().size(); ++t) {
        result.isoforms.push_back({none, unknown, unknown, t});
    }
    return result;
}

}  // namespace

GeneEstimate estimate_gene(const CountedGene& gene, const Profile& profile,
                           const ModelOptions& options) {
    const SpliceGraph& graph = gene.graph;
    if (graph.segments().size() > max_segments || graph.transcripts().size() > max_transcripts) {
        return too_complex_to_fit(graph, options);
    }
    std::vector<Event> events;
    if (options.events) events = find_events(graph);
    const Resampling resampling{options.bootstraps, hash_bytes(gene.gene->id, options.seed),
                                options.warm_start};

    GeneEstimate result;
    GuidedFit guided;
    std::optional<ModelFit> chain;
    if (gene.counts.total_weight() > 0) {
        const Observations data(graph, gene.counts, profile);
        if (options.model == Model::guided || options.isoforms) {
            guided = fit_guided(data, events, options.isoforms, resampling);
            if (options.isoforms) result.unexplained = guided.unexplained;
        }
        if (options.model == Model::paper) {
            chain = fit_paper_chain(graph, gene.counts, events, resampling);
        } else if (options.model == Model::junction || guided.chain_is_better) {
            chain = fit_junction_chain(data, events, resampling);
        }
    }

    const ModelFit& fit = chain ? *chain : guided.model;
    const Reporter reporter(gene, fit, profile, options);
    result.sites = estimate_sites(gene, fit, reporter, profile, options.keep_replicates);
    result.events = estimate_events(gene, std::move(events), reporter);
    if (options.isoforms) result.isoforms = estimate_isoforms(gene, guided, profile, options);
    return result;
}

}  // namespace mcsplicer
