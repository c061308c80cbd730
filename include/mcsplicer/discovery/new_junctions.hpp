#pragma once

#include "mcsplicer/discovery/discovery.hpp"
#include "mcsplicer/discovery/gene_outline.hpp"

namespace mcsplicer {

// Without a read to show it, two new junctions this near enclose one exon.
inline constexpr Position longest_unseen_exon = 300;

// The junctions that pass the thresholds, each with the gene or genes that it fits best.
std::vector<std::vector<Interval>> new_junctions(const std::vector<GeneOutline>& genes,
                                                 const Evidence& evidence,
                                                 const DiscoveryOptions& options, int min_samples);

}  // namespace mcsplicer
