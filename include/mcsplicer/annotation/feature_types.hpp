#pragma once

#include <cstdint>
#include <string_view>

namespace mcsplicer {

enum class FeatureKind : std::uint8_t {
    exon,
    exon_part,  // CDS, UTR or coding_exon
    codon,
    gene,
    protein,
    other,  // may be a transcript: those go by too many types to list
    operon,
    ignored
};

// The term that a Sequence Ontology accession stands for, if it bears on genes. Else `type` itself.
std::string_view feature_term(std::string_view type);

FeatureKind feature_kind(std::string_view term);

}  // namespace mcsplicer
