#pragma once

#include "mcsplicer/pipeline/cohort.hpp"

namespace mcsplicer {

// Adds the genes that the cohort's annotation lacks to it, as carriers alone, and then sets the
// cohort's extensions, from one pass over each sample. The annotation may be empty.
void find_genes_and_sites(Cohort& cohort);

}  // namespace mcsplicer
