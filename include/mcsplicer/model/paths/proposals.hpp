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

// Two members that trade their tails, which no fragment may notice but the prior does.
struct Recombination {
    std::size_t greater = 0;  // among the members
    std::size_t lesser = 0;
    std::array<Path, 2> paths;
    double gain = 0;
};

// The likeliest few.
std::vector<Recombination> propose_recombinations(const CurrentFit& fit);

// Every member, cut off where the coverage stops; a member that lies beyond is left empty. No move
// of one member finds this, because the others still promise reads there.
struct Trimming {
    std::vector<Path> paths;
    double gain = 0;  // in likelihood
};

std::optional<Trimming> propose_trimming(const CurrentFit& fit, bool at_5p);

}  // namespace mcsplicer
