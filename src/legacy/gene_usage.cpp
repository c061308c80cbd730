#include "mcsplicer/legacy/gene_usage.hpp"

#include <set>

#include "mcsplicer/core/hash.hpp"
#include "mcsplicer/estimate/estimate.hpp"
#include "mcsplicer/model/paper/paper_model.hpp"

namespace mcsplicer::legacy {
namespace {

// A gene's subexons from 5' to 3', which are the segments of its graph.
class GeneSubexons {
public:
    GeneSubexons(const RefinedAnnotation& annotation, const RefinedGene& gene)
        : minus_(annotation.tracks[gene.track].strand == Strand::minus) {
        std::map<Interval, NodeId> in_order;
        for (const auto& [name, ids] : gene.transcripts) {
            for (const NodeId id : ids) {
                const Interval span = annotation.subexons.at(id).span;
                in_order[minus_ ? Interval{-span.end, -span.start} : span] = id;
            }
        }
        for (const auto& [span, id] : in_order) {
            Subexon subexon = annotation.subexons.at(id);
            subexon.span = span;
            segment_of_[id] = static_cast<SegmentId>(ids_.size());
            ids_.push_back(id);
            subexons_.push_back(subexon);
        }
    }

    [[nodiscard]] std::size_t size() const { return ids_.size(); }
    [[nodiscard]] bool opens(SegmentId s) const {
        return subexons_[s].exon_starts || !touches_previous(s);
    }
    [[nodiscard]] bool closes(SegmentId s) const {
        // Every cut must be one or the other, whatever the file says.
        return subexons_[s].exon_ends || !touches_previous(s + 1) || !opens(s + 1);
    }
    [[nodiscard]] bool touch(SegmentId from, SegmentId to) const {
        return from + 1 == to && touches_previous(to);
    }
    [[nodiscard]] SiteUsage site(SegmentId s, bool five_prime) const {
        const Position base = five_prime ? subexons_[s].span.start : subexons_[s].span.end - 1;
        return {ids_[s], minus_ ? -base : base + 1, {}};
    }

    // Empty if the read leaves the gene.
    [[nodiscard]] std::vector<SegmentId> route(const Signature& signature) const {
        std::vector<SegmentId> segments;
        for (const NodeId id : signature) {
            const auto found = segment_of_.find(id);
            if (found == segment_of_.end()) return {};
            segments.push_back(found->second);
        }
        std::ranges::sort(segments);
        return segments;
    }

    // Notes a read's junctions. False if the chain cannot take one of them.
    bool admit(Route route) {
        std::vector<std::pair<SegmentId, SegmentId>> seen;
        for (std::size_t i = 1; i < route.size(); ++i) {
            if (touch(route[i - 1], route[i])) continue;
            if (!closes(route[i - 1]) || !opens(route[i])) return false;
            seen.emplace_back(route[i - 1], route[i]);
        }
        junctions_.insert(seen.begin(), seen.end());
        return true;
    }

    // The chain joins any exon end to any later start, so the true transcripts do not matter. These
    // made-up ones give the graph every start and end, and every junction that a read takes.
    [[nodiscard]] SpliceGraph graph() const {
        Gene gene{.strand = Strand::plus};
        for (SegmentId s = 0; s < size(); ++s) {
            if (opens(s)) gene.transcripts.push_back({"", {exon_from(s)}});
            if (closes(s)) gene.transcripts.push_back({"", {exon_up_to(s)}});
        }
        for (const auto& [from, to] : junctions_) {
            gene.transcripts.push_back({"", {exon_up_to(from), exon_from(to)}, true});
        }
        return SpliceGraph(gene);
    }

    [[nodiscard]] const std::vector<NodeId>& ids() const { return ids_; }

private:
    [[nodiscard]] bool touches_previous(SegmentId s) const {
        return s > 0 && s < size() && subexons_[s - 1].span.end == subexons_[s].span.start;
    }
    [[nodiscard]] Interval exon_from(SegmentId first) const {
        SegmentId last = first;
        while (touches_previous(last + 1)) ++last;
        return hull(subexons_[first].span, subexons_[last].span);
    }
    [[nodiscard]] Interval exon_up_to(SegmentId last) const {
        SegmentId first = last;
        while (touches_previous(first)) --first;
        return hull(subexons_[first].span, subexons_[last].span);
    }

