#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "mcsplicer/annotation/gene.hpp"
#include "mcsplicer/core/ragged.hpp"

namespace mcsplicer {

using SegmentId = std::uint32_t;
using EdgeId = std::uint32_t;
// Segments from 5' to 3', each joined to the next by an edge: a read's signature, or a molecule.
using Route = std::span<const SegmentId>;

inline constexpr std::uint32_t no_id = UINT32_MAX;

struct Segment {
    Interval span;        // oriented
    bool starts = false;  // whether a molecule may start here
    bool ends = false;
    bool exonic = true;  // false for an intron or a flank
};

// A junction, or a step between segments that touch.
struct Edge {
    SegmentId from = 0;
    SegmentId to = 0;
    bool junction = false;
    bool exonic = true;  // false for a step that no transcript takes

    friend auto operator<=>(const Edge&, const Edge&) = default;
};

enum class SiteType : std::uint8_t { donor, acceptor, start, end };

inline std::string_view name_of(SiteType type) {
    constexpr std::array<std::string_view, 4> names = {"donor", "acceptor", "start", "end"};
    return names[static_cast<std::size_t>(type)];
}

struct Site {
    SegmentId segment = 0;
    SiteType type = SiteType::donor;
    bool annotated = false;

    [[nodiscard]] bool is_splice_site() const {
        return type == SiteType::donor || type == SiteType::acceptor;
    }
    // Whether it is at its segment's 5' edge.
    [[nodiscard]] bool opens() const {
        return type == SiteType::acceptor || type == SiteType::start;
    }
};

// A gene's exonic segments and the edges between them, from 5' to 3'. A minus-strand gene is
// turned around here, by negating its coordinates, so that no later stage meets a strand.
//
//   transcripts   =====-----====----=====
//                 =======-----------=====
//   segments      [ 0 ][1]  [ 2]    [ 3 ]      edges 0-1 (a step), 0-2, 1-3, 2-3
//
// The graph of the whole gene also has a segment for each stretch between those, and for each
// flank, with a step to both neighbours. Its sites are the same.
class SpliceGraph {
public:
    // Far enough for a longer first or last exon; every base costs time.
    static constexpr Position flank_length = 6000;

    explicit SpliceGraph(const Gene& gene);
    // The whole gene, with flanks that stay within `land`.
    SpliceGraph(const Gene& gene, Interval land);
    // Without its introns and flanks. `ids` gets each segment's new id, or no_id.
    [[nodiscard]] SpliceGraph exons_only(std::vector<SegmentId>& ids) const;

    [[nodiscard]] const std::vector<Segment>& segments() const { return segments_; }
    // In order of `from`, then `to`.
    [[nodiscard]] const std::vector<Edge>& edges() const { return edges_; }
    // From 5' to 3'. Transcript starts and ends are among them.
    [[nodiscard]] const std::vector<Site>& sites() const { return sites_; }
    // The gene's transcripts in their own order, without the carriers.
    [[nodiscard]] const Ragged<SegmentId>& transcripts() const { return transcripts_; }

    [[nodiscard]] std::span<const Edge> edges_from(SegmentId segment) const {
        return {edges_.data() + first_edge_[segment], edges_.data() + first_edge_[segment + 1]};
    }
    [[nodiscard]] EdgeId id_of(const Edge& edge) const {
        return static_cast<EdgeId>(&edge - edges_.data());
    }
    // These give no_id where there is none.
    [[nodiscard]] EdgeId edge(SegmentId from, SegmentId to) const {
        // Most routes take the first or the second, so that choice is made without a branch.
        EdgeId id = first_edge_[from];
        const EdgeId end = first_edge_[from + 1];
        if (id < end) id += edges_[id].to < to ? 1 : 0;
        while (id < end && edges_[id].to < to) ++id;
        return id < end && edges_[id].to == to ? id : no_id;
    }
    [[nodiscard]] SegmentId segment_at(Position oriented_base) const {
        const SegmentId s = segment_from(oriented_base);
        return s < segments_.size() && segments_[s].span.start <= oriented_base ? s : no_id;
    }
    [[nodiscard]] std::uint32_t site(SegmentId segment, SiteType type) const {
        return site_ids_[segment][static_cast<std::size_t>(type)];
    }

    // The first segment that ends after the base; past the last if none does.
    [[nodiscard]] SegmentId segment_from(Position oriented_base) const {
        return static_cast<SegmentId>(first_ending_after(segments_, oriented_base));
    }
    [[nodiscard]] Position length(Route route) const;
    [[nodiscard]] bool has_splice_sites() const;
    // Genomic, from its first exon to its last.
    [[nodiscard]] Interval exonic_span() const;
    // Whether a route leaves one segment for another by a junction.
    [[nodiscard]] bool splices(SegmentId from, SegmentId to) const {
        return segments_[from].span.end < segments_[to].span.start;
    }
    // The route's longest stretch that takes only exonic segments and edges; it may be empty.
    [[nodiscard]] Route exonic_part(Route route) const;

    // Genomic to oriented coordinates, and back.
    [[nodiscard]] Interval turned(Interval interval) const {
        return minus_ ? Interval{-interval.end, -interval.start} : interval;
    }
    [[nodiscard]] bool is_turned() const { return minus_; }
    // The 1-based genomic position of a segment's 5' or 3' base.
    [[nodiscard]] Position position(SegmentId segment, bool five_prime) const;

private:
    void cut_segments(const Gene& gene);
    [[nodiscard]] std::vector<SegmentId> route_of(const Transcript& transcript) const;
    void mark_site(SegmentId segment, SiteType type, bool annotated);
    void index_edges();
    void renumber(const std::vector<SegmentId>& ids, std::vector<Segment> segments);
    void close_loose_ends();
    void number_sites();

    bool minus_;
    std::vector<Segment> segments_;
    std::vector<Edge> edges_;
    std::vector<std::uint32_t> first_edge_;
    std::vector<Site> sites_;
    std::vector<std::array<std::uint32_t, 4>> site_ids_;
    Ragged<SegmentId> transcripts_;
};

// Whether `part` is a stretch of `whole`.
bool runs_through(Route whole, Route part);

}  // namespace mcsplicer
