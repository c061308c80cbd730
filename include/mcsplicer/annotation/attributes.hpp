#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace mcsplicer {

inline constexpr std::string_view carrier_key = "mcsplicer_carrier";
inline constexpr std::string_view carrier_source = "mcsplicer_reads";
// GTF has no escapes of its own. This key says that a line's values have GFF3's (%22).
inline constexpr std::string_view escaped_key = "mcsplicer_escaped";
inline constexpr std::string_view contig_aliases_key = "mcsplicer_contig_aliases";

// Undoes GFF3's escapes.
std::string percent_decoded(std::string_view text);

// The keys that can give a gene its name, the best first.
enum class NameKey : std::uint8_t { gene_name, ref_gene_name, gene_symbol, name, gene, none };

// The tags that mark a gene's reference transcript, the best first.
enum class ReferenceTag : std::uint8_t { mane_select, canonical, none };

// What matters of a line's ninth column, as UTF-8 and without escapes.
struct Attributes {
    bool gff3 = false;
    bool escaped = false;  // the line uses GFF3's escapes
    bool ascii = true;     // of the ids and names, as they were written
    bool carrier = false;
    std::string_view gene_id;
    std::string_view transcript_id;
    std::string_view id;
    std::string_view name;  // `Name`, which is a gene's only on the gene's own line
    std::string_view gene_name;
    NameKey gene_name_key = NameKey::none;
    ReferenceTag reference_tag = ReferenceTag::none;  // only from a parser that reads tags
    // For the contig's other names.
    std::string_view contig_aliases;
    std::string_view alias;
    std::string_view chromosome;
    std::string_view genome;
};

// Tells GTF from GFF3 line by line, since real files mix them. Results last until the next parse.
class AttributeParser {
public:
    // Tags come late in a line, so reading them takes longer.
    explicit AttributeParser(bool read_tags = false) : read_tags_(read_tags) {}

    // False if a quote is left open.
    bool parse(std::string_view column);

    [[nodiscard]] const Attributes& attributes() const { return found_; }
    [[nodiscard]] const std::vector<std::string_view>& parents() const { return parents_; }

private:
    void take(std::string_view key, std::string_view value);
    std::string_view without_spreadsheet_quotes(std::string_view column);
    void decode_values();

    bool read_tags_;
    Attributes found_;
    std::vector<std::string_view> parents_;
    std::deque<std::string> rewritten_;  // the rare values that are not views of the line
};

}  // namespace mcsplicer
