#include "mcsplicer/tables/abundance_rows.hpp"

#include <fmt/format.h>

#include "mcsplicer/core/text.hpp"

namespace mcsplicer {

std::vector<const Transcript*> transcripts_of(const std::vector<NamedGene>& genes) {
    std::vector<const Transcript*> transcripts;
    for (const NamedGene& gene : genes) {
        for (const NamedTranscript& one : gene.transcripts) transcripts.push_back(&one.transcript);
    }
    return transcripts;
}

std::string abundance_header() {
    return "sample\tgene_id\ttranscript_id\tlength\teffective_length\ttpm\tfragments\n";
}

std::string abundance_rows(std::string_view sample, const std::vector<NamedGene>& genes,
                           const std::vector<Abundance>& found) {
    std::string rows;
    auto abundance = found.begin();
    for (const NamedGene& gene : genes) {
        for (const NamedTranscript& one : gene.transcripts) {
            for (const std::string_view name :
                 {sample, std::string_view(gene.gene.id), std::string_view(one.transcript.id)}) {
                append_name(rows, name);
                rows += '\t';
            }
            Position length = 0;
            for (const Interval exon : one.transcript.exons) length += exon.length();
            rows += fmt::format("{}\t{:.1f}\t{}\t{:.2f}\n", length, abundance->effective_length,
                                abundance->molecules, abundance->fragments);
            ++abundance;
        }
    }
    return rows;
}

}  // namespace mcsplicer
