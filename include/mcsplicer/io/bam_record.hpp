#pragma once

#include <cstdint>
#include <span>

#include "mcsplicer/io/alignment_file.hpp"

struct bam1_t;

namespace mcsplicer {

// Fills `alignment` from htslib's record, whose name it then points into.
void unpack(const bam1_t& record, Alignment& alignment, ShortGaps gaps = ShortGaps::close);

// The same from a BAM file's own bytes, which spares a copy of the bases. Returns the record's
// size, or 0 to leave it to htslib: it runs to the end of `bytes`, is malformed, or has its CIGAR
// in a tag.
std::size_t unpack_in_place(std::span<const std::uint8_t> bytes, int contigs, Alignment& alignment,
                            ShortGaps gaps = ShortGaps::close);

}  // namespace mcsplicer
