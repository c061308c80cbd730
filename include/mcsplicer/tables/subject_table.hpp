#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mcsplicer/io/line_reader.hpp"
#include "mcsplicer/sequence/subject.hpp"

namespace mcsplicer {

// Streams any table of sites, events, introns or changes, and tells what each row is about. It
// needs only the column of ids, so a user's own selection of rows and columns will do. Blank lines
// and repeats of the header are passed over. Throws DataError for a table or row of another kind.
class SubjectTable {
public:
    explicit SubjectTable(const std::string& path);

    [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }
    [[nodiscard]] bool has_column(std::string_view name) const;

    // False at the end.
    bool next();
    [[nodiscard]] Subject subject() const;
    // The header and then the current row, as they stand in the file.
    [[nodiscard]] std::string_view line() const { return line_; }

    [[noreturn]] void fail(std::string_view problem) const { lines_.fail(problem); }

private:
    bool next_line();
    // Empty for NA, and for a column that the table lacks.
    [[nodiscard]] std::string_view cell(std::string_view column) const;
    [[nodiscard]] Subject parse(std::string_view column,
                                std::optional<Subject> (*parser)(std::string_view)) const;
    [[nodiscard]] Subject change() const;

    LineReader lines_;
    std::string_view line_;
    std::vector<std::string> columns_;
    std::vector<std::string_view> cells_;
};

}  // namespace mcsplicer
