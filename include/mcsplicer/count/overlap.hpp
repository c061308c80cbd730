#pragma once

#include "mcsplicer/count/gene_counts.hpp"

namespace mcsplicer {

// A gene that could have made a group of fragments.
struct Claim {
    std::uint32_t group = 0;
    std::uint32_t gene = 0;
    bool exonic = true;  // else no gene has it in its exons, and each that it fits counts it whole
    double share = 1;
};

// Claims are in order of group, and claim i has signatures 2i and 2i + 1.
struct Claims {
    std::vector<Claim> claims;
    Ragged<SegmentId> signatures;
};

// Shares out the groups that several genes claim, by EM over those genes' transcripts.
void share_out(Claims& claims, const std::vector<double>& group_weights, const LocusCounts& locus,
               double fragment_length);

}  // namespace mcsplicer
