#pragma once

#include <deque>
#include <optional>

#include "mcsplicer/reads/fragment.hpp"
#include "mcsplicer/reads/locus.hpp"

namespace mcsplicer {

// What kind of reads a sample has.
struct Library {
    Strandedness strandedness = Strandedness::unstranded;  // the one in use
    std::optional<Strandedness> detected;                  // absent with too few reads to tell
    double sense_share = 0.5;                              // of read 1
    double paired_share = 0;
    int read_length = 0;  // the median of the aligned bases; 0 without reads
    bool long_reads = false;
};

// From the fragments whose strand is known, and those of them whose read 1 is sense. Empty with too
// few.
std::optional<Strandedness> strandedness_from(double sense, double known);

Library detect_library(const std::deque<LocusReads>& head, const LocusMap& map,
                       std::optional<Strandedness> stated);

}  // namespace mcsplicer
