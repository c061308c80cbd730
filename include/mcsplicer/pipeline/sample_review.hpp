#pragma once

#include "mcsplicer/pipeline/sample_counts.hpp"

namespace mcsplicer {

// Logs what was found in a sample, and returns the warnings among that. Throws DataError if its
// reads are all on contigs without genes.
std::vector<std::string> review_sample(const Cohort& cohort, const Sample& sample,
                                       const CountedSample& counted);

// For these genes, by name.
std::string too_complex_warning(const std::vector<std::string>& genes);

}  // namespace mcsplicer
