#pragma once

#include "mcsplicer/model/paths/found_paths.hpp"
#include "mcsplicer/pipeline/cohort.hpp"

namespace mcsplicer {

// Counts every sample into `cohort.stored`. Throws DataError if their sites differ.
void store_all_counts(Cohort& cohort);

// Fits each stored gene to the sum of the samples, short and long reads apart, under a profile that
// is learnt from that sum. `visit` is called on any thread, for a gene once with each kind of read.
using PathsVisitor = std::function<void(const CountedGene& pooled, const Profile& profile,
                                        std::vector<FoundPath> paths)>;
void find_paths_together(const Cohort& cohort, const PathsVisitor& visit);

// Sets `cohort.paths`, from the stored counts.
void keep_cohort_paths(Cohort& cohort);

// Gives several samples one set of sites, and one set of paths unless the annotation has one.
void share_sites_and_paths(Cohort& cohort);

}  // namespace mcsplicer
