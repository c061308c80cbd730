#include "mcsplicer/report/results_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <span>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/io/encoding.hpp"
#include "mcsplicer/tables/row_joiner.hpp"

namespace mcsplicer {
namespace {

struct MeasureColumns {
    explicit MeasureColumns(const TableReader& table) {
        const TableLayout& layout = layout_of(table.kind());
        const std::string name(layout.value);
        value = table.column(name);
        low = table.column(name + "_low");
        high = table.column(name + "_high");
        for (const std::string_view count : layout.fragments)
            fragments.push_back(table.column(count));
    }

    std::size_t value;
    std::size_t low;
    std::size_t high;
    std::vector<std::size_t> fragments;  // to be added up
};

double number_between(const TableReader& table, std::size_t column, double least, double most) {
    const double value = table.number(column);
    if (value < least || value > most) {
        table.fail(fmt::format("{} is {}, outside {} to {}; give the table as mcsplicer wrote it",
                               table.columns()[column], value, least, most));
    }
    return value;
}

std::uint8_t hundredths(const TableReader& table, std::size_t column) {
    const double share = number_between(table, column, 0, 1);
    return std::isnan(share) ? Measure::none : static_cast<std::uint8_t>(std::lround(100 * share));
}

bool has_level_means(const TableReader& table) {
    const auto is_mean = [](const std::string& column) { return column.starts_with("mean_"); };
    return std::ranges::count_if(table.columns(), is_mean) > 2;
}

std::string last_parts(const std::string& path, std::size_t parts) {
    for (std::size_t end = path.size(); end > 0; --end) {
        if (path[end - 1] == '/' && --parts == 0) return path.substr(end);
    }
    return path;
}

// A page is passed around, so it holds no more of a path than tells the tables apart.
void name_comparisons(std::vector<DiffResults>& comparisons) {
    std::set<std::string> paths;
    for (const DiffResults& comparison : comparisons) paths.insert(comparison.path);
    std::set<std::string> names;
    for (std::size_t parts = 1; names.size() < paths.size(); ++parts) {
        names.clear();
        for (DiffResults& comparison : comparisons) {
            comparison.name = last_parts(comparison.path, parts);
            names.insert(comparison.name);
        }
    }
}

}  // namespace

// The columns that one table fills, as the target of a RowJoiner.
template <typename Column>
class ResultsBuilder::Target {
public:
    using Cell = decltype(Column().at(0));
    struct Entry {
        std::size_t column;
        Cell cell;
        bool is_new;
        std::int64_t line;
    };
    static constexpr Strays strays = Strays::join_first_free;

    Target(ResultsBuilder& builder, const TableReader& table, std::vector<Column>& columns)
        : builder_(builder),
          results_(builder.results_),
          table_(table),
          columns_(columns),
          older_columns_(columns.size()),
          gene_id_(table.column("gene_id")),
          gene_name_(table.column("gene_name")),
          annotated_(table.find_column("annotated")) {}

    // Hands the table's current row to the joiner.
    void offer(RowJoiner<Target>& joiner, std::size_t column, const Cell& cell) const {
        const std::string_view row_id = table_.text(table_.id_column());
        if (row_id.empty()) table_.fail("the row has no id; give the table as mcsplicer wrote it");
        const bool is_new = annotated_ && table_.text(*annotated_) == "0";
        joiner.place(row_id, table_.text(gene_id_), {column, cell, is_new, table_.line_number()});
    }

    [[nodiscard]] std::size_t size() const { return results_.rows.size(); }
    [[nodiscard]] std::string_view id(std::uint32_t row) const { return results_.rows[row].id; }
    [[nodiscard]] std::string_view gene_id(std::uint32_t row) const {
        return results_.genes[results_.rows[row].gene].id;
    }

    // Valid until the next call.
    std::span<const std::uint32_t> with_id(std::string_view row_id) {
        found_.clear();
        for (auto [at, end] = builder_.rows_by_id_.equal_range(std::string(row_id)); at != end;
             ++at)
            found_.push_back(at->second);
        std::ranges::sort(found_);
        return found_;
    }

    [[nodiscard]] SiteLabel label() const {
        return {std::string(table_.text(table_.id_column())), std::string(table_.text(gene_id_)),
                std::string(table_.text(gene_name_))};
    }

    std::optional<std::uint32_t> add(const SiteLabel& row) { return builder_.add_row(row); }

    [[nodiscard]] bool is_free(std::uint32_t row, const Entry& entry) const {
        return columns_[entry.column].at(row).flags == 0;
    }

    void put(std::uint32_t row, const Entry& entry) {
        std::vector<Cell>& cells = columns_[entry.column].cells;
        if (cells.size() <= row) cells.resize(results_.rows.size());
        cells[row] = entry.cell;
        if (entry.is_new) results_.rows[row].is_new = true;
    }

