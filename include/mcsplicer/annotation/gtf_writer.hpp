#pragma once

#include <string>

#include "mcsplicer/annotation/gene.hpp"

namespace mcsplicer {

// A transcript line, which ends with the `extras`, and its exon lines.
void append_transcript(std::string& out, const Gene& gene, const Transcript& transcript,
                       std::string_view source, std::string_view extras = "");
std::string_view source_of(const Transcript& transcript);

// Lines that read_annotation reads back as the same gene, provided that its transcripts' ids
// differ.
void append_gtf(std::string& out, const Gene& gene);

}  // namespace mcsplicer
