#pragma once

#include <span>
#include <string>
#include <vector>

#include "mcsplicer/annotation/contig_names.hpp"

namespace mcsplicer {

// How far outside its genes a locus looks for new exons, and how far a read is near them.
inline constexpr Position locus_margin = 200'000;
inline constexpr Position near_genes = 10'000;
inline constexpr Position max_locus_length = Position{1} << 30U;

// A run of overlapping genes, the unit that is read, counted and freed together.
//
//   genes        =====            ========
//   territory  ...................
//                     .........................
//   near       .............|..................
struct Locus {
    std::span<const Gene> genes;
    Interval territory;  // as far as the next genes
    Interval near;       // no two overlap
};

struct LocusMap {
    std::vector<Locus> loci;
    std::vector<std::string> contigs;
    std::vector<std::size_t> first_locus;  // of each contig, and one past the last
    ContigAliases contig_aliases;
};

// `genes` are in an Annotation's order, and must outlive the map.
LocusMap map_loci(const std::vector<Gene>& genes);

}  // namespace mcsplicer
