#pragma once

#include "mcsplicer/count/gene_counts.hpp"
#include "mcsplicer/model/chain/chain.hpp"
#include "mcsplicer/model/paper/paper_em.hpp"
#include "mcsplicer/model/quantities.hpp"

namespace mcsplicer {

// The paper's two-state chain. Each mate is a read of its own, but a pair is redrawn as one.
// Usage is p or q. Uses only the patterns' signatures and weights.
ModelFit fit_paper_chain(const SpliceGraph& graph, const GeneCounts& counts,
                         const std::vector<Event>& events, Resampling resampling);

// The same model as a graph for the engine, with a draw for each signature. Segment i's states
// are nodes 2i + 1 (out) and 2i + 2 (in).
Chain as_chain(const paper::Gene& gene);
ChainParameters as_link_weights(const paper::Gene& gene, const Chain& chain,
                                const paper::Parameters& theta);

}  // namespace mcsplicer
