#pragma once

#include "mcsplicer/core/worker_pool.hpp"
#include "mcsplicer/library/bias.hpp"
#include "mcsplicer/reads/library.hpp"

namespace mcsplicer {

// Fits the genes and re-estimates the bias from the fits, a few times over. With few genes it
// stays near even coverage, because one gene's shape says little about the library.
LibraryBias learn_bias(const std::vector<LocusCounts>& head, const Library& library,
                       WorkerPool& pool);

}  // namespace mcsplicer
