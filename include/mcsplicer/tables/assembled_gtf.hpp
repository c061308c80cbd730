#pragma once

#include "mcsplicer/estimate/assembly.hpp"

namespace mcsplicer {

// A transcript as `assemble` writes it.
struct NamedTranscript {
    Transcript transcript;
    double confidence = 0;
    char class_code = 'u';
};

struct NamedGene {
    Gene gene;  // without its transcripts
    std::vector<NamedTranscript> transcripts;
};

struct TranscriptChoice {
    double min_confidence = 0.4;
    bool keep_annotation = false;
};

// An annotated gene stays one, and a sketched one may be several or none. `neighbours` are the
// genes of its locus.
std::vector<NamedGene> name_transcripts(const Gene& gene, std::vector<AssembledTranscript> found,
                                        std::span<const Gene> neighbours,
                                        const TranscriptChoice& choice);

// Genes that overlap can each find one new transcript. The one that is surer of it keeps it.
void drop_repeated_ids(std::vector<std::vector<NamedGene>>& genes);

// Of one contig, in order of their starts.
std::string assembled_gtf(std::span<const NamedGene* const> genes);

}  // namespace mcsplicer
