#include "mcsplicer/reads/locus.hpp"

#include <fmt/format.h>

#include "mcsplicer/core/error.hpp"

namespace mcsplicer {
namespace {

// Widens each locus's span to its territory. Neighbours share the gap between them.
void add_margins(std::span<Locus> loci) {
    Position gap_before = 2 * locus_margin;
    for (std::size_t i = 0; i < loci.size(); ++i) {
        const Interval span = loci[i].territory;
        const Position gap =
            i + 1 < loci.size() ? loci[i + 1].territory.start - span.end : 2 * locus_margin;
        const auto widened = [&](Position margin, Position sharers) {
            return Interval{
                std::max<Position>(0, span.start - std::min(margin, gap_before / sharers)),
                span.end + std::min(margin, gap / sharers)};
        };
        loci[i].territory = widened(locus_margin, 1);
        loci[i].near = widened(near_genes, 2);
        gap_before = gap;
    }
}

}  // namespace

LocusMap map_loci(const std::vector<Gene>& genes) {
    LocusMap map{.contig_aliases = contig_aliases_of(genes)};
    for (const Gene& gene : genes) {
        const Interval span = gene.span();
        const bool new_contig = map.contigs.empty() || map.contigs.back() != gene.contig;
        if (new_contig) {
            map.contigs.push_back(gene.contig);
            map.first_locus.push_back(map.loci.size());
        }
        if (new_contig || span.start >= map.loci.back().territory.end) {
            map.loci.push_back({{&gene, 0}, span});
        }
        Locus& locus = map.loci.back();
        locus.genes = {locus.genes.data(), locus.genes.size() + 1};
        locus.territory = hull(locus.territory, span);
        if (locus.territory.length() > max_locus_length) {
            throw DataError(fmt::format(
                "gene {} and those that overlap it span more than {} bases of {}; check the "
                "annotation's coordinates",
                gene.id, max_locus_length, gene.contig));
        }
    }
    map.first_locus.push_back(map.loci.size());
    for (std::size_t contig = 0; contig < map.contigs.size(); ++contig) {
        const std::size_t first = map.first_locus[contig];
        add_margins(std::span(map.loci).subspan(first, map.first_locus[contig + 1] - first));
    }
    return map;
}

}  // namespace mcsplicer