    void refuse_repeat(std::string_view row_id, const Entry& entry) const {
        // Some annotations have a transcript at two places, under the same ids.
        if (table_.subject() == TableKind::isoforms && entry.column >= older_columns_) return;
        const Column& column = columns_[entry.column];
        throw DataError(fmt::format(
            "{}, line {}: {} already has a row for {}, from {}; give each table once, and "
            "each sample its own name",
            table_.path(), entry.line, column.name, row_id, column.path));
    }

private:
    ResultsBuilder& builder_;
    Results& results_;
    const TableReader& table_;
    std::vector<Column>& columns_;
    std::size_t older_columns_;  // those that earlier tables began
    std::size_t gene_id_;
    std::size_t gene_name_;
    std::optional<std::size_t> annotated_;
    std::vector<std::uint32_t> found_;
};

void ResultsBuilder::add(TableReader& table) {
    if (table.kind() == TableKind::diff) {
        add_differences(table);
    } else {
        add_measures(table);
    }
}

void ResultsBuilder::add_measures(TableReader& table) {
    const MeasureColumns columns(table);
    const std::size_t sample_column = table.column("sample");
    const std::size_t flags = table.column("flags");
    std::vector<ResultColumn<Measure>>& samples = results_.samples;
    Target<ResultColumn<Measure>> target(*this, table, samples);
    RowJoiner joiner(target);
    std::size_t sample = samples.size();
    std::string as_written;
    while (table.next()) {
        if (sample == samples.size() || as_written != table.text(sample_column)) {
            as_written = table.text(sample_column);
            const std::string name = as_utf8(as_written);
            sample = static_cast<std::size_t>(
                std::ranges::find(samples, name, &ResultColumn<Measure>::name) - samples.begin());
            if (sample == samples.size()) samples.push_back({name, table.path(), {}});
        }
        Measure measure{hundredths(table, columns.value), hundredths(table, columns.low),
                        hundredths(table, columns.high), flags_code(table, flags)};
        for (const std::size_t column : columns.fragments) {
            const double count = number_between(table, column, 0, 2e9);
            if (!std::isnan(count)) measure.fragments += static_cast<float>(count);
        }
        target.offer(joiner, sample, measure);
    }
    results_.joined_by_id_alone += joiner.finish();
}

void ResultsBuilder::add_differences(TableReader& table) {
    const std::size_t reference = table.column("mean_reference");
    const std::size_t test = table.column("mean_test");
    const std::size_t delta = table.column("delta");
    const std::size_t low = table.column("delta_low");
    const std::size_t high = table.column("delta_high");
    const std::size_t p = table.column("p_value");
    const std::size_t q = table.column("q_value");
    const std::size_t flags = table.column("flags");
    Target<DiffResults> target(*this, table, results_.comparisons);
    RowJoiner joiner(target);
    results_.comparisons.push_back({{"", table.path(), {}}, has_level_means(table)});
    name_comparisons(results_.comparisons);
    const auto share = [&](std::size_t column) { return number_between(table, column, 0, 1); };
    // The means of an interaction are effects.
    const auto mean = [&](std::size_t column) { return number_between(table, column, -1, 1); };
    DiffResults& added = results_.comparisons.back();
    while (table.next()) {
        for (const char* side : {"reference", "test"}) {
            if (added.any_level || added.groups.size() == 2) break;
            if (const auto name = table.find_column(side))
                added.groups.push_back(as_utf8(table.text(*name)));
        }
        target.offer(
            joiner, results_.comparisons.size() - 1,
            {mean(reference), mean(test), number_between(table, delta, -2, 2), table.number(low),
             table.number(high), share(p), share(q), flags_code(table, flags)});
    }
    results_.joined_by_id_alone += joiner.finish();
}

std::uint32_t ResultsBuilder::add_row(const SiteLabel& label) {
    const auto [gene, is_first] = genes_by_name_.try_emplace(
        label.gene_id + '\t' + label.gene_name, static_cast<std::uint32_t>(results_.genes.size()));
    if (is_first) {
        const std::string& name = label.gene_name.empty() ? label.gene_id : label.gene_name;
        results_.genes.push_back({label.gene_id, as_utf8(name)});
    }
    const auto row = static_cast<std::uint32_t>(results_.rows.size());
    results_.rows.push_back({label.id, gene->second});
    rows_by_id_.emplace(label.id, row);
    return row;
}

std::uint8_t ResultsBuilder::flags_code(const TableReader& table, std::size_t column) {
    std::vector<std::string>& texts = results_.flag_texts;
    const auto code = std::find(texts.begin() + 1, texts.end(), table.text(column)) - texts.begin();
    if (code > UINT8_MAX)
        table.fail("the flags are not mcsplicer's; give the table as mcsplicer wrote it");
    if (code == std::ssize(texts)) texts.emplace_back(table.text(column));
    return static_cast<std::uint8_t>(code);
}

}  // namespace mcsplicer
