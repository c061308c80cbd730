#include "mcsplicer/tables/diff_columns.hpp"

#include <fmt/format.h>

#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/encoding.hpp"

namespace mcsplicer {

QuantColumns::QuantColumns(const TableReader& table) : table_(table) {
    std::string share;
    switch (table.kind()) {
        case TableKind::usage:
            share = "usage";
            contig_ = table.column("chrom");
            position_ = table.column("position");
            fragments_ = {table.column("fragments_considered")};
            break;
        case TableKind::events:
            share = "psi";
            contig_ = table.column("chrom");
            position_ = table.column("coordinates");
            fragments_ = {table.column("fragments_inclusion"), table.column("fragments_exclusion")};
            break;
        case TableKind::isoforms:
            share = "share";
            fragments_ = {table.column("fragments")};
            break;
        case TableKind::diff:
            table.fail("is a table from diff; give only tables from quant");
    }
    sample_ = table.column("sample");
    gene_id_ = table.column("gene_id");
    gene_name_ = table.column("gene_name");
    share_ = table.column(share);
    standard_error_ = table.column(share + "_se");
    flags_ = table.column("flags");
    for (const std::string_view name : identifying_columns(table.kind()))
        identifying_.push_back(table.column(name));
}

SiteLabel QuantColumns::label() const {
    SiteLabel label{std::string(id()), std::string(gene_id()),
                    std::string(table_.text(gene_name_))};
    if (contig_) label.contig = table_.text(*contig_);
    if (position_) {
        const std::string_view positions = table_.text(*position_);
        label.position = parse_integer(positions.substr(0, positions.find(','))).value_or(0);
    }
    for (const std::size_t column : identifying_) {
        append_name(label.cells, as_utf8(table_.text(column)));
        label.cells += '\t';
    }
    label.cells.pop_back();
    return label;
}

float QuantColumns::number_up_to(std::size_t column, double most) const {
    const double value = table_.number(column);
    if (value < 0 || value > most) {
        table_.fail(fmt::format("{} is {}, not from 0 to {}; give the table as quant wrote it",
                                table_.columns()[column], value, most));
    }
    return static_cast<float>(value);
}

Measurement QuantColumns::measurement() const {
    constexpr double most_fragments = 1e15;
    Measurement result{number_up_to(share_, 1), number_up_to(standard_error_, 1), 0};
    for (const std::size_t column : fragments_)
        result.fragments += number_up_to(column, most_fragments);
    return result;
}

std::uint8_t QuantColumns::flags() const {
    const std::string_view names = table_.text(flags_);
    unsigned bits = 0;
    for (std::size_t bit = 0; bit < carried_flags.size(); ++bit) {
        if (names.find(carried_flags[bit]) != std::string_view::npos) bits |= 1U << bit;
    }
    return static_cast<std::uint8_t>(bits);
}

}  // namespace mcsplicer
