#pragma once

#include <string>
#include <vector>

#include "mcsplicer/annotation/attributes.hpp"
#include "mcsplicer/annotation/gene.hpp"

namespace mcsplicer {

// What the annotation says of a transcript besides its exons.
struct Coding {
    std::vector<Interval> cds;  // ascending, with the stop codon; empty if it does not code
    int phase = 0;              // the bases before the first whole codon
    ReferenceTag tag = ReferenceTag::none;

    [[nodiscard]] bool codes() const { return !cds.empty(); }
    [[nodiscard]] Interval span() const { return {cds.front().start, cds.back().end}; }
};

struct CodingAnnotation {
    std::vector<Gene> genes;                  // as read_annotation gives them
    std::vector<std::vector<Coding>> coding;  // by gene and transcript
    bool has_cds = false;
};

// Throws DataError as read_annotation does.
CodingAnnotation read_coding_annotation(const std::string& path);

}  // namespace mcsplicer
