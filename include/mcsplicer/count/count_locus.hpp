#pragma once

#include "mcsplicer/count/gene_counts.hpp"
#include "mcsplicer/reads/library.hpp"

namespace mcsplicer {

// `extensions` has one for each of the locus's genes.
LocusCounts count_locus(const LocusReads& reads, const Locus& locus, const Library& library,
                        const std::vector<Extension>& extensions);

}  // namespace mcsplicer
