#pragma once

#include "mcsplicer/model/paths/found_paths.hpp"

namespace mcsplicer {

// All of a gene's paths with one intron chain, or, of one exon, that overlap.
struct AssembledTranscript {
    std::vector<Interval> exons;  // of the most abundant
    double confidence = 0;
    double abundance = 0;
    const Transcript* annotated = nullptr;  // the one that it is
};

std::vector<AssembledTranscript> assemble_transcripts(const Gene& gene,
                                                      std::vector<FoundPath> paths,
                                                      const LibraryBias& bias);

// Adds those that another kind of read gave.
void add_transcripts(std::vector<AssembledTranscript> more,
                     std::vector<AssembledTranscript>& transcripts);

// Whether two are one transcript.
bool are_one_transcript(const std::vector<Interval>& one, const std::vector<Interval>& other);

// Splits a sketched gene's transcripts into genes: those that share exons, but not by way of a
// faint one that runs from one gene into the next. In each the most abundant is first.
std::vector<std::vector<AssembledTranscript>> split_into_genes(
    std::vector<AssembledTranscript> transcripts);

}  // namespace mcsplicer
