#pragma once

#include "mcsplicer/annotation/annotation.hpp"
#include "mcsplicer/count/gene_counts.hpp"

namespace mcsplicer {

// One locus of a counts file; docs/formats.md has the layout.
std::string encode_locus(const LocusCounts& counts);

// Both throw MalformedBytes, also for counts that do not fit the locus's genes.
std::size_t encoded_locus_index(std::string_view bytes, const LocusMap& map);
LocusCounts decode_locus(std::string_view bytes, const LocusMap& map);
// Version 1 counted only the exons, and took short gaps for introns.
LocusCounts decode_locus_v1(std::string_view bytes, const LocusMap& map,
                            const Annotation& annotation);

}  // namespace mcsplicer
