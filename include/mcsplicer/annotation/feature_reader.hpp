#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "mcsplicer/annotation/attributes.hpp"
#include "mcsplicer/annotation/feature_types.hpp"
#include "mcsplicer/core/interval.hpp"
#include "mcsplicer/core/strand.hpp"
#include "mcsplicer/io/line_reader.hpp"

namespace mcsplicer {

inline constexpr Position max_coordinate = Position{1} << 40U;

struct Feature {
    std::string_view contig;
    std::string_view source;
    FeatureKind kind = FeatureKind::other;
    Interval span;  // for exons, their parts and codons
    Strand strand = Strand::unknown;
    std::string_view type;   // the third column, or the term that it stands for
    std::string_view phase;  // the eighth

    [[nodiscard]] bool exonic() const { return kind <= FeatureKind::codon; }
};

// The lines of a GTF or GFF3 file that bear on genes. Throws DataError for a malformed one.
class FeatureReader {
public:
    explicit FeatureReader(const std::string& path, bool read_tags = false)
        : lines_(path), parser_(read_tags) {}

    // False at the end. The accessors' results last until the next call.
    bool next();

    [[nodiscard]] const Feature& feature() const { return feature_; }
    [[nodiscard]] const Attributes& attributes() const { return parser_.attributes(); }
    [[nodiscard]] const std::vector<std::string_view>& parents() const { return parser_.parents(); }
    // The other names that this line gives its contig, with commas.
    [[nodiscard]] std::string_view contig_aliases() const;

private:
    bool holds_no_feature(std::string_view line);
    bool parse(std::string_view line);
    [[nodiscard]] Interval parse_span(std::string_view start, std::string_view end) const;
    [[nodiscard]] Strand parse_strand(std::string_view column) const;

    LineReader lines_;
    AttributeParser parser_;
    Feature feature_;
    std::string decoded_contig_;
    bool seen_feature_ = false;
    bool in_fasta_ = false;
};

}  // namespace mcsplicer
