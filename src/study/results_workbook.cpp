#include "mcsplicer/study/results_workbook.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "mcsplicer/core/text.hpp"
#include "mcsplicer/stats/false_discovery.hpp"
#include "mcsplicer/study/column_meanings.hpp"

namespace mcsplicer {
namespace {

// What the reader came for goes on the first screen, and the samples' values after it.
constexpr std::array<std::string_view, 9> leading_columns = {
    "gene_name",      "description", "test",    "reference", "mean_test",
    "mean_reference", "delta",       "q_value", "flags"};

// A workbook that remembers its headings, to explain them at the end.
class ExplainedBook {
public:
    explicit ExplainedBook(Workbook& book) : book_(book) {}

    void begin_sheet(const std::string& name, std::string_view header, std::size_t text = 0) {
        book_.add_sheet(name, text);
        book_.write(header);
        for (const std::string_view heading : split(header.substr(0, header.size() - 1), '\t')) {
            if (std::ranges::count(headings_, heading) == 0) headings_.emplace_back(heading);
        }
    }

    void write(std::string_view lines) { book_.write(lines); }

    void explain(const Plan& plan) {
        book_.add_sheet("columns");
        std::string first = "(the question)\t";
        append_name(first, question_in_words(plan));
        book_.write("column\tmeaning\n" + first + '\n');
        book_.write(fmt::format(
            "(the sheets)\tchanges has every change that was tested, the surest first. The sheets "
            "after it have the rows with a q_value below {}.\n"
            "SAMPLE (GROUP)\tThe sample's own PSI, or for a complex change its usage.\n{}",
            significant_q,
            plan.comparison.any_level
                ? "mean_GROUP\tEach group's mean. test is the highest, and reference the lowest.\n"
                : ""));
        for (const std::string& heading : headings_) {
            const std::string_view meaning = meaning_of_column(heading);
            if (!meaning.empty()) book_.write(fmt::format("{}\t{}\n", heading, meaning));
        }
    }

private:
    Workbook& book_;
    std::vector<std::string> headings_;
};

void add_changes_sheet(ExplainedBook& book, const DiffAnswer& answer, std::string_view table) {
    const std::vector<std::string_view> lines = split(table, '\n');
    const std::vector<std::string_view> header = split(lines.front(), '\t');
    const auto rearranged = [&](std::string_view line, const std::string& values) {
        const std::vector<std::string_view> cells = split(line, '\t');
        std::string row;
        for (const std::string_view name : leading_columns)
            row.append(cells[std::ranges::find(header, name) - header.begin()]) += '\t';
        row += values;
        for (std::size_t column = 0; column < header.size(); ++column) {
            if (std::ranges::count(leading_columns, header[column]) == 0)
                row.append(cells[column]) += '\t';
        }
        row.back() = '\n';
        return row;
    };
    const Plan& plan = answer.plan;
    std::string names;
    for (std::size_t s = 0; s < plan.samples.size(); ++s) {
        append_name(names, fmt::format("{} ({})", plan.samples[s], plan.groups[plan.group_of[s]]));
        names += '\t';
    }
    book.begin_sheet("changes", rearranged(lines.front(), names));
    for (std::size_t i = 0; i < answer.changes.size(); ++i) {
        const Change& change = answer.changes[i];
        std::string values;
        for (const auto& sample : answer.compared[change.is_event ? 1 : 0].tables.measurements) {
            append_number(values, sample[change.lead].share);
            values += '\t';
        }
        book.write(rearranged(lines[i + 1], values));
    }
}

void add_significant_rows(ExplainedBook& book, const ComparedTables& compared, const Plan& plan) {
    const std::vector<Difference>& tests = compared.found.sites;
    std::vector<std::pair<double, std::string>> kept;
    std::optional<std::size_t> row;  // none for the header
    const auto take = [&](std::string_view line) {
        if (!row) {
            book.begin_sheet(std::string(name_of(compared.tables.kind)), line);
        } else if (tests[*row].q_value < significant_q) {
            kept.emplace_back(tests[*row].p_value, line);
        }
        row = row ? *row + 1 : 0;
    };
    write_differences(take, compared, plan);
    std::ranges::stable_sort(kept, {}, &std::pair<double, std::string>::first);
    for (const auto& [p_value, line] : kept) book.write(line);
}

std::string quality_cells(const SampleQuality* quality) {
    if (quality == nullptr) return "\tNA\tNA\tNA\tNA\tNA\tNA";
    std::string cells =
        fmt::format("\t{}\t{}\t{}", quality->records, quality->used, quality->strandedness);
    for (const std::optional<double>& figure : {quality->far_coverage, quality->unspliced})
        append_number(cells += '\t', figure.value_or(NAN));
    append_name(cells += '\t', fmt::format("{}", fmt::join(quality->warnings, ". ")));
    return cells;
}

void add_samples_sheet(ExplainedBook& book, const DiffAnswer& answer) {
    std::vector<std::size_t> columns;
    std::string header = "sample\tgroup";
    for (std::size_t c = 0; answer.sheet && c < answer.sheet->columns().size(); ++c) {
        if (c == answer.sheet->column_of_names()) continue;
        columns.push_back(c);
        const std::string& heading = answer.sheet->columns()[c];
        const bool is_ours = heading.empty() || !meaning_of_column(lowercase(heading)).empty();
        append_name(header += '\t', is_ours ? "sheet's " + heading : heading);
    }
    header += "\trecords\trecords_used\tstrandedness\tfar_coverage\tunspliced\twarnings\n";
    book.begin_sheet("samples", header, 2 + columns.size());
    const Plan& plan = answer.plan;
    for (std::size_t s = 0; s < plan.samples.size(); ++s) {
        std::string row;
        append_name(row, plan.samples[s]);
        append_name(row += '\t', plan.groups[plan.group_of[s]]);
        for (const std::size_t column : columns) {
            append_name(
                row += '\t',
                answer.sheet->value(answer.sheet->find_sample(plan.samples[s]).value(), column));
        }
        book.write(row + quality_cells(answer.quality_of(s)) + '\n');
    }
}

}  // namespace

void write_results_workbook(Workbook& book, const DiffAnswer& answer, std::string_view changes) {
    ExplainedBook explained(book);
    add_changes_sheet(explained, answer, changes);
    for (const ComparedTables& compared : answer.compared)
        add_significant_rows(explained, compared, answer.plan);
    add_samples_sheet(explained, answer);
    explained.explain(answer.plan);
}

}  // namespace mcsplicer
