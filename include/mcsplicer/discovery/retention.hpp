#pragma once

#include "mcsplicer/discovery/discovery.hpp"
#include "mcsplicer/discovery/gene_outline.hpp"

namespace mcsplicer {

// The introns of `genes[gene]` that no exon of it retains, but that are covered from end to end,
// clear of the depth in its other introns. Other genes' reads are no evidence.
std::vector<Interval> retained_introns(const std::vector<GeneOutline>& genes, std::size_t gene,
                                       const Evidence& evidence, const DiscoveryOptions& options);

}  // namespace mcsplicer
