#pragma once

#include "mcsplicer/model/paths/found_paths.hpp"
#include "mcsplicer/pipeline/cohort.hpp"

namespace mcsplicer {

// When to log what each sample is like.
enum class Review : std::uint8_t { now, later };

// Counts every sample into `cohort.stored`. Throws DataError if their sites differ.
void store_all_counts(Cohort& cohort, Review review);

// Sets `cohort.paths` from a fit of each stored gene to the sum of the samples, short and long
// reads apart, under a bias that is learnt from that sum. `visit` sees each fit, on any thread.
using PathsVisitor = std::function<void(const CountedGene& pooled, const LibraryBias& bias,
                                        const std::vector<FoundPath>& paths)>;
void find_paths_together(Cohort& cohort, const PathsVisitor& visit = {});

// Gives several samples one set of sites, and one set of paths unless the annotation has one.
void share_sites_and_paths(Cohort& cohort);

}  // namespace mcsplicer
