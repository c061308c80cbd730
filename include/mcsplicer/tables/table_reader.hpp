#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mcsplicer/io/line_reader.hpp"
#include "mcsplicer/tables/digit_grouping.hpp"
#include "mcsplicer/tables/table_kind.hpp"

namespace mcsplicer {

// Streams a table that quant or diff wrote, plain or gzipped. Blank lines are passed over, and so
// is the header where it stands again, as in tables joined with `cat`.
//
//     TableReader table(path);
//     const std::size_t usage = table.column("usage");
//     while (table.next()) use(table.number(usage));
class TableReader {
public:
    // Throws DataError if the header is none of ours.
    explicit TableReader(const std::string& path);

    [[nodiscard]] TableKind kind() const { return kind_; }
    // What the rows are about: `kind`, but for a diff table the kind that it was made from.
    [[nodiscard]] TableKind subject() const { return subject_; }
    // site_id, event_id, intron_id, transcript_id or change_id.
    [[nodiscard]] std::size_t id_column() const { return id_column_; }

    [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }
    [[nodiscard]] std::optional<std::size_t> find_column(std::string_view name) const;
    // Throws DataError if there is none.
    [[nodiscard]] std::size_t column(std::string_view name) const;

    // False at the end. Throws DataError for a row that is cut off or has too many cells, and
    // for a table whose digits a spreadsheet has grouped.
    bool next();

    // Cells of the current row; text is valid until `next`.
    [[nodiscard]] std::string_view text(std::size_t column) const { return cells_[column]; }
    // NaN for NA or an empty cell. Throws DataError for any other text that is no number.
    [[nodiscard]] double number(std::size_t column) const;

    [[nodiscard]] const std::string& path() const { return lines_.path(); }
    [[nodiscard]] std::int64_t line_number() const { return lines_.line_number(); }
    // Throws DataError: "PATH, line N: PROBLEM".
    [[noreturn]] void fail(std::string_view problem) const { lines_.fail(problem); }

private:
    bool next_cells();
    void tell_kind();

    LineReader lines_;
    std::string transcoded_;
    DigitGrouping grouping_;
    std::vector<std::string> columns_;
    std::vector<std::string_view> cells_;
    TableKind kind_ = TableKind::usage;
    TableKind subject_ = TableKind::usage;
    std::size_t id_column_ = 0;
};

}  // namespace mcsplicer