    bool minus_;
    std::vector<NodeId> ids_;
    std::vector<Subexon> subexons_;  // oriented
    std::map<NodeId, SegmentId> segment_of_;
    std::set<std::pair<SegmentId, SegmentId>> junctions_;
};

// The segments at whose edges a read shows a molecule that has the choice: one that is in an
// intron before an exon start, or in the exon before its end.
struct SeenChoices {
    explicit SeenChoices(std::size_t segments) : at_start(segments), at_end(segments) {}

    void add(const GeneSubexons& subexons, Route route) {
        for (std::size_t i = 0; i < route.size(); ++i) {
            at_end[route[i]] = true;
            if (i == 0 || subexons.touch(route[i - 1], route[i])) continue;
            for (SegmentId s = route[i - 1] + 1; s <= route[i]; ++s) at_start[s] = true;
        }
    }

    std::vector<bool> at_start;
    std::vector<bool> at_end;
};

void add_pattern(GeneCounts& counts, const std::vector<std::vector<SegmentId>>& routes,
                 double weight) {
    const bool pair = routes.size() == 2;
    counts.patterns.push_back({pair ? ReadKind::pair : ReadKind::sense, weight});
    counts.first_signatures.add_row(routes[0]);
    counts.second_signatures.add_row(pair ? Route(routes[1]) : Route());
    counts.edges_seen.end_row();
    counts.placements.push({.weight = static_cast<float>(weight)});
    counts.placements.end_row();
}

}  // namespace

GeneFitter::GeneFitter(const RefinedAnnotation& annotation, const SignatureCounts& counts)
    : annotation_(annotation) {
    for (const auto& row : counts) {
        if (row.second.weighted == 0) continue;
        for (const Signature* mate : {&row.first.first, &row.first.second}) {
            if (!mate->empty()) rows_by_start_.emplace(mate->front(), rows_.size());
        }
        rows_.push_back(&row);
    }
}

GeneUsage GeneFitter::fit(const RefinedGene& gene, int bootstraps, std::uint64_t seed) const {
    GeneSubexons subexons(annotation_, gene);
    std::set<std::size_t> rows;
    for (const NodeId id : subexons.ids()) {
        for (auto [at, end] = rows_by_start_.equal_range(id); at != end; ++at) {
            rows.insert(at->second);
        }
    }

    GeneUsage usage;
    GeneCounts counts;
    SeenChoices seen(subexons.size());
    for (const std::size_t row : rows) {
        const auto& [mates, count] = *rows_[row];
        std::vector<std::vector<SegmentId>> routes;
        for (const Signature* mate : {&mates.first, &mates.second}) {
            std::vector<SegmentId> route = subexons.route(*mate);
            if (route.empty()) continue;
            if (!subexons.admit(route)) {
                usage.impossible += count.weighted;
                continue;
            }
            usage.reads += count.weighted;
            seen.add(subexons, route);
            routes.push_back(std::move(route));
        }
        if (!routes.empty()) add_pattern(counts, routes, count.weighted);
    }

    const SpliceGraph graph = subexons.graph();
    ModelFit fit;
    if (usage.reads > 0 && subexons.size() > 1) {
        fit = fit_paper_chain(graph, counts, {}, {bootstraps, hash_bytes(gene.id, seed)});
    }
    usage.converged = fit.converged;
    const auto estimated = [&](SegmentId s, SiteType type) {
        SiteUsage site = subexons.site(s, type == SiteType::start);
        site.steps.assign(static_cast<std::size_t>(bootstraps) + 1, unknown);
        if (fit.ratios.empty()) return site;
        const std::size_t quantity = graph.site(s, type);
        const Ratio<double> ratio = fit.ratios[quantity];
        const bool shown = type == SiteType::start ? seen.at_start[s] : seen.at_end[s];
        if (!shown && ratio.whole * usage.reads < 1) return site;
        site.steps[0] = ratio.part / ratio.whole;
        for (std::size_t r = 0; r + 1 < site.steps.size(); ++r) {
            site.steps[r + 1] = fit.replicates[r / Batch::width][quantity][r % Batch::width];
        }
        return site;
    };
    for (SegmentId s = 0; s < subexons.size(); ++s) {
        if (subexons.opens(s)) usage.starts.push_back(estimated(s, SiteType::start));
        if (subexons.closes(s) && s + 1 < subexons.size()) {
            usage.ends.push_back(estimated(s, SiteType::end));
        }
    }
    return usage;
}

}  // namespace mcsplicer::legacy
