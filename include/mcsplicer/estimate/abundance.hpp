#pragma once

#include "mcsplicer/library/bias.hpp"

namespace mcsplicer {

struct Abundance {
    double effective_length = 0;  // fragments for each unit of `molecules`; 1 for long reads
    double molecules = 0;
    double fragments = 0;
};

// Of each transcript, which must fit the gene's graph, in one sample. What other paths explain is
// left out.
std::vector<Abundance> estimate_abundance(const CountedGene& gene, const LibraryBias& bias,
                                          const std::vector<const Transcript*>& transcripts);

}  // namespace mcsplicer
