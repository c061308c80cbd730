#pragma once

#include "mcsplicer/model/paths/gene_data.hpp"
#include "mcsplicer/model/paths/path_set.hpp"

namespace mcsplicer {

struct FittedSet {
    PathSet set;
    std::vector<float> covariance;  // of the logarithms of the amounts
    double weight = 0;              // they add up to 1
};

// The sets of paths that have nearly all of the posterior.
struct PathPosterior {
    std::vector<Candidate> candidates;
    std::vector<FittedSet> sets;  // the best first; none if no path explains anything
    bool converged = true;
};

enum class Breadth : std::uint8_t {
    one_path,  // only the path that is best alone
    usual,
    wide,  // the neighbours of every rival, for a fit whose paths matter more than their sum
};

// Climbs to the best set, with paths that the reads propose, and then visits its rivals, the
// likeliest first. Nothing is drawn at random, and no name counts.
PathPosterior search_paths(const GeneData& data, std::span<const CohortPath> cohort_paths,
                           Breadth breadth = Breadth::usual);

// A set's weight beside the best's, which falls to 0 without a step at the edge of the search.
double rival_weight(double log_posterior, double best);

}  // namespace mcsplicer
