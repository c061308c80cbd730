#pragma once

#include <set>

#include "mcsplicer/discovery/evidence.hpp"
#include "mcsplicer/discovery/gene_outline.hpp"

namespace mcsplicer {

// The exons of a short made-up transcript for each new junction and retained intron. Where a
// junction ends in an intron, the coverage tells whether it lengthens an exon, pairs with another
// new junction around a new exon, or leads to a new first or last exon.
std::vector<std::vector<Interval>> make_carriers(const GeneOutline& gene,
                                                 const std::set<Interval>& junctions,
                                                 const std::set<Interval>& retained,
                                                 const Evidence& evidence);

}  // namespace mcsplicer
