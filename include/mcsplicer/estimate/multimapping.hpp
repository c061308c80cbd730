#pragma once

#include "mcsplicer/estimate/estimate.hpp"

namespace mcsplicer {

// The gene as it would be if all its reads with several alignments were its own. Empty if they are
// too few to matter.
std::optional<CountedGene> with_multimapped(const CountedGene& gene);

// Flags each row that the other reading moves far, and widens its interval to take in both.
void allow_for(const GeneEstimate& other, GeneEstimate& estimate);

}  // namespace mcsplicer
