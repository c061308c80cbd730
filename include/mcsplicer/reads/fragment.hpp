#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <vector>

#include "mcsplicer/core/interval.hpp"
#include "mcsplicer/core/sequence_index.hpp"
#include "mcsplicer/core/strand.hpp"
#include "mcsplicer/reads/read_options.hpp"

namespace mcsplicer {

struct Mate {
    std::int32_t start = 0;  // from the locus's origin
    std::int32_t end = 0;
    std::uint32_t chain = 0;  // its introns, in LocusReads::chains; 0 has none

    friend auto operator<=>(const Mate&, const Mate&) = default;
};

// A pair, or a read that counts alone.
struct Fragment {
    Mate left;
    Mate right;  // the same as `left` for a lone read
    float weight = 1;
    bool paired = false;
    bool left_reversed = false;
    bool read1_reversed = false;
    Strand tagged = Strand::unknown;
    float gc = 0.5;  // of the bases that were read

    [[nodiscard]] Strand strand(Strandedness library) const {
        if (library == Strandedness::unstranded) return Strand::unknown;
        return read1_reversed == (library == Strandedness::reverse) ? Strand::plus : Strand::minus;
    }
};

struct LocusReads {
    std::size_t locus = 0;
    Position origin = 0;
    SequenceIndex<Interval> chains;
    std::vector<Fragment> fragments;
    std::map<Interval, double> slipped;  // the reads at a junction that do not show it exactly
    // Reads with several alignments, at the weight that `fragments` lacks. Null if there are none.
    std::shared_ptr<LocusReads> multimapped;

    [[nodiscard]] Interval span(const Mate& mate) const {
        return {origin + mate.start, origin + mate.end};
    }
    [[nodiscard]] std::span<const Interval> introns(const Mate& mate) const {
        return chains[mate.chain];
    }
};

// Calls `visit` with each aligned stretch between the introns.
template <typename Visit>
void for_each_block(Interval span, std::span<const Interval> introns, Visit visit) {
    Position start = span.start;
    for (const Interval& intron : introns) {
        visit(Interval{start, intron.start});
        start = intron.end;
    }
    visit(Interval{start, span.end});
}

}  // namespace mcsplicer
