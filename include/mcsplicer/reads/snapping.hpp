#pragma once

#include "mcsplicer/reads/fragment.hpp"
#include "mcsplicer/reads/locus.hpp"

namespace mcsplicer {

// How far a long read's junction may be from the splice site that it stands for.
inline constexpr Position snap_distance = 15;

// Two sites nearer than this cannot be told from one with sequencing errors.
inline constexpr Position least_site_distance = 3;

// Moves each junction of long reads to the nearest known one, or failing that each of its ends to
// the nearest known site; new junctions gather on the commonest one near them. A junction that
// several reads show exactly is no slip, and stays.
void snap_junctions(LocusReads& reads, std::span<const Gene> genes);

}  // namespace mcsplicer
