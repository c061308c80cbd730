#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "mcsplicer/core/interval.hpp"
#include "mcsplicer/core/strand.hpp"

namespace mcsplicer {

struct Transcript {
    std::string id;
    std::vector<Interval> exons;  // ascending; none overlap or touch
    // A carrier is made up to hold a junction or retained intron found in the reads. It is no
    // isoform, and its sites do not count as annotated. In a GTF it has `mcsplicer_carrier "1"`.
    bool carrier = false;
    // `assemble` found it in the reads. It is an isoform, but its sites do not count as annotated.
    bool assembled = false;

    [[nodiscard]] Interval span() const { return {exons.front().start, exons.back().end}; }
    friend bool operator==(const Transcript&, const Transcript&) = default;
};

// A kind of molecule that a cohort's reads showed. It adds nothing to the gene's graph.
struct CohortPath {
    std::vector<Interval> exons;
    double confidence = 0;  // the chance that it is expressed, in whole hundredths

    friend auto operator<=>(const CohortPath&, const CohortPath&) = default;
};

// The transcripts of one id on one contig, strand and locus.
struct Gene {
    std::string id;
    std::string name;  // empty where the annotation gives none
    std::string contig;
    Strand strand = Strand::unknown;
    std::vector<Transcript> transcripts;  // by id, the carriers last
    std::vector<CohortPath> paths;        // from `discover`, in order
    std::string contig_aliases;           // its contig's other names, with commas

    [[nodiscard]] Interval span() const {
        Interval whole = transcripts.front().span();
        for (const Transcript& transcript : transcripts) whole = hull(whole, transcript.span());
        return whole;
    }
    // Whether more than the reads speaks for it.
    [[nodiscard]] bool is_annotated() const {
        return std::ranges::any_of(transcripts,
                                   [](const Transcript& t) { return !t.carrier && !t.assembled; });
    }
    friend bool operator==(const Gene&, const Gene&) = default;
};

}  // namespace mcsplicer
