#include "mcsplicer/estimate/estimate.hpp"

#include "mcsplicer/core/hash.hpp"
#include "mcsplicer/count/exonic_counts.hpp"
#include "mcsplicer/estimate/isoform_estimates.hpp"
#include "mcsplicer/estimate/multimapping.hpp"
#include "mcsplicer/estimate/reporter.hpp"
#include "mcsplicer/model/chain/junction_model.hpp"
#include "mcsplicer/model/paper/paper_model.hpp"

namespace mcsplicer {
namespace {

// A fit, and what it takes to make rows of its sites and events.
class Rows {
public:
    // Without `densities`, the unspliced RNA is level.
    Rows(const CountedGene& gene, const ModelFit& fit,
         const std::vector<UnsplicedDensity>& densities, const LibraryBias& bias,
         const ModelOptions& options)
        : gene_(gene),
          fit_(fit),
          reporter_(gene, fit, bias, options),
          unspliced_(gene.graph.segments().size(),
                     gene.counts.background * bias.junction_places()) {
        for (std::size_t s = 0; s < densities.size(); ++s)
            unspliced_[s] = densities[s].at_3p * bias.junction_places();
    }

    [[nodiscard]] std::vector<SiteEstimate> sites(bool keep_replicates) const {
        const SpliceGraph& graph = gene_.graph;
        const std::vector<Shown> all_shown = shown_at_sites(graph, gene_.counts, unspliced_);
        std::vector<SiteEstimate> rows(graph.sites().size());
        for (std::size_t i = 0; i < rows.size(); ++i) {
            const Site& site = graph.sites()[i];
            SiteEstimate& row = rows[i];
            const std::optional<Shown> shown =
                site.is_splice_site() ? std::optional(all_shown[i]) : std::nullopt;
            row.usage = reporter_.estimate(i, shown);
            const auto onward = graph.edges_from(site.segment);
            const bool steps_on = !site.opens() && !onward.empty() && !onward.front().junction &&
                                  onward.front().exonic;
            if (reporter_.is_contested(std::array{site.segment, site.segment + (steps_on ? 1 : 0)}))
                row.usage.flags |= overlaps_gene;
            if (!fit_.ratios.empty()) row.fraction = tidied(fit_.ratios[i].part);
            if (keep_replicates && reporter_.is_modelled(i) && !std::isnan(row.usage.value))
                row.replicates = reporter_.replicates(i, shown);
        }
        return rows;
    }

