#include "mcsplicer/annotation/feature_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/encoding.hpp"

namespace mcsplicer {
namespace {

std::string excerpt(std::string_view text) {
    constexpr std::size_t shown = 30;
    return fmt::format("'{}{}'", as_utf8(text.substr(0, shown)), text.size() > shown ? "..." : "");
}

// Why a line is not GTF or GFF3, if it looks like something else.
std::string_view foreign_format(std::string_view line) {
    const std::vector<std::string_view> columns = split(line, '\t');
    if (line.starts_with('>')) return "this is FASTA; give a GTF or GFF3 annotation";
    if (line.starts_with('@')) return "this is SAM or FASTQ; give a GTF or GFF3 annotation";
    if (line.starts_with('<')) return "this is HTML or XML, not GTF or GFF3; download it again";
    if (columns.size() >= 3 && parse_integer(columns[1]) && parse_integer(columns[2])) {
        return "this is BED; convert it to GTF, as with `gffread -T`";
    }
    if (columns.size() < 8 && std::ranges::count(line, ' ') + std::ssize(columns) >= 8) {
        return "has spaces where tabs belong; GTF and GFF3 have nine tab-separated columns";
    }
    return {};
}

// R writes 100000 as 1e+05, and pandas as 100000.0. The 1.23E+08 of a spreadsheet has been
// rounded, so it is not taken.
std::optional<Position> parse_coordinate(std::string_view text) {
    if (const auto whole = parse_integer(text)) return whole;
    if (text.ends_with(".0")) return parse_integer(text.substr(0, text.size() - 2));
    const auto real = text.find("e+") != std::string_view::npos ? parse_real(text) : std::nullopt;
    if (!real || *real != std::trunc(*real) || std::abs(*real) > 1e18) return std::nullopt;
    return static_cast<Position>(*real);
}

// No alignment file could name a contig that has a space or the like, so its escape stays.
bool is_plain_contig(std::string_view name) {
    return std::ranges::all_of(name, [](char c) { return c > ' ' && c <= '~' && c != '"'; });
}

}  // namespace

bool FeatureReader::next() {
    for (std::string_view line; lines_.next(line);) {
        if (!holds_no_feature(line) && parse(line)) return true;
    }
    return false;
}

bool FeatureReader::holds_no_feature(std::string_view line) {
    line = trimmed(line);
    if (line.starts_with("##FASTA") || (seen_feature_ && line.starts_with('>'))) in_fasta_ = true;
    if (line.empty() || line.starts_with('#') || line.starts_with("\"#")) return true;
    if (in_fasta_ || line.starts_with("track") || line.starts_with("browser")) {
        return std::ranges::count(line, '\t') < (in_fasta_ ? 1 : 7);
    }
    return false;
}

bool FeatureReader::parse(std::string_view line) {
    std::array<std::string_view, 8> columns;
    std::string_view rest = line;
    for (std::size_t i = 0; i < columns.size(); ++i) {
        const std::size_t tab = rest.find('\t');
        if (tab == std::string_view::npos && i + 1 < columns.size()) {
            if (const auto problem = foreign_format(line); !problem.empty()) lines_.fail(problem);
            lines_.fail(
                fmt::format("has {} of the nine tab-separated columns of GTF and GFF3; is "
                            "the file cut off, or of another kind?",
                            i + 1));
        }
        columns[i] = rest.substr(0, tab);
        rest.remove_prefix(std::min(columns[i].size() + 1, rest.size()));
        if (columns[i].starts_with(' ') || columns[i].ends_with(' ')) {
            columns[i] = trimmed(columns[i]);
        }
    }
    const auto [contig, source, type, start, end, score, strand, phase] = columns;
    // BED12 has enough columns, but a number where the type belongs.
    if (parse_integer(type) || (!seen_feature_ && !parse_coordinate(start))) {
        if (const auto problem = foreign_format(line); !problem.empty()) lines_.fail(problem);
    }
    seen_feature_ = true;
    const std::string_view term = feature_term(type);
    feature_ = {contig, source, feature_kind(term), {}, Strand::unknown, term, phase};
    feature_.span = parse_span(start, end);
    if (feature_.kind == FeatureKind::ignored) return false;
    feature_.strand = parse_strand(strand);
    if (contig.empty()) lines_.fail("the first column, the contig, is empty");
    if (!parser_.parse(rest)) lines_.fail("a quote in the ninth column is never closed");
    const Attributes& found = attributes();
    if (!found.ascii) lines_.warn_if_garbled(rest);
    if (found.escaped && contig.find('%') != std::string_view::npos) {
        decoded_contig_ = percent_decoded(contig);
        if (is_plain_contig(decoded_contig_)) feature_.contig = decoded_contig_;
    }
    if (feature_.exonic() && parents().empty() && found.transcript_id.empty() &&
        found.gene_id.empty() && found.id.empty()) {
        lines_.fail(fmt::format("this {} has no transcript_id (GTF) or Parent (GFF3)", type));
    }
    return true;
}

std::string_view FeatureReader::contig_aliases() const {
    const Attributes& found = attributes();
    if (!found.contig_aliases.empty()) return found.contig_aliases;
    if (feature_.kind != FeatureKind::other) return {};
    // Ensembl: ID=chromosome:1;Alias=CM000663.2,chr1,NC_000001.11
    const std::size_t colon = found.id.find(':');
    if (!found.alias.empty() && parents().empty() && colon != std::string_view::npos &&
        found.id.substr(colon + 1) == feature_.contig) {
        return found.alias;
    }
    if (feature_.type != "region") return {};
    if (found.genome == "mitochondrion") return "MT";
    // RefSeq's scaffolds and patches name the chromosome that they belong to, too.
    const bool whole =
        found.genome.empty() ? feature_.contig.starts_with("NC_") : found.genome == "chromosome";
    return whole ? found.chromosome : std::string_view();
}

Interval FeatureReader::parse_span(std::string_view start, std::string_view end) const {
    const auto coordinate = [this](std::string_view name, std::string_view text) {
        const auto value = parse_coordinate(text);
        if (value && *value <= max_coordinate) return *value;
        const bool digits = !text.empty() && text.find_first_not_of("0123456789") == text.npos;
        lines_.fail(fmt::format("the {}, {}, is {}", name, excerpt(text),
                                value || digits ? "past the limit of 2^40" : "not a whole number"));
    };
    const Position first = coordinate("start", start);
    const Position last = coordinate("end", end);
    if (!feature_.exonic()) return {};
    if (first < 1) lines_.fail(fmt::format("the start is {}, but positions count from 1", first));
    if (last < first) {
        lines_.fail(fmt::format("the start, {}, is after the end, {}; swap them", first, last));
    }
    return {first - 1, last};
}

Strand FeatureReader::parse_strand(std::string_view column) const {
    if (column == "+") return Strand::plus;
    if (column == "-") return Strand::minus;
    if (column == "." || column == "?" || column == "*" || !feature_.exonic()) {
        return Strand::unknown;
    }
    lines_.fail(fmt::format("the strand, {}, is none of '+', '-' and '.'", excerpt(column)));
}

}  // namespace mcsplicer
