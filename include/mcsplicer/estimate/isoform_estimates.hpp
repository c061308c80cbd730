#pragma once

#include "mcsplicer/estimate/estimate.hpp"
#include "mcsplicer/model/paths/guided_model.hpp"

namespace mcsplicer {

// A row for each of the graph's transcripts.
std::vector<IsoformEstimate> estimate_isoforms(const CountedGene& gene, const GuidedFit& fit,
                                               const LibraryBias& bias,
                                               const ModelOptions& options);

}  // namespace mcsplicer
