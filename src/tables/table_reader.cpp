#include "mcsplicer/tables/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/encoding.hpp"

namespace mcsplicer {
namespace {

// R quotes text when it writes a table back. Ours never hold a double quote.
std::string_view bare_cell(std::string_view cell) {
    const auto plain = [](char c) { return static_cast<unsigned char>(c) > '"'; };
    if (cell.empty() || (plain(cell.front()) && plain(cell.back()))) return cell;
    cell = trimmed(cell);
    if (cell.size() >= 2 && cell.front() == '"' && cell.back() == '"')
        return cell.substr(1, cell.size() - 2);
    return cell;
}

}  // namespace

TableReader::TableReader(const std::string& path) : lines_(path) {
    if (!next_cells()) {
        throw DataError(
            fmt::format("{}: is empty; check that the command that wrote it succeeded", path));
    }
    columns_.assign(cells_.begin(), cells_.end());
    tell_kind();
    grouping_ = DigitGrouping(columns_);
}

void TableReader::tell_kind() {
    if (const std::optional<std::size_t> id = find_column("change_id")) {
        id_column_ = *id;
        subject_ = kind_ = TableKind::changes;
        return;
    }
    for (const TableLayout& marks : quant_layouts()) {
        const std::optional<std::size_t> id = find_column(marks.id);
        const bool is_diff = find_column("delta") && find_column("q_value");
        if (!id || !(is_diff || find_column(marks.value))) continue;
        id_column_ = *id;
        subject_ = marks.kind;
        kind_ = is_diff ? TableKind::diff : marks.kind;
        return;
    }
    fail(fmt::format(
        "is not the header of a usage, events, introns, isoforms or diff table{}; give the table "
        "as mcsplicer wrote it",
        columns_.size() == 1 ? " (it has no tabs)" : ""));
}

std::optional<std::size_t> TableReader::find_column(std::string_view name) const {
    const auto found = std::ranges::find(columns_, name);
    if (found == columns_.end()) return std::nullopt;
    return static_cast<std::size_t>(found - columns_.begin());
}

std::size_t TableReader::column(std::string_view name) const {
    if (const auto found = find_column(name)) return *found;
    throw DataError(fmt::format("{}: this {} table has no column {}; give it as mcsplicer wrote it",
                                path(), name_of(kind_), name));
}

bool TableReader::next_cells() {
    std::string_view line;
    do {
        if (!lines_.next(line)) return false;
    } while (trimmed(line).empty());
    if (!is_ascii(line)) {
        lines_.warn_if_garbled(line);
        line = transcoded_ = as_utf8(line);
    }
    cells_.clear();
    // Cells are too short for memchr to pay.
    const char* start = line.data();
    for (const char& c : line) {
        if (c != '\t') continue;
        cells_.push_back(bare_cell({start, &c}));
        start = &c + 1;
    }
    cells_.push_back(bare_cell({start, line.data() + line.size()}));
    return true;
}

bool TableReader::next() {
    do {
        if (!next_cells()) {
            grouping_.conclude(path());
            return false;
        }
    } while (std::ranges::equal(cells_, columns_));
    if (cells_.size() != columns_.size()) {
        fail(fmt::format("has {} cells but the header has {}; the table is {}: make it again",
                         cells_.size(), columns_.size(),
                         cells_.size() < columns_.size() ? "cut off or damaged" : "damaged"));
    }
    grouping_.see(cells_, lines_);
    return true;
}

double TableReader::number(std::size_t column) const {
    const std::string_view cell = cells_[column];
    if (cell == "NA" || cell.empty()) return std::numeric_limits<double>::quiet_NaN();
    if (const std::optional<double> value = parse_real(cell)) return *value;
    constexpr std::size_t bytes_shown = 40;
    fail(fmt::format(
        "{} is '{}', not a number or NA{}; give the table as mcsplicer wrote it", columns_[column],
        cell.substr(0, bytes_shown),
        is_local_number(cell.substr(0, bytes_shown))
            ? " (it has a decimal comma, or digits grouped in thousands, as from a spreadsheet)"
            : ""));
}

}  // namespace mcsplicer
