#pragma once

#include "mcsplicer/discovery/discovery.hpp"
#include "mcsplicer/discovery/gene_outline.hpp"

namespace mcsplicer {

// Without a read to show it, two new junctions this near enclose one exon.
inline constexpr Position longest_unseen_exon = 300;
// Whether it has too few fragments or samples, or fragments that may all be copies of one.
bool is_scant(const JunctionEvidence& junction, const DiscoveryOptions& options,
              int min_samples = 1);

// Its fragments, with those that may be copies of one counted as one.
double molecules_of(const JunctionEvidence& junction, const Evidence& evidence,
                    const DiscoveryOptions& options);

// Whether it is enough of the depth. Unless it is scant, it needs `factor` times the usual share.
bool has_share(const JunctionEvidence& junction, bool scant, double factor, double depth,
               const Evidence& evidence, const DiscoveryOptions& options);

// Whether its length, its overhangs and its slips are those of a real junction.
bool is_well_aligned(Interval intron, const JunctionEvidence& junction,
                     const DiscoveryOptions& options);
// In the exon on the side where that is higher.
double depth_beside(Interval intron, const Coverage& coverage);
// Each sample's long reads gather on a junction of their own; the best supported stands for all.
void drop_near_copies(std::set<Interval>& junctions, const Evidence& evidence);

// The junctions that pass the thresholds, each with the gene or genes that it fits best.
std::vector<std::vector<Interval>> new_junctions(const std::vector<GeneOutline>& genes,
                                                 const Evidence& evidence,
                                                 const DiscoveryOptions& options, int min_samples);

}  // namespace mcsplicer