    // The fit had `skipped` other events before these.
    [[nodiscard]] std::vector<EventEstimate> events(std::span<const Event> events,
                                                    std::size_t skipped) const {
        if (events.empty()) return {};
        const EventCounter counter(gene_.graph, gene_.counts, unspliced_);
        std::vector<EventEstimate> rows;
        rows.reserve(events.size());
        for (const Event& event : events) {
            const std::size_t quantity = gene_.graph.sites().size() + skipped + rows.size();
            EventEstimate& row = rows.emplace_back(EventEstimate{event});
            row.psi = reporter_.estimate(quantity, Shown{counter.count(event, row.fragments)});
            if (reporter_.is_contested(event.forms[0]) || reporter_.is_contested(event.forms[1]))
                row.psi.flags |= overlaps_gene;
        }
        return rows;
    }

private:
    const CountedGene& gene_;
    const ModelFit& fit_;
    Reporter reporter_;
    std::vector<double> unspliced_;  // fragments over each segment's 3' edge
};

GeneEstimate too_complex_to_fit(const SpliceGraph& graph, const ModelOptions& options) {
    Estimate none;
    none.flags = too_complex;
    GeneEstimate result;
    result.sites.assign(graph.sites().size(), {none});
    for (std::uint32_t t = 0; options.isoforms && t < graph.transcripts().size(); ++t) {
        result.isoforms.push_back({none, unknown, unknown, t});
    }
    if (options.introns) {
        for (const Edge& edge : graph.edges()) {
            if (!edge.junction) continue;
            const auto [left, right] =
                std::minmax({graph.position(edge.from, false), graph.position(edge.to, true)});
            result.introns.push_back({{EventType::ir, {left, right}}, none, {unknown, unknown}});
        }
    }
    return result;
}

Resampling resampling_for(const CountedGene& gene, const ModelOptions& options) {
    return {options.bootstraps, hash_bytes(gene.gene->id, options.seed), options.warm_start};
}

// Isoforms and introns come from the paths whichever model gives the sites.
void estimate_by_paths(const CountedGene& gene, const LibraryBias& bias,
                       const ModelOptions& options, GeneEstimate& result) {
    const bool all = options.model == Model::guided;
    std::vector<Event> events;
    if (all && options.events) events = find_events(gene.graph);
    const std::size_t first_intron = events.size();
    if (options.introns) std::ranges::move(intron_events(gene.graph), std::back_inserter(events));
    GuidedRequest request{options.isoforms, options.bootstraps > 0};
    if ((all && options.keep_replicates) || !options.calibrated)
        request.resampling = resampling_for(gene, options);
    GuidedFit fit;
    if (!gene.counts.placements.items().empty()) fit = fit_guided(gene, bias, events, request);

    const Rows rows(gene, fit.splicing, fit.unspliced, bias, options);
    if (all) result.sites = rows.sites(options.keep_replicates);
    result.events = rows.events(std::span(events).first(first_intron), 0);
    result.introns = rows.events(std::span(events).subspan(first_intron), first_intron);
    // A counts file of version 1 has no counts inside an intron that no transcript keeps.
    for (EventEstimate& row : result.introns) {
        const Route kept = row.event.forms[0];
        const auto is_gap = [&](SegmentId from, SegmentId to) {
            return gene.graph.splices(from, to);
        };
        if (std::ranges::adjacent_find(kept, is_gap) != kept.end())
            row = {row.event, {.flags = no_reads}, {unknown, row.fragments[1]}};
    }
    if (!options.isoforms) return;
    result.isoforms = estimate_isoforms(gene, fit, bias, options);
    if (!fit.splicing.ratios.empty()) result.unexplained = fit.unexplained;
}

void estimate_by_chain(const CountedGene& whole_gene, const LibraryBias& bias,
                       const ModelOptions& options, GeneEstimate& result) {
    const CountedGene gene = on_exons_only(whole_gene, whole_gene.counts, bias.long_reads);
    std::vector<Event> events;
    if (options.events) events = find_events(gene.graph);
    ModelFit fit;
    if (gene.counts.total_weight() > 0) {
        fit = options.model == Model::paper
                  ? fit_paper_chain(gene.graph, gene.counts, events, resampling_for(gene, options))
                  : fit_junction_chain(Observations(gene.graph, gene.counts, bias), events,
                                       resampling_for(gene, options));
    }
    const Rows rows(gene, fit, {}, bias, options);
    result.sites = rows.sites(options.keep_replicates);
    result.events = rows.events(events, 0);
}

GeneEstimate estimate_from_counts(const CountedGene& gene, const LibraryBias& bias,
                                  const ModelOptions& options) {
    GeneEstimate result;
    if (options.model == Model::guided || options.isoforms || options.introns)
        estimate_by_paths(gene, bias, options, result);
    if (options.model != Model::guided) estimate_by_chain(gene, bias, options, result);
    return result;
}

}  // namespace

GeneEstimate estimate_gene(const CountedGene& gene, const LibraryBias& bias,
                           const ModelOptions& options) {
    const SpliceGraph& graph = gene.graph;
    if (is_too_complex(graph)) return too_complex_to_fit(graph, options);
    GeneEstimate result = estimate_from_counts(gene, bias, options);
    if (const std::optional<CountedGene> with_all = with_multimapped(gene)) {
        ModelOptions plain = options;
        plain.keep_replicates = false;
        allow_for(estimate_from_counts(*with_all, bias, plain), result);
    }
    return result;
}

}  // namespace mcsplicer
