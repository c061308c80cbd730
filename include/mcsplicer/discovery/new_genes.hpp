#pragma once

#include "mcsplicer/discovery/discovery.hpp"

namespace mcsplicer {

// The genes that a contig's reads show apart from the annotated ones, as carriers alone. A gene is
// a run of exons that junctions join, or a stretch of deep coverage far from any. Genes that touch
// come out as one, which the model's paths then tell apart.
std::vector<Gene> sketch_genes(const std::string& contig, const Evidence& evidence,
                               std::span<const Gene> annotated, const DiscoveryOptions& options);

}  // namespace mcsplicer
