#include "mcsplicer/annotation/feature_types.hpp"

#include <array>
#include <utility>

namespace mcsplicer {

std::string_view feature_term(std::string_view type) {
    if (!type.starts_with("SO:")) return type;
    static constexpr std::array<std::pair<std::string_view, std::string_view>, 27> terms = {{
        {"SO:0000001", "region"},
        {"SO:0000004", "interior_coding_exon"},
        {"SO:0000104", "polypeptide"},
        {"SO:0000147", "exon"},
        {"SO:0000178", "operon"},
        {"SO:0000188", "intron"},
        {"SO:0000195", "coding_exon"},
        {"SO:0000198", "noncoding_exon"},
        {"SO:0000200", "five_prime_coding_exon"},
        {"SO:0000201", "interior_exon"},
        {"SO:0000202", "three_prime_coding_exon"},
        {"SO:0000203", "UTR"},
        {"SO:0000204", "five_prime_UTR"},
        {"SO:0000205", "three_prime_UTR"},
        {"SO:0000316", "CDS"},
        {"SO:0000318", "start_codon"},
        {"SO:0000319", "stop_codon"},
        {"SO:0000336", "pseudogene"},
        {"SO:0000340", "chromosome"},
        {"SO:0000444", "three_prime_noncoding_exon"},
        {"SO:0000445", "five_prime_noncoding_exon"},
        {"SO:0000507", "pseudogenic_exon"},
        {"SO:0000704", "gene"},
        {"SO:0001217", "protein_coding_gene"},
        {"SO:0001263", "ncRNA_gene"},
        {"SO:0005845", "exon_of_single_exon_gene"},
        {"SO:0005855", "gene_group"},
    }};
    for (const auto& [accession, term] : terms) {
        if (type == accession) return term;
    }
    return type;
}

FeatureKind feature_kind(std::string_view term) {
    if (term == "exon") return FeatureKind::exon;
    if (term == "CDS") return FeatureKind::exon_part;
    std::array<char, 48> lower{};
    const std::string_view type(lower.data(), term.copy(lower.data(), lower.size()));
    for (std::size_t i = 0; i < type.size(); ++i) {
        if (lower[i] >= 'A' && lower[i] <= 'Z') lower[i] = static_cast<char>(lower[i] - 'A' + 'a');
    }
    if (type == "exon" || type == "pseudogenic_exon" || type == "interior_exon" ||
        type == "exon_of_single_exon_gene" || type.ends_with("noncoding_exon")) {
        return FeatureKind::exon;
    }
    if (type.ends_with("coding_exon")) return FeatureKind::exon_part;
    if (type == "cds" || type.ends_with("utr") || type == "utr5" || type == "utr3") {
        return FeatureKind::exon_part;
    }
    if (type == "start_codon" || type == "stop_codon") return FeatureKind::codon;
    if (type == "gene" || type == "pseudogene" ||
        (type.ends_with("_gene") && type != "mrna_te_gene")) {
        return FeatureKind::gene;
    }
    if (type == "protein" || type == "polypeptide") return FeatureKind::protein;
    if (type == "operon" || type == "gene_group") return FeatureKind::operon;
    // These never have exons, and FlyBase and RefSeq list them by the million.
    for (const std::string_view ending :
         {"intron", "match", "match_part", "_site", "junction", "oligonucleotide", "orthologous_to",
          "repeat_region", "biological_region", "enhancer", "silencer"}) {
        if (type.ends_with(ending)) return FeatureKind::ignored;
    }
    return FeatureKind::other;
}

}  // namespace mcsplicer
