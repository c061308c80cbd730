#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mcsplicer {

// A table of samples as a person, a spreadsheet or R saves it (docs/diff.md lists the ways).
// Cells are UTF-8 and trimmed. Samples are in the sheet's order, and their names are distinct.
class SampleSheet {
public:
    // Throws DataError for a sheet without that column of names or without samples, and for a
    // sample that has no name, is doubled or is spelt two ways.
    explicit SampleSheet(const std::string& path, std::string_view sample_column = "sample");

    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] const std::vector<std::string>& samples() const { return samples_; }
    // As the sheet spells them, the column of names among them.
    [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }

    [[nodiscard]] std::optional<std::size_t> find_sample(std::string_view name) const;
    // Of a column that has this cell; an empty heading only if no other column has it.
    [[nodiscard]] std::optional<std::string> heading_over(std::string_view cell) const;
    // Both ignore letter case, and throw DataError if two columns have the name. `column` also
    // throws, listing the columns, if none has.
    [[nodiscard]] std::optional<std::size_t> find_column(std::string_view name) const;
    [[nodiscard]] std::size_t column(std::string_view name) const;

    // Empty for a blank cell and for NA.
    [[nodiscard]] const std::string& value(std::size_t sample, std::size_t column) const {
        return values_[sample][column];
    }

    // A column's distinct values but the empty one, in natural order. Throws DataError if two
    // differ only in letter case or in how their words are joined.
    [[nodiscard]] std::vector<std::string> levels(std::size_t column) const;

    [[nodiscard]] std::size_t column_of_names() const { return names_column_; }
    // The new name must be no other sample's.
    void rename(std::size_t sample, std::string name) { samples_[sample] = std::move(name); }
    // The sheet with only these samples, which are in ascending order.
    [[nodiscard]] SampleSheet with_only(const std::vector<std::size_t>& samples) const;

    // Throws DataError: "PATH, line N: PROBLEM", for the sample's line.
    [[noreturn]] void fail(std::size_t sample, std::string_view problem) const;

private:
    void take_names(std::size_t column);

    std::string path_;
    std::vector<std::string> columns_;
    std::vector<std::string> samples_;
    std::vector<std::vector<std::string>> values_;
    std::vector<std::int64_t> lines_;
    std::size_t names_column_ = 0;
};

}  // namespace mcsplicer
