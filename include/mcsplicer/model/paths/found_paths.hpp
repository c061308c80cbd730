#pragma once

#include "mcsplicer/library/bias.hpp"

namespace mcsplicer {

// A path that a gene's reads may show.
struct FoundPath {
    std::vector<Interval> exons;  // genomic
    double presence = 0;          // the chance that it is expressed
    double chain_presence = 0;    // or any path with its junctions
    double abundance = 0;         // fragments per base; of long reads, reads
    double fragments = 0;
};

// In order of their exons.
std::vector<FoundPath> find_paths(const CountedGene& gene, const LibraryBias& bias);

// Those worth handing to each sample's fit.
std::vector<CohortPath> as_cohort_paths(const std::vector<FoundPath>& paths);

}  // namespace mcsplicer
