#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "mcsplicer/tables/workbook.hpp"

namespace mcsplicer {

// Takes a table in pieces of whole lines, its header first.
using TableSink = std::function<void(std::string_view)>;

bool names_workbook(const std::string& path);

// A table keeps its tabs under any name.
void warn_if_named_csv(const std::string& path);

// An OutputFile for a table: text, or a workbook of one sheet if the name ends in .xlsx.
class TableOutput {
public:
    // The last two are as for Workbook::add_sheet.
    TableOutput(const std::string& path, const std::string& sheet, std::size_t text_columns = 0);

    void write(std::string_view lines) { book_ ? book_->write(lines) : text_->write(lines); }
    TableSink sink() {
        return [this](std::string_view lines) { write(lines); };
    }
    void finish() { book_ ? book_->finish() : text_->finish(); }
    void commit() { book_ ? book_->commit() : text_->commit(); }

private:
    std::unique_ptr<OutputFile> text_;  // one of the two
    std::unique_ptr<Workbook> book_;
};

}  // namespace mcsplicer
