#include "mcsplicer/annotation/attributes.hpp"

#include <algorithm>
#include <charconv>
#include <optional>

#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/encoding.hpp"

namespace mcsplicer {
namespace {

bool is_gap(char c) {
    return c == ' ' || c == '\t';
}

template <typename Predicate>
std::string_view take_while(std::string_view& text, Predicate wanted) {
    std::size_t size = 0;
    while (size < text.size() && wanted(text[size])) ++size;
    const std::string_view taken(text.data(), size);
    text.remove_prefix(size);
    return taken;
}

std::string_view take_until(std::string_view& text, char separator) {
    const std::string_view taken = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(taken.size() + 1, text.size()));
    return taken;
}

// Nothing if a quote is left open. In GFF3 a quote is an ordinary character, unless two enclose
// the whole value.
std::optional<std::string_view> take_value(std::string_view& text, bool gff3) {
    take_while(text, is_gap);
    if (text.starts_with('"')) {
        // A quote inside a value, as in "5" end", is followed by neither a gap nor a semicolon.
        std::size_t close = text.find('"', 1);
        while (close < text.size() - 1 && text[close + 1] != ';' &&
               (gff3 || !is_gap(text[close + 1]) || text[close - 1] == '\\')) {
            if (gff3) return trimmed(take_until(text, ';'));
            close = text.find('"', close + 1);
        }
        if (close != std::string_view::npos) {
            const std::string_view value = text.substr(1, close - 1);
            text.remove_prefix(close + 1);
            return value;
        }
        if (!gff3) return std::nullopt;
    }
    const std::string_view value = take_until(text, ';');
    return trimmed(gff3 ? value : value.substr(0, value.find(" #")));
}

NameKey name_key(std::string_view key) {
    if (key == "gene_name") return NameKey::gene_name;
    if (key == "ref_gene_name") return NameKey::ref_gene_name;
    if (key == "gene_symbol") return NameKey::gene_symbol;
    return key == "gene" ? NameKey::gene : NameKey::none;
}

ReferenceTag reference_tag(std::string_view tag) {
    if (tag == "MANE_Select" || tag == "MANE Select") return ReferenceTag::mane_select;
    const bool canonical = tag == "Ensembl_canonical" || tag == "RefSeq Select";
    return canonical ? ReferenceTag::canonical : ReferenceTag::none;
}

}  // namespace

std::string percent_decoded(std::string_view text) {
    std::string result;
    for (std::size_t i = 0; i < text.size(); ++i) {
        unsigned char byte = 0;
        const char* digits = text.data() + i + 1;
        const bool escape = text[i] == '%' && i + 2 < text.size() &&
                            std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
        result += escape ? static_cast<char>(byte) : text[i];
        if (escape) i += 2;
    }
    return result;
}

bool AttributeParser::parse(std::string_view column) {
    found_ = {};
    parents_.clear();
    if (!rewritten_.empty()) rewritten_.clear();
    std::string_view rest = column.starts_with('"') ? without_spreadsheet_quotes(column) : column;
    bool may_stop_early = !read_tags_;
    for (bool first = true;; first = false) {
        take_while(rest, [](char c) { return c == ';' || is_gap(c); });
        if (rest.empty() || rest.front() == '#') break;
        const std::string_view key =
            take_while(rest, [](char c) { return c != '=' && c != '"' && c != ';' && !is_gap(c); });
        take_while(rest, is_gap);
        const bool equals = rest.starts_with('=');
        if (equals) rest.remove_prefix(1);
        if (first) found_.gff3 = found_.escaped = equals;
        const auto value = take_value(rest, found_.gff3);
        if (!value) return false;
        take(key, *value);
        // Most of a GENCODE line comes after the last attribute that matters.
        if (may_stop_early && !found_.gff3 && found_.gene_name_key == NameKey::gene_name &&
            !found_.gene_id.empty() && !found_.transcript_id.empty()) {
            if (rest.find("mcsplicer_") == std::string_view::npos) break;
            may_stop_early = false;
        }
    }
    decode_values();
    return true;
}

void AttributeParser::take(std::string_view key, std::string_view value) {
    const auto keep_first = [value](std::string_view& field) {
        if (field.empty()) field = value;
    };
    if (value.empty()) return;
    if (key == "gene_id" || key == "geneID") {
        keep_first(found_.gene_id);
    } else if (key == "transcript_id" || key == "transcriptId") {
        keep_first(found_.transcript_id);
    } else if (key == "ID") {
        keep_first(found_.id);
    } else if (key == "Name") {
        keep_first(found_.name);
    } else if (key == "Parent") {
        while (!value.empty()) {
            const std::string_view parent = trimmed(take_until(value, ','));
            if (!parent.empty()) parents_.push_back(parent);
        }
    } else if (read_tags_ && key == "tag") {
        while (!value.empty()) {
            const std::string tag = percent_decoded(trimmed(take_until(value, ',')));
            found_.reference_tag = std::min(found_.reference_tag, reference_tag(tag));
        }
    } else if (key == carrier_key) {
        found_.carrier = value == "1";
    } else if (key == escaped_key) {
        found_.escaped |= value == "1";
    } else if (key == contig_aliases_key) {
        keep_first(found_.contig_aliases);
    } else if (key == "Alias") {
        keep_first(found_.alias);
    } else if (key == "chromosome") {
        keep_first(found_.chromosome);
    } else if (key == "genome") {
        keep_first(found_.genome);
    } else if (const NameKey kind = name_key(key); kind < found_.gene_name_key) {
        found_.gene_name = value;
        found_.gene_name_key = kind;
    }
}

// A spreadsheet saves the column as "gene_id ""a"";".
std::string_view AttributeParser::without_spreadsheet_quotes(std::string_view column) {
    column = trimmed(column);
    if (column.size() < 2 || !column.ends_with('"')) return column;
    std::string& plain = rewritten_.emplace_back();
    for (std::size_t i = 1; i + 1 < column.size(); ++i) {
        plain += column[i];
        if (column[i] == '"' && column[i + 1] == '"') ++i;
    }
    return plain;
}

void AttributeParser::decode_values() {
    const auto decode = [this](std::string_view& value) {
        if (found_.escaped && value.find('%') != std::string_view::npos) {
            value = rewritten_.emplace_back(percent_decoded(value));
        }
        if (is_ascii(value)) return;
        found_.ascii = false;
        value = rewritten_.emplace_back(as_utf8(value));
    };
    for (std::string_view* value :
         {&found_.gene_id, &found_.transcript_id, &found_.id, &found_.name, &found_.gene_name}) {
        decode(*value);
    }
    for (std::string_view& parent : parents_) decode(parent);
}

}  // namespace mcsplicer
