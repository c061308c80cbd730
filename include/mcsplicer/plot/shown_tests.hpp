#pragma once

#include <functional>
#include <span>

#include "mcsplicer/plot/figure.hpp"
#include "mcsplicer/tables/table_kind.hpp"

namespace mcsplicer {

// What a plot can show of one row of a diff or changes table.
struct ShownTest {
    TableKind subject = TableKind::usage;
    std::string id;
    std::string gene_id;
    std::string description;  // these two are a change's
    std::string parts;        // its event_id, or else its sites

    std::string test;
    std::string reference;
    std::map<std::string, double> means;  // by group
    bool means_are_effects = false;       // as in an interaction
    double delta = unknown;
    double q_value = unknown;
};

// The rows that are `wanted`, by their id and gene id. Throws DataError for a table from quant.
using TestFilter = std::function<bool(std::string_view id, std::string_view gene_id)>;
std::vector<ShownTest> read_shown_tests(const std::string& path, const TestFilter& wanted);

// Gives the figure's sites their tests, from the rows that are about them.
void add_site_tests(Figure& figure, std::span<const ShownTest> tests);

// "An exon of 90 bases is skipped more. PSI 0.71 in control, 0.27 in treated; q = 2e-06."
std::string test_in_words(const ShownTest& test);

}  // namespace mcsplicer
