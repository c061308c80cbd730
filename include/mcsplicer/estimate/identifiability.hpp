#pragma once

#include <vector>

#include "mcsplicer/count/gene_counts.hpp"

namespace mcsplicer {

struct Identifiability {
    // For each transcript, the lowest of those that the reads cannot tell it from; else itself.
    std::vector<std::uint32_t> group;
    std::vector<bool> identified;
    // Changes in the transcripts' abundances that no read would show.
    std::vector<std::vector<double>> blind_directions;
};

// The rank test of MultiSplice (Huang et al. 2013), on the matrix of features by transcripts. The
// features are the segments, the junctions, and each combination that a fragment was seen to span.
Identifiability identify_transcripts(const SpliceGraph& graph, const GeneCounts& counts);

}  // namespace mcsplicer
