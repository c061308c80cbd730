#pragma once

#include "mcsplicer/discovery/evidence.hpp"
#include "mcsplicer/sequence/genome.hpp"

namespace mcsplicer {

// Tells a library's strandedness without an annotation, from the strands of its reads' junctions.
class StrandSurvey {
public:
    // The genome, if there is one, speaks for the reads that have no tag.
    void add(const LocusReads& reads, const Genome* genome, std::string_view contig);

    [[nodiscard]] std::size_t fragments() const { return spliced_; }
    // Empty if no junction's strand is known.
    [[nodiscard]] std::optional<Strandedness> strandedness() const;

private:
    std::size_t spliced_ = 0;
    double known_ = 0;
    double sense_ = 0;
};

// Gives each junction its motif's strand, and drops those without a motif that few reads show.
// Throws DataError if most lack one, as in another build.
void judge_by_motifs(Evidence& evidence, const Genome& genome, const std::string& contig);

}  // namespace mcsplicer
