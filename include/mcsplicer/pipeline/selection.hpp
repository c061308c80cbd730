#pragma once

#include "mcsplicer/reads/locus.hpp"

namespace mcsplicer {

struct Region {
    std::string contig;  // as the annotation spells it
    Interval span;
};

// `chr`, `chr:a`, `chr:a-` or `chr:a-b`, 1-based and closed; the numbers may have commas. Throws
// UsageError for other text, and DataError for a contig that the annotation lacks.
Region parse_region(const std::string& text, const std::vector<std::string>& contigs,
                    const ContigAliases& aliases = {});

// The genes that --gene and --region name: all of them when neither is given.
struct Selection {
    std::vector<bool> genes;
    std::vector<bool> loci;
    bool everything = true;
};

// Throws DataError for a name or region without a gene, and suggests similar names.
Selection select_genes(const std::vector<Gene>& genes, const LocusMap& map,
                       const std::vector<std::string>& names,
                       const std::vector<std::string>& regions);

}  // namespace mcsplicer
