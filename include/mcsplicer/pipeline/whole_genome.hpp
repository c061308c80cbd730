#pragma once

#include "mcsplicer/pipeline/cohort.hpp"

namespace mcsplicer {

// Reads each sample from end to end, and adds the genes that the cohort's annotation lacks to it,
// as carriers alone. The annotation may be empty.
void add_new_genes(Cohort& cohort);

}  // namespace mcsplicer
