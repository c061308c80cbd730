#include "mcsplicer/plot/shown_tests.hpp"

#include <fmt/format.h>

#include <cctype>
#include <cmath>

#include "mcsplicer/io/encoding.hpp"
#include "mcsplicer/plot/lettering.hpp"
#include "mcsplicer/sequence/subject.hpp"
#include "mcsplicer/tables/table_reader.hpp"

namespace mcsplicer {
namespace {

// Empty for NA, and for a column that the table lacks.
std::string optional_cell(const TableReader& table, std::string_view name) {
    const std::optional<std::size_t> column = table.find_column(name);
    return column && table.text(*column) != "NA" ? as_utf8(table.text(*column)) : "";
}

ShownTest test_in_row(const TableReader& table) {
    ShownTest row{table.subject(), std::string(table.text(table.id_column())),
                  optional_cell(table, "gene_id"), optional_cell(table, "description")};
    if (row.subject == TableKind::changes) {
        row.parts = optional_cell(table, "event_id");
        if (row.parts.empty()) row.parts = optional_cell(table, "sites");
    }
    for (std::size_t column = 0; column < table.columns().size(); ++column) {
        const std::string& heading = table.columns()[column];
        if (heading.starts_with("mean_")) row.means[heading.substr(5)] = table.number(column);
    }
    const double test = table.number(table.column("mean_test"));
    const double reference = table.number(table.column("mean_reference"));
    row.means.erase("test");
    row.means.erase("reference");
    // Tables of version 1 do not name their groups.
    const bool named = table.find_column("test") && table.find_column("reference");
    row.test = named ? optional_cell(table, "test") : "the test group";
    row.reference = named ? optional_cell(table, "reference") : "the reference";
    row.means[row.test] = test;
    row.means[row.reference] = reference;
    row.delta = table.number(table.column("delta"));
    row.q_value = table.number(table.column("q_value"));
    return row;
}

std::string_view measure_name(const ShownTest& test) {
    if (test.subject == TableKind::introns) return "Retention";
    if (test.subject == TableKind::isoforms) return "Share";
    const bool is_event = test.subject == TableKind::events || event_subject(test.parts);
    return is_event ? "PSI" : "Usage";
}

}  // namespace

std::vector<ShownTest> read_shown_tests(const std::string& path, const TestFilter& wanted) {
    TableReader table(path);
    if (is_from_quant(table.kind())) table.fail("is a table from quant; give one from diff");
    const std::size_t gene_id = table.column("gene_id");
    const std::array means = {table.column("mean_reference"), table.column("mean_test")};
    std::vector<ShownTest> tests;
    bool effects = false;  // a table shows it only by means that no share can have
    while (table.next()) {
        for (const std::size_t mean : means) effects = effects || table.text(mean).starts_with('-');
        if (wanted(table.text(table.id_column()), table.text(gene_id)))
            tests.push_back(test_in_row(table));
    }
    for (ShownTest& test : tests) test.means_are_effects = effects;
    return tests;
}

void add_site_tests(Figure& figure, std::span<const ShownTest> tests) {
    for (const auto& [site, reading] : figure.samples.front().sites) {
        const std::string id = figure.id_of(site);
        for (const ShownTest& test : tests) {
            if (test.id != id || test.gene_id != figure.genes[site.gene].gene->id) continue;
            figure.tests[site].q_value = test.q_value;
            if (!test.means_are_effects) figure.tests[site].means = test.means;
        }
    }
}

std::string test_in_words(const ShownTest& test) {
    std::string words = test.description.empty() ? "" : test.description + ". ";
    if (!words.empty())
        words[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(words[0])));
    return fmt::format("{}{}{} {} in {}, {} in {}; {}.", words, measure_name(test),
                       test.means_are_effects ? " changes by" : "",
                       share_text(test.means.at(test.reference)), test.reference,
                       share_text(test.means.at(test.test)), test.test,
                       std::isnan(test.q_value) ? "not tested" : q_text(test.q_value));
}

}  // namespace mcsplicer
