#include "mcsplicer/annotation/gtf_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "mcsplicer/annotation/attributes.hpp"
#include "mcsplicer/annotation/marks.hpp"
#include "mcsplicer/core/text.hpp"

namespace mcsplicer {
namespace {

// Other readers take `;` for an attribute's end and `=` for a sign of GFF3, even inside quotes.
bool breaks_gtf(char c) {
    return static_cast<unsigned char>(c) < ' ' || c == '"' || c == ';' || c == '=' || c == '\\';
}

void append_text(std::string& out, std::string_view text, bool escape) {
    for (const char c : text) {
        if (escape && (breaks_gtf(c) || c == '%' || c == '#')) {
            out += fmt::format("%{:02X}", static_cast<unsigned char>(c));
        } else {
            out += c;
        }
    }
}

void append_attribute(std::string& column, std::string_view key, std::string_view value,
                      bool escape) {
    column.append(column.empty() ? "" : " ").append(key).append(" \"");
    append_text(column, value, escape);
    column += "\";";
}

std::string attribute_column(const Gene& gene, const Transcript& transcript, bool escape) {
    std::string column;
    append_attribute(column, "gene_id", gene.id, escape);
    append_attribute(column, "transcript_id", transcript.id, escape);
    if (!gene.name.empty()) append_attribute(column, "gene_name", gene.name, escape);
    if (transcript.carrier) append_attribute(column, carrier_key, "1", false);
    if (escape) append_attribute(column, escaped_key, "1", false);
    return column;
}

}  // namespace

void append_transcript(std::string& out, const Gene& gene, const Transcript& transcript,
                       std::string_view source, std::string_view extras) {
    const bool like_comment = gene.contig.starts_with('#');
    const bool escape =
        like_comment || std::ranges::any_of(gene.id + gene.name + transcript.id, breaks_gtf);
    const std::string attributes = attribute_column(gene, transcript, escape);
    const auto append_line = [&](std::string_view type, Interval span, std::string_view ending) {
        append_text(out, gene.contig,
                    like_comment || (escape && percent_decoded(gene.contig) != gene.contig));
        out += '\t';
        out.append(source) += '\t';
        out.append(type) += '\t';
        append_integer(out, span.start + 1);
        out += '\t';
        append_integer(out, span.end);
        out.append("\t.\t") += symbol(gene.strand);
        out.append("\t.\t").append(attributes).append(ending) += '\n';
    };
    const std::string aliases =
        gene.contig_aliases.empty()
            ? ""
            : fmt::format(" {} \"{}\";", contig_aliases_key, gene.contig_aliases);
    append_line("transcript", transcript.span(), aliases + std::string(extras));
    for (const Interval exon : transcript.exons) append_line("exon", exon, "");
}

std::string_view source_of(const Transcript& transcript) {
    if (transcript.carrier) return carrier_source;
    return transcript.assembled ? assembled_source : "mcsplicer";
}

void append_gtf(std::string& out, const Gene& gene) {
    for (const Transcript& transcript : gene.transcripts)
        append_transcript(out, gene, transcript, source_of(transcript));
    for (std::size_t p = 0; p < gene.paths.size(); ++p) {
        const std::string id =
            fmt::format("{}.path{}_{}{}{}", gene.id, gene.span().start + 1, p + 1,
                        path_confidence_mark, std::lround(100 * gene.paths[p].confidence));
        append_transcript(out, gene, {id, gene.paths[p].exons}, path_source);
    }
}

}  // namespace mcsplicer
