#pragma once

#include <array>
#include <map>
#include <optional>

#include "mcsplicer/core/packing.hpp"
#include "mcsplicer/discovery/coverage.hpp"
#include "mcsplicer/reads/fragment.hpp"
#include "mcsplicer/reads/locus.hpp"

namespace mcsplicer {

struct JunctionEvidence {
    double fragments = 0;
    double slipped = 0;                 // those of them, if long reads, that do not show it exactly
    std::array<double, 2> by_strand{};  // those known to be from plus, and from minus
    bool several_starts = false;
    Position left_overhang = 0;  // the longest on each side
    Position right_overhang = 0;
    int samples = 1;

    // Unknown unless the fragments that know clearly agree.
    [[nodiscard]] Strand strand() const;
};

// What a locus's reads say about splicing that the annotation lacks.
struct Evidence {
    // The junctions that no gene with a strand has.
    std::map<Interval, JunctionEvidence> junctions;
    // Of the reads that may be from each strand. An unstranded sample fills only the first.
    std::array<Coverage, 2> coverage;
    bool long_reads = false;

    [[nodiscard]] const Coverage& coverage_of(Strand strand) const {
        return coverage[strand == Strand::minus && !coverage[1].empty() ? 1 : 0];
    }

    // Pools another sample's evidence on the same locus.
    void add(const Evidence& other);
};

Evidence gather_evidence(const LocusReads& reads, const Locus& locus, Strandedness strandedness,
                         bool long_reads);

// Nearly what `gather_evidence` would give, from one sample's evidence on tiles: stretches of whole
// bins, each with the junctions that start in it. Nothing if the locus has no reads.
std::optional<Evidence> cut_evidence(std::span<const Evidence> tiles, const Locus& locus);

// For setting evidence aside within one run; not a stored format.
void write_evidence(const Evidence& evidence, Packer& out);
Evidence read_evidence(Unpacker& in, const Locus& locus);

}  // namespace mcsplicer
