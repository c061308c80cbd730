#include "mcsplicer/count/exonic_counts.hpp"

#include "mcsplicer/count/cell_grid.hpp"

namespace mcsplicer {

CountedGene on_exons_only(const CountedGene& gene, const GeneCounts& counts, bool long_reads) {
    std::vector<SegmentId> ids;
    CountedGene result(*gene.gene, gene.extension, gene.graph.exons_only(ids));
    const CellGrid whole_cells(gene.graph);
    const CellGrid cells(result.graph);
    const auto cell_in = [&](SegmentId segment, std::uint32_t cell) {
        const std::uint32_t first = whole_cells.first(segment);
        return std::clamp(cell, first, whole_cells.first(segment + 1) - 1) - first +
               cells.first(ids[segment]);
    };
    GeneCounts& kept = result.counts;
    kept.sites = counts.sites;
    kept.background = counts.background;
    kept.patterns = counts.patterns;
    for (std::size_t p = 0; p < counts.patterns.size(); ++p) {
        const Route first = gene.graph.exonic_part(counts.first_signatures[p]);
        const Route second = gene.graph.exonic_part(counts.second_signatures[p]);
        const bool whole = first.size() == counts.first_signatures[p].size() &&
                           second.size() == counts.second_signatures[p].size();
        if (!first.empty() && (whole || (long_reads && counts.second_signatures[p].empty()))) {
            for (const SegmentId segment : first) kept.first_signatures.push(ids[segment]);
            for (const SegmentId segment : second) kept.second_signatures.push(ids[segment]);
            for (Placement placement : counts.placements[p]) {
                placement.first_cell = cell_in(first.front(), placement.first_cell);
                placement.last_cell = cell_in(last_segment(first, second), placement.last_cell);
                kept.placements.push(placement);
            }
        }
        for (const EdgeId id : counts.edges_seen[p]) {
            const Edge& edge = gene.graph.edges()[id];
            if (edge.exonic) kept.edges_seen.push(result.graph.edge(ids[edge.from], ids[edge.to]));
        }
        kept.first_signatures.end_row();
        kept.second_signatures.end_row();
        kept.placements.end_row();
        kept.edges_seen.end_row();
    }
    return result;
}

}  // namespace mcsplicer
