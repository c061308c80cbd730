#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "mcsplicer/sequence/branchpoints.hpp"
#include "mcsplicer/sequence/site_strength.hpp"

namespace mcsplicer {

// An allele as the bases that take the place of `span`, on the plus strand.
struct Substitution {
    Interval span;  // empty for an insertion
    std::string bases;
};

// Without the bases that both alleles start or end with.
Substitution substitution_of(Position start, std::string_view ref, std::string_view alt);

// What a site has in view: 70 bases of an acceptor's intron or 6 of a donor's, and 3 of exon.
Interval variant_window(SpliceSite site);

struct SiteChange {
    // Of the nearest changed base: 1 is the intron's nearest to the site, and -1 the exon's.
    Position distance = 0;
    double strength_change = 0;  // NaN with an N in view
    IntronTail ref;              // these two have no bases at a donor
    IntronTail alt;
};

// Nothing if the site's window reads as before. In a repeat an indel could be on either side of the
// boundary; the site is then taken where it is strongest, however the allele was written.
std::optional<SiteChange> change_at_site(const Genome& genome, const SiteStrength& strength,
                                         const GeneSite& at, const Substitution& allele);

}  // namespace mcsplicer
