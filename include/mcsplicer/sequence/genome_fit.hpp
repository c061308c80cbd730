#pragma once

#include <vector>

#include "mcsplicer/annotation/gene.hpp"
#include "mcsplicer/sequence/genome.hpp"

namespace mcsplicer {

// Throws DataError if most of the genes' introns lack a splicing motif in this genome, which is
// then another build. Warns of contigs that it lacks or that do not fit.
void check_genome_fits(const Genome& genome, const std::vector<Gene>& genes);

}  // namespace mcsplicer
