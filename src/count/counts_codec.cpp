#include "mcsplicer/count/counts_codec.hpp"

#include "mcsplicer/count/cell_grid.hpp"

namespace mcsplicer {
namespace {

void require(bool holds) {
    if (!holds) throw MalformedBytes();
}

// Ascending ids, as their number and the steps between them.
void pack_ids(std::span<const std::uint32_t> ids, Packer& out) {
    out.natural(ids.size());
    std::uint32_t next = 0;
    for (const std::uint32_t id : ids) {
        out.natural(id - next);
        next = id + 1;
    }
}

std::span<const std::uint32_t> unpack_ids(Unpacker& in, std::size_t limit,
                                          Ragged<std::uint32_t>& rows) {
    std::uint64_t next = 0;
    for (std::size_t left = in.count(); left > 0; --left) {
        next += in.below(limit - next);
        rows.push(static_cast<std::uint32_t>(next++));
    }
    rows.end_row();
    return rows[rows.size() - 1];
}

Route unpack_signature(Unpacker& in, const SpliceGraph& graph, Ragged<SegmentId>& rows) {
    const Route route = unpack_ids(in, graph.segments().size(), rows);
    for (std::size_t i = 1; i < route.size(); ++i)
        require(graph.edge(route[i - 1], route[i]) != no_id);
    return route;
}

void pack_extension(const Extension& extension, Packer& out) {
    out.natural(static_cast<std::uint64_t>(extension.strand));
    out.natural(extension.carriers.size());
    for (const std::vector<Interval>& exons : extension.carriers) {
        out.natural(exons.size());
        Position reached = 0;
        for (const Interval& exon : exons) {
            out.natural(static_cast<std::uint64_t>(exon.start - reached));
            out.natural(static_cast<std::uint64_t>(exon.length()));
            reached = exon.end;
        }
    }
}

Extension unpack_extension(Unpacker& in, const Locus& locus) {
    Extension extension;
    extension.strand = static_cast<Strand>(in.below(3));
    extension.carriers.resize(in.count());
    const auto limit = static_cast<std::uint64_t>(locus.territory.end + 1);
    for (std::vector<Interval>& exons : extension.carriers) {
        Position reached = 0;
        for (std::size_t left = in.count(); left > 0; --left) {
            const Position start = reached + static_cast<Position>(in.below(limit));
            const Interval exon{start, start + static_cast<Position>(in.below(limit))};
            require(exon.length() > 0 && locus.territory.contains(exon) &&
                    (exons.empty() || start > reached));
            exons.push_back(exon);
            reached = exon.end;
        }
        require(!exons.empty());
    }
    return extension;
}

void pack_counts(const SpliceGraph& graph, const GeneCounts& counts, Packer& out) {
    const CellGrid cells(graph);
    out.real(counts.background);
    for (const SiteTally& site : counts.sites) {
        out.real(site.spliced);
        out.real(site.passed);
    }
    out.natural(counts.patterns.size());
    for (std::size_t p = 0; p < counts.patterns.size(); ++p) {
        const Route first = counts.first_signatures[p];
        const Route second = counts.second_signatures[p];
        out.natural(static_cast<std::uint64_t>(counts.patterns[p].kind));
        out.real(counts.patterns[p].fragments);
        for (const auto ids : {first, second, counts.edges_seen[p]}) pack_ids(ids, out);
        out.natural(counts.placements[p].size());
        if (counts.placements[p].empty()) continue;
        Placement previous{cells.first(first.front()), cells.first(last_segment(first, second))};
        for (const Placement& placement : counts.placements[p]) {
            out.natural(placement.first_cell - previous.first_cell);
            out.integer(std::int64_t{placement.last_cell} - previous.last_cell);
            out.real(placement.weight);
            out.natural(placement.gc);
            previous = placement;
        }
    }
}

void unpack_counts(Unpacker& in, const SpliceGraph& graph, bool has_gc, GeneCounts& counts) {
    const CellGrid cells(graph);
    counts.sites.resize(graph.sites().size());
    counts.background = in.real();
    for (SiteTally& site : counts.sites) site = {in.real(), in.real()};
    for (std::size_t patterns = in.count(); patterns > 0; --patterns) {
        counts.patterns.push_back({static_cast<ReadKind>(in.below(read_kinds)), in.real()});
        const Route first = unpack_signature(in, graph, counts.first_signatures);
        const Route second = unpack_signature(in, graph, counts.second_signatures);
        unpack_ids(in, graph.edges().size(), counts.edges_seen);
        std::size_t left = in.count();
        require(first.empty() ? left == 0 && second.empty()
                              : second.empty() || first.front() <= second.front());
        require(first.empty() || second.empty() != (counts.patterns.back().kind == ReadKind::pair));
        if (left > 0) {
            const SegmentId last = last_segment(first, second);
            Placement placement{cells.first(first.front()), cells.first(last)};
            for (; left > 0; --left) {
                placement.first_cell += static_cast<std::uint32_t>(
                    in.below(cells.first(first.front() + 1) - placement.first_cell));
                placement.last_cell += static_cast<std::uint32_t>(in.integer());
                placement.weight = static_cast<float>(in.real());
                if (has_gc) placement.gc = static_cast<std::uint8_t>(in.below(101));
                require(placement.weight > 0 && cells.first(last) <= placement.last_cell &&
                        placement.last_cell < cells.first(last + 1));
                counts.placements.push(placement);
            }
        }
        counts.placements.end_row();
    }
}

template <typename UnpackGene>
LocusCounts unpack_locus(std::string_view bytes, const LocusMap& map, UnpackGene unpack_gene) {
    Unpacker in(bytes);
    LocusCounts counts;
    counts.locus = in.below(map.loci.size());
    counts.fragments = {in.real(), in.real(), in.real(), in.real()};
    const Locus& locus = map.loci[counts.locus];
    counts.genes.reserve(locus.genes.size());
    for (const Gene& annotated : locus.genes) {
        const bool selected = in.flag();
        counts.genes.push_back(unpack_gene(in, annotated, unpack_extension(in, locus), locus));
        counts.genes.back().selected = selected;
    }
    require(in.done());
    return counts;
}

}  // namespace

std::string encode_locus(const LocusCounts& counts) {
    Packer out;
    out.natural(counts.locus);
    const FragmentTally& tally = counts.fragments;
    for (const double value :
         {tally.total, tally.in_exons, tally.spliced, tally.spliced_as_annotated})
        out.real(value);
    for (const CountedGene& gene : counts.genes) {
        out.natural(gene.selected ? 1 : 0);
        pack_extension(gene.extension, out);
        pack_counts(gene.graph, gene.counts, out);
        out.natural(gene.multimapped ? 1 : 0);
        if (gene.multimapped) pack_counts(gene.graph, *gene.multimapped, out);
    }
    return std::string(out.bytes());
}

std::size_t encoded_locus_index(std::string_view bytes, const LocusMap& map) {
    return Unpacker(bytes).below(map.loci.size());
}

LocusCounts decode_locus(std::string_view bytes, const LocusMap& map) {
    return unpack_locus(
        bytes, map,
        [](Unpacker& in, const Gene& annotated, const Extension& extension, const Locus& locus) {
            CountedGene gene(annotated, extension, locus.territory);
            unpack_counts(in, gene.graph, true, gene.counts);
            if (in.flag()) unpack_counts(in, gene.graph, true, gene.multimapped.emplace());
            return gene;
        });
}

LocusCounts decode_locus_v1(std::string_view bytes, const LocusMap& map,
                            const Annotation& annotation) {
    return unpack_locus(
        bytes, map,
        [&](Unpacker& in, const Gene& annotated, const Extension& extension, const Locus&) {
            CountedGene gene(annotated, extension,
                             SpliceGraph(extended(annotation.as_written(annotated), extension)));
            unpack_counts(in, gene.graph, false, gene.counts);
            return gene;
        });
}

}  // namespace mcsplicer
