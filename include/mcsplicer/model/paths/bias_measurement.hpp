#pragma once

#include "mcsplicer/library/bias.hpp"
#include "mcsplicer/library/bias_evidence.hpp"

namespace mcsplicer {

// Fits a gene under the bias so far. Many paths can mimic any fall in coverage, so the first
// fits are of `one_path`, from the genes that it nearly explains.
BiasEvidence measure_bias(const CountedGene& gene, const LibraryBias& bias, bool one_path);

}  // namespace mcsplicer
