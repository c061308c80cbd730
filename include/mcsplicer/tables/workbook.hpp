#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "mcsplicer/io/output_file.hpp"

namespace mcsplicer {

// An Excel workbook, made from tab-separated tables. A cell is a number or text, never a date or a
// formula. The same tables give the same bytes. Throws DataError for what Excel cannot hold.
//
//     Workbook book("results.xlsx");
//     book.add_sheet("changes");
//     book.write(table);
//     book.commit();
class Workbook {
public:
    static constexpr std::size_t excel_rows = 1'048'576;

    // A table with more rows than a sheet has goes on in further sheets, with a warning.
    explicit Workbook(const std::string& path, std::size_t sheet_rows = excel_rows);
    ~Workbook();
    Workbook(const Workbook&) = delete;
    Workbook& operator=(const Workbook&) = delete;

    // `name` has at most 24 characters. Ids, names and lists are known by their headings and stay
    // text; where the headings are the user's own, `text_columns` says how many of the first do.
    void add_sheet(const std::string& name, std::size_t text_columns = 0);
    // Whole lines of the last sheet's table, its header first.
    void write(std::string_view lines);

    // As for an OutputFile.
    void finish();
    void commit();

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace mcsplicer
