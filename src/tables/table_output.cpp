#include "mcsplicer/tables/table_output.hpp"

#include <fmt/format.h>

#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"

namespace mcsplicer {

bool names_workbook(const std::string& path) {
    return lowercase(path).ends_with(".xlsx");
}

void warn_if_named_csv(const std::string& path) {
    const std::string name = lowercase(path);
    if (!name.ends_with(".csv") && !name.ends_with(".csv.gz")) return;
    log::warn(fmt::format(
        "{}: is named .csv, but its cells are parted by tabs, not commas; name it .tsv", path));
}

TableOutput::TableOutput(const std::string& path, const std::string& sheet,
                         std::size_t text_columns) {
    if (names_workbook(path)) {
        book_ = std::make_unique<Workbook>(path);
        book_->add_sheet(sheet, text_columns);
    } else {
        text_ = std::make_unique<OutputFile>(path);
        warn_if_named_csv(path);
    }
}

}  // namespace mcsplicer
