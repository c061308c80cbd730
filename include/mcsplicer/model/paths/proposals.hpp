#pragma once

#include "mcsplicer/model/paths/path_set.hpp"
#include "mcsplicer/model/paths/prior.hpp"

namespace mcsplicer {

// The best set so far. It has no members at first in a gene without known paths.
struct CurrentFit {
    const GeneData& data;
    const PathPrior& prior;
    const std::vector<Candidate>& candidates;
    const Members& members;
    const Column& rates;  // of each row, from all of them
};

// A path worth trying, and a rough guess at what it adds to the log posterior.
struct Proposal {
    Path path;
    double gain = 0;
};

// Paths that would mend the fit of coverage and junction counts, with new starts and ends among
// them. Short reads only.
void propose_by_coverage(const CurrentFit& fit, std::vector<Proposal>& proposals);

// Paths through the fragments that the set explains worst.
void propose_by_fragments(const CurrentFit& fit, std::vector<Proposal>& proposals);

}  // namespace mcsplicer
