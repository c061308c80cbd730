#pragma once

#include "mcsplicer/io/alignment_file.hpp"
#include "mcsplicer/reads/fragment.hpp"
#include "mcsplicer/reads/locus.hpp"
#include "mcsplicer/reads/mate_table.hpp"

namespace mcsplicer {

// Joins one locus's records into fragments.
class FragmentCollector {
public:
    FragmentCollector(const Locus& locus, std::size_t index);

    // Records come in order of position. Mates join only within one lane.
    void add(const Alignment& record, std::size_t lane, float weight = 1);

    // Reads whose mate never came count alone.
    LocusReads finish();

private:
    // Leaves out the reads that still wait.
    void compact_settled(Position reached);

    const Locus* locus_;
    LocusReads reads_;
    std::size_t compact_at_;
    MateTable waiting_;
};

}  // namespace mcsplicer
