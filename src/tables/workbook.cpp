#include "mcsplicer/tables/workbook.hpp"

#include <fmt/format.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <fstream>
#include <optional>
#include <utility>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/encoding.hpp"
#include "mcsplicer/io/temporary_file.hpp"

namespace mcsplicer {
namespace {

// In place of the time of writing, which would make each run's bytes its own: 1 January 2000.
constexpr std::time_t workbook_date = 946'684'800;

bool heads_text(std::string_view heading) {
    constexpr std::array<std::string_view, 9> others = {
        "id", "sample", "gene_name", "chrom", "coordinates", "group", "test", "reference", "sites"};
    return heading.ends_with("_id") || std::ranges::count(others, heading) > 0;
}

// Only as our tables write numbers, so that 007, the clone 2310009E13 and a long accession stay.
std::optional<double> cell_number(std::string_view cell) {
    constexpr std::size_t exact_digits = 15;
    if (cell.find_first_not_of("0123456789.e+-") != std::string::npos) return std::nullopt;
    const bool whole = cell.find_first_of(".e") == std::string::npos;
    if (whole && cell.size() > 1 && (cell.front() == '0' || cell.size() > exact_digits))
        return std::nullopt;
    return parse_real(cell);
}

// In characters. A heading leaves room for its filter's button, and only prose is worth a wide
// column.
double column_width(std::string_view heading, std::size_t longest_cell) {
    const std::size_t most = heading == "description" ? 80 : heading == "meaning" ? 200 : 36;
    return static_cast<double>(std::min(most, std::max(heading.size() + 4, longest_cell + 2)));
}

}  // namespace

struct Workbook::State {
    State(const std::string& name, std::size_t rows) : path(name), file(name), sheet_rows(rows) {
        lxw_workbook_options options{};
        options.constant_memory = LXW_TRUE;
        options.tmpdir = std::getenv("TMPDIR");  // NOLINT(concurrency-mt-unsafe): never set here
        book = workbook_new_opt(draft.path().c_str(), &options);
        if (book == nullptr) throw std::bad_alloc();
        lxw_doc_properties properties{};
        properties.created = workbook_date;
        workbook_set_properties(book, &properties);
        bold = workbook_add_format(book);
        format_set_bold(bold);
        // Or a number would stand nearer to the next column's heading than to its own.
        left = workbook_add_format(book);
        format_set_align(left, LXW_ALIGN_LEFT);
    }
    ~State() {
        if (book != nullptr) lxw_workbook_free(book);
    }
    State(const State&) = delete;
    State& operator=(const State&) = delete;

    void check(lxw_error error) const {
        if (error == LXW_NO_ERROR) return;
        throw DataError(fmt::format(
            "{}: cannot be made as a workbook ({}); check the room in $TMPDIR, or name it .tsv",
            path, lxw_strerror(error)));
    }

    void end_sheet() const {
        if (sheet == nullptr) return;
        const auto columns = static_cast<lxw_col_t>(header.size());
        check(worksheet_autofilter(sheet, 0, 0, row - 1, columns - 1));
        for (lxw_col_t c = 0; c < columns; ++c)
            check(worksheet_set_column(sheet, c, c, column_width(header[c], longest[c]), nullptr));
    }

    void begin_sheet() {
        end_sheet();
        const std::string name = ++part == 1 ? table : fmt::format("{} ({})", table, part);
        if (part > 1) {
            log::warn(fmt::format("{}: a sheet holds {} rows, so the table goes on in sheet '{}'",
                                  path, sheet_rows, name));
        }
        sheet = workbook_add_worksheet(book, name.c_str());
        if (sheet == nullptr) check(LXW_ERROR_CREATING_TMPFILE);
        worksheet_freeze_panes(sheet, 1, 0);
        for (lxw_col_t column = 0; column < static_cast<lxw_col_t>(header.size()); ++column) {
            check(worksheet_write_string(sheet, 0, column, header[column].c_str(), bold));
        }
        longest.assign(header.size(), 0);
        row = 1;
    }

    void take_header(const std::vector<std::string_view>& cells) {
        if (cells.size() > LXW_COL_MAX) {
            throw DataError(fmt::format("{}: Excel holds {} columns, not {}; name it .tsv", path,
                                        LXW_COL_MAX, cells.size()));
        }
        for (const std::string_view heading : cells) {
            is_text.push_back(text_columns > 0 ? header.size() < text_columns
                                               : heads_text(heading));
            header.push_back(as_utf8(heading));
        }
        begin_sheet();
    }

    void take_row(const std::vector<std::string_view>& cells) {
        if (row == sheet_rows) begin_sheet();
        for (lxw_col_t column = 0; column < static_cast<lxw_col_t>(cells.size()); ++column) {
            const std::string_view cell = cells[column];
            const bool text = is_text.at(column);
            longest[column] = std::max(longest[column], cell.size());
            // An empty cell sorts and averages as unknown; the word NA would not.
            if (!text && cell == "NA") continue;
            const std::optional<double> number = text ? std::nullopt : cell_number(cell);
            check(number
                      ? worksheet_write_number(sheet, row, column, *number, left)
                      : worksheet_write_string(sheet, row, column, as_utf8(cell).c_str(), nullptr));
        }
        ++row;
    }

    std::string path;
    OutputFile file;
    TemporaryFile draft;
    std::size_t sheet_rows;
    lxw_workbook* book = nullptr;  // null once it is in `file`
    lxw_format* bold = nullptr;
    lxw_format* left = nullptr;

    std::string table;
    std::size_t text_columns = 0;
    std::vector<std::string> header;
    std::vector<bool> is_text;
    std::vector<std::size_t> longest;  // cell of each column
    int part = 0;
    lxw_worksheet* sheet = nullptr;
    lxw_row_t row = 0;
};

Workbook::Workbook(const std::string& path, std::size_t sheet_rows)
    : state_(std::make_unique<State>(path, sheet_rows)) {}

Workbook::~Workbook() = default;

void Workbook::add_sheet(const std::string& name, std::size_t text_columns) {
    State& state = *state_;
    state.end_sheet();
    state.sheet = nullptr;
    state.table = name;
    state.text_columns = text_columns;
    state.header.clear();
    state.is_text.clear();
    state.part = 0;
}

void Workbook::write(std::string_view lines) {
    for (const std::string_view line : split(lines, '\n')) {
        if (line.empty()) continue;
        const std::vector<std::string_view> cells = split(line, '\t');
        state_->header.empty() ? state_->take_header(cells) : state_->take_row(cells);
    }
}

void Workbook::finish() {
    State& state = *state_;
    if (state.book == nullptr) return;
    state.end_sheet();
    state.check(workbook_close(std::exchange(state.book, nullptr)));
    std::ifstream draft(state.draft.path(), std::ios::binary);
    std::string piece(std::size_t{1} << 16U, '\0');
    while (draft.read(piece.data(), std::ssize(piece)).gcount() > 0)
        state.file.write(std::string_view(piece).substr(0, draft.gcount()));
    if (!draft.eof()) state.check(LXW_ERROR_READING_TMPFILE);
    state.file.finish();
}

void Workbook::commit() {
    finish();
    state_->file.commit();
}

}  // namespace mcsplicer
