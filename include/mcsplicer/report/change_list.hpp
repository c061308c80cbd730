#pragma once

#include "mcsplicer/report/results.hpp"

namespace mcsplicer {

// As much of a changes table as a page holds.
struct ChangeList {
    // Throws DataError for a table that lacks one of diff's columns.
    explicit ChangeList(TableReader& table);

    // Gives a plot to the change that it is of. False if there is none; throws DataError for a file
    // that is not a whole SVG.
    bool add_plot(const std::string& path);
    // Copies these samples' values from the joined sites or events.
    void add_values(const Results& source, const std::vector<std::string>& samples);

    std::vector<std::string> columns;
    std::vector<std::vector<std::string>> rows;
    std::vector<std::string> plots;  // for each row; empty without one
    Results values;                  // of the same rows
    std::size_t total = 0;
    std::size_t significant = 0;
    bool of_effects = false;  // as the means of an interaction are

private:
    [[nodiscard]] const std::string& cell(std::size_t row, std::string_view column) const;
};

// Whether the file starts as `plot`'s do.
bool holds_svg(const std::string& path);

}  // namespace mcsplicer
