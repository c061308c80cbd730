#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "mcsplicer/tables/table_reader.hpp"

namespace mcsplicer {

// A value on fewer fragments is too noisy to rank rows or to cluster samples by.
inline constexpr int well_covered = 10;

// One sample's usage, PSI or share, in hundredths as the page shows it. Small, because there is one
// for every sample and site.
struct Measure {
    static constexpr std::uint8_t none = 255;

    std::uint8_t value = none;
    std::uint8_t low = none;
    std::uint8_t high = none;
    std::uint8_t flags = 0;  // in Results::flag_texts; 0 if the sample has no such row
    float fragments = 0;

    [[nodiscard]] bool is_solid() const { return value != none && fragments >= well_covered; }
};

// One row of a diff table.
struct ReportedChange {
    static constexpr double none = std::numeric_limits<double>::quiet_NaN();

    double reference = none;
    double test = none;
    double delta = none;
    double low = none;
    double high = none;
    double p = none;
    double q = none;
    std::uint8_t flags = 0;  // as in Measure
};

template <typename Cell>
struct ResultColumn {
    std::string name;  // of the sample, or of the diff table
    std::string path;  // where it was first met
    std::vector<Cell> cells;

    [[nodiscard]] Cell at(std::size_t row) const {
        return row < cells.size() ? cells[row] : Cell();
    }
};

// A diff table, named by the last parts of its path that no other's has.
struct DiffResults : ResultColumn<ReportedChange> {
    bool any_level = false;  // its reference is each row's lowest group, and its test the highest
    std::vector<std::string> groups;  // otherwise the reference and the test, if it names them
};

// All the tables about sites, or about events or isoforms, joined.
struct Results {
    struct GeneName {
        std::string id;
        std::string name;
    };
    struct Row {
        std::string id;
        std::uint32_t gene = 0;
        bool is_new = false;
    };

    TableKind subject = TableKind::usage;
    std::vector<GeneName> genes;
    std::vector<Row> rows;
    std::vector<ResultColumn<Measure>> samples;
    std::vector<DiffResults> comparisons;
    std::vector<std::string> flag_texts{""};
    std::size_t joined_by_id_alone = 0;  // rows of the files whose gene ids did not match
};

}  // namespace mcsplicer
