#include "mcsplicer/tables/diff_columns.hpp"

#include <fmt/format.h>

#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/encoding.hpp"

namespace mcsplicer {

QuantColumns::QuantColumns(const TableReader& table, const std::string& value) : table_(table) {
    if (!is_from_quant(table.kind()))
        table.fail("is a table from diff; give only tables from quant");
    const TableLayout& layout = layout_of(table.kind());
    const std::string share(layout.value);
    if (!layout.position.empty()) {
        contig_ = table.column("chrom");
        position_ = table.column(layout.position);
    }
    for (const std::string_view name : layout.fragments) fragments_.push_back(table.column(name));
    annotated_ = table.find_column("annotated");
    if (!value.empty()) {
        value_ = table.find_column(value);
        if (!value_) {
            table.fail(fmt::format("has no column {}; its columns are {}", value,
                                   first_few(table.columns(), table.columns().size())));
        }
    }
    sample_ = table.column("sample");
    gene_id_ = table.column("gene_id");
    gene_name_ = table.column("gene_name");
    share_ = table.column(share);
    standard_error_ = table.column(share + "_se");
    flags_ = table.column("flags");
    for (const std::string_view name : layout.identifying)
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
    label.annotated = !annotated_ || table_.text(*annotated_) != "0";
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
    if (value_) {
        const std::string_view cell = table_.text(*value_);
        if (cell != "NA" && !parse_real(cell)) {
            table_.fail(fmt::format("{} is '{}'; give --value a column of numbers",
                                    table_.columns()[*value_], as_utf8(cell)));
        }
        result.share = static_cast<float>(table_.number(*value_));
    }
    return result;
}

std::uint8_t QuantColumns::flags() const {
    const std::string_view names = table_.text(flags_);
    if (names == "PASS" || names.empty()) return 0;
    unsigned bits = 1U << any_flag_bit;
    for (std::size_t bit = 0; bit < carried_flags.size(); ++bit) {
        if (names.find(carried_flags[bit]) != std::string_view::npos) bits |= 1U << bit;
    }
    return static_cast<std::uint8_t>(bits);
}

}  // namespace mcsplicer
