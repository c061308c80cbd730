#include "mcsplicer/tables/matrix_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/encoding.hpp"
#include "mcsplicer/sequence/subject.hpp"

namespace mcsplicer {
namespace {

// A site of two genes has a row in each, and some annotations have a transcript at two places.
std::vector<std::string> unique_ids(const std::vector<SiteLabel>& labels) {
    std::unordered_map<std::string_view, int> uses;
    for (const SiteLabel& label : labels) ++uses[label.id];
    std::unordered_map<std::string, int> repeats;
    std::vector<std::string> ids;
    for (const SiteLabel& label : labels) {
        std::string& id = ids.emplace_back(label.id);
        if (uses[label.id] == 1) continue;
        id += '@' + label.gene_id;
        if (const int count = ++repeats[id]; count > 1) id += fmt::format(".{}", count);
    }
    return ids;
}

std::vector<Subject> places_of(const JoinedTables& tables) {
    if (tables.kind == TableKind::isoforms) {
        throw DataError(
            "an isoforms table has no positions, which BED needs; give usage, events or introns");
    }
    const auto parse = tables.kind == TableKind::usage    ? site_subject
                       : tables.kind == TableKind::events ? event_subject
                                                          : intron_subject;
    std::vector<Subject> places;
    for (const SiteLabel& label : tables.labels) {
        const std::optional<Subject> place = parse(label.id);
        if (!place) {
            throw DataError(fmt::format(
                "the id '{}' names no place in a genome; give the tables as quant wrote them",
                label.id));
        }
        places.push_back({place->contig, place->strand, place->span});
    }
    return places;
}

std::vector<float> values_of_row(const JoinedTables& tables, std::size_t row,
                                 double min_fragments) {
    std::vector<float> values;
    for (const std::vector<Measurement>& sample : tables.measurements)
        values.push_back(sample[row].fragments < min_fragments ? NAN : sample[row].share);
    return values;
}

bool is_worth_a_row(std::vector<float> values, const MatrixLayout& layout) {
    const std::size_t unknown = std::erase_if(values, [](float v) { return std::isnan(v); });
    if (layout.format == MatrixFormat::bed4 && unknown > 0) return false;
    if (values.empty()) return layout.format == MatrixFormat::tsv && !layout.variable_only;
    return !layout.variable_only || std::ranges::min(values) < std::ranges::max(values);
}

// The readers of BED part cells at spaces too.
std::string matrix_name(std::string_view name, MatrixFormat format) {
    std::string cell;
    append_name(cell, as_utf8(name));
    if (format != MatrixFormat::tsv) std::ranges::replace(cell, ' ', '_');
    return cell;
}

}  // namespace

std::size_t write_matrix(const TableSink& write, const JoinedTables& tables,
                         const MatrixLayout& layout) {
    const MatrixFormat format = layout.format;
    const auto name = [format](std::string_view text) { return matrix_name(text, format); };
    const std::vector<std::string> ids = unique_ids(tables.labels);
    std::vector<std::size_t> order(ids.size());
    std::iota(order.begin(), order.end(), 0);
    std::vector<Subject> places;
    if (format != MatrixFormat::tsv) {
        places = places_of(tables);
        std::ranges::stable_sort(order, [&](std::size_t a, std::size_t b) {
            return places[a].contig != places[b].contig
                       ? natural_less(places[a].contig, places[b].contig)
                       : places[a].span < places[b].span;
        });
    }

    std::string line = format == MatrixFormat::tsv   ? "id\tgene_name"
                       : format == MatrixFormat::bed ? "#chr\tstart\tend\tpid\tgid\tstrand"
                                                     : "#chr\tstart\tend\tphenotype_id";
    for (const std::string& sample : tables.samples) line += '\t' + name(sample);
    write(line += '\n');
    std::size_t written = 0;
    for (const std::size_t row : order) {
        const std::vector<float> values = values_of_row(tables, row, layout.min_fragments);
        if (!is_worth_a_row(values, layout)) continue;
        const SiteLabel& label = tables.labels[row];
        line = format == MatrixFormat::tsv
                   ? fmt::format("{}\t{}", name(ids[row]), name(label.gene_name))
                   : fmt::format("{}\t{}\t{}\t{}", name(places[row].contig), places[row].span.start,
                                 places[row].span.end, name(ids[row]));
        if (format == MatrixFormat::bed)
            line += fmt::format("\t{}\t{}", name(label.gene_id), symbol(places[row].strand));
        // The shortest digits that give the float back are those of the table.
        for (const float value : values)
            line += std::isnan(value) ? "\tNA" : fmt::format("\t{}", value);
        write(line += '\n');
        ++written;
    }
    return written;
}

}  // namespace mcsplicer
