#pragma once

#include "mcsplicer/discovery/discovery.hpp"
#include "mcsplicer/discovery/gene_outline.hpp"

namespace mcsplicer {

// Without a read to show it, two new junctions this near enclose one exon.
inline constexpr Position longest_unseen_exon = 300;
// A junction with too few fragments needs this many times the usual share of the depth.
inline constexpr double scant_share_factor = 3;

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
