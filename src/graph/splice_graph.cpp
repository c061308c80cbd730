#include "mcsplicer/graph/splice_graph.hpp"

namespace mcsplicer {
namespace {

// What a slot of `site_ids_` holds until the sites are numbered.
constexpr std::uint32_t site_is_new = 0;
constexpr std::uint32_t site_is_annotated = 1;

}  // namespace

SpliceGraph::SpliceGraph(const Gene& gene) : minus_(gene.strand == Strand::minus) {
    cut_segments(gene);
    site_ids_.assign(segments_.size(), {no_id, no_id, no_id, no_id});
    for (const Transcript& transcript : gene.transcripts) {
        const std::vector<SegmentId> route = route_of(transcript);
        const bool annotated = !transcript.carrier && !transcript.assembled;
        for (std::size_t i = 1; i < route.size(); ++i) {
            const Edge edge{route[i - 1], route[i],
                            segments_[route[i - 1]].span.end < segments_[route[i]].span.start};
            edges_.push_back(edge);
            if (!edge.junction) continue;
            mark_site(edge.from, SiteType::donor, annotated);
            mark_site(edge.to, SiteType::acceptor, annotated);
        }
        if (transcript.carrier) continue;
        mark_site(route.front(), SiteType::start, annotated);
        mark_site(route.back(), SiteType::end, annotated);
        transcripts_.add_row(route);
    }
    std::sort(edges_.begin(), edges_.end());
    edges_.erase(std::unique(edges_.begin(), edges_.end()), edges_.end());
    index_edges();
    close_loose_ends();
    number_sites();
}

SpliceGraph::SpliceGraph(const Gene& gene, Interval land) : SpliceGraph(gene) {
    land = turned(land);
    std::vector<Segment> whole;
    std::vector<SegmentId> ids;
    whole.reserve(2 * segments_.size() + 1);
    ids.reserve(segments_.size());
    Position reached = std::max(land.start, segments_.front().span.start - flank_length);
    const auto fill_to = [&](Position end) {
        if (reached < end) whole.push_back({.span = {reached, end}, .exonic = false});
    };
    for (const Segment& segment : segments_) {
        fill_to(segment.span.start);
        ids.push_back(static_cast<SegmentId>(whole.size()));
        whole.push_back(segment);
        reached = segment.span.end;
    }
    fill_to(std::min(land.end, reached + flank_length));
    renumber(ids, std::move(whole));

    std::vector<Edge> edges;
    edges.reserve(edges_.size() + segments_.size());
    for (SegmentId s = 0; s + 1 < segments_.size(); ++s) {
        const auto known = edges_from(s);
        if (known.empty() || known.front().junction) edges.push_back({s, s + 1, false, false});
        edges.insert(edges.end(), known.begin(), known.end());
    }
    edges_ = std::move(edges);
    index_edges();
}

SpliceGraph SpliceGraph::exons_only(std::vector<SegmentId>& ids) const {
    std::vector<Segment> exonic;
    ids.clear();
    for (const Segment& segment : segments_) {
        ids.push_back(segment.exonic ? static_cast<SegmentId>(exonic.size()) : no_id);
        if (segment.exonic) exonic.push_back(segment);
    }
    SpliceGraph graph = *this;
    std::erase_if(graph.edges_, [](const Edge& edge) { return !edge.exonic; });
    graph.renumber(ids, std::move(exonic));
    return graph;
}

void SpliceGraph::index_edges() {
    first_edge_.assign(segments_.size() + 1, 0);
    for (const Edge& edge : edges_) ++first_edge_[edge.from + 1];
    for (std::size_t i = 1; i < first_edge_.size(); ++i) first_edge_[i] += first_edge_[i - 1];
}

void SpliceGraph::renumber(const std::vector<SegmentId>& ids, std::vector<Segment> segments) {
    segments_ = std::move(segments);
    for (Edge& edge : edges_) edge = {ids[edge.from], ids[edge.to], edge.junction};
    index_edges();
    site_ids_.assign(segments_.size(), {no_id, no_id, no_id, no_id});
    for (std::uint32_t i = 0; i < sites_.size(); ++i) {
        sites_[i].segment = ids[sites_[i].segment];
        site_ids_[sites_[i].segment][static_cast<std::size_t>(sites_[i].type)] = i;
    }
    for (SegmentId& segment : transcripts_.items()) segment = ids[segment];
}

void SpliceGraph::cut_segments(const Gene& gene) {
    std::vector<std::pair<Position, int>> changes;
    for (const Transcript& transcript : gene.transcripts) {
        for (const Interval& exon : transcript.exons) {
            changes.emplace_back(turned(exon).start, 1);
            changes.emplace_back(turned(exon).end, -1);
        }
    }
    std::sort(changes.begin(), changes.end());
    int exons_open = 0;
    for (std::size_t i = 0; i + 1 < changes.size(); ++i) {
        exons_open += changes[i].second;
        if (exons_open > 0 && changes[i].first < changes[i + 1].first) {
            segments_.push_back({{changes[i].first, changes[i + 1].first}});
        }
    }
}

std::vector<SegmentId> SpliceGraph::route_of(const Transcript& transcript) const {
    std::vector<SegmentId> route;
    route.reserve(2 * transcript.exons.size());
    for (std::size_t i = 0; i < transcript.exons.size(); ++i) {
        const Interval exon =
            turned(transcript.exons[minus_ ? transcript.exons.size() - 1 - i : i]);
        for (SegmentId s = segment_from(exon.start);
             s < segments_.size() && segments_[s].span.end <= exon.end; ++s) {
            route.push_back(s);
        }
    }
    return route;
}

void SpliceGraph::mark_site(SegmentId segment, SiteType type, bool annotated) {
    std::uint32_t& slot = site_ids_[segment][static_cast<std::size_t>(type)];
    if (slot != site_is_annotated) slot = annotated ? site_is_annotated : site_is_new;
    if (type == SiteType::start) segments_[segment].starts = true;
    if (type == SiteType::end) segments_[segment].ends = true;
}

// A carrier's own ends mean nothing, unless they are those of a new first or last exon.
void SpliceGraph::close_loose_ends() {
    std::vector<bool> entered(segments_.size());
    for (const Edge& edge : edges_) entered[edge.to] = true;
    for (SegmentId s = 0; s < segments_.size(); ++s) {
        if (!entered[s]) mark_site(s, SiteType::start, false);
        if (edges_from(s).empty()) mark_site(s, SiteType::end, false);
    }
}

void SpliceGraph::number_sites() {
    for (SegmentId s = 0; s < segments_.size(); ++s) {
        for (const SiteType type :
             {SiteType::start, SiteType::acceptor, SiteType::donor, SiteType::end}) {
            std::uint32_t& slot = site_ids_[s][static_cast<std::size_t>(type)];
            if (slot == no_id) continue;
            sites_.push_back({s, type, slot == site_is_annotated});
            slot = static_cast<std::uint32_t>(sites_.size() - 1);
        }
    }
}

Position SpliceGraph::length(Route route) const {
    Position total = 0;
    for (const SegmentId segment : route) total += segments_[segment].span.length();
    return total;
}

bool SpliceGraph::has_splice_sites() const {
    return std::ranges::any_of(edges_, &Edge::junction);
}

Interval SpliceGraph::exonic_span() const {
    const Segment& first = segments_[segments_.front().exonic ? 0 : 1];
    const Segment& last = segments_[segments_.size() - (segments_.back().exonic ? 1 : 2)];
    return turned({first.span.start, last.span.end});
}

Route SpliceGraph::exonic_part(Route route) const {
    Route best;
    for (std::size_t first = 0, end = 1; first < route.size(); first = end++) {
        if (!segments_[route[first]].exonic) continue;
        while (end < route.size() && edges_[edge(route[end - 1], route[end])].exonic) ++end;
        const Route part = route.subspan(first, end - first);
        if (best.empty() || length(part) > length(best)) best = part;
    }
    return best;
}

Position SpliceGraph::position(SegmentId segment, bool five_prime) const {
    const Interval genomic = turned(segments_[segment].span);
    return five_prime != minus_ ? genomic.start + 1 : genomic.end;
}

bool runs_through(Route whole, Route part) {
    // Routes are too short for a binary search or memcmp to pay.
    std::uint32_t first = 0;
    for (const SegmentId segment : whole) first += segment < part.front() ? 1 : 0;
    if (first + part.size() > whole.size()) return false;
    SegmentId differences = 0;
    for (std::size_t i = 0; i < part.size(); ++i) differences |= whole[first + i] ^ part[i];
    return differences == 0;
}

}  // namespace mcsplicer
