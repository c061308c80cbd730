#include "mcsplicer/design/sample_sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <span>
#include <tuple>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/design/sheet_records.hpp"
#include "mcsplicer/io/encoding.hpp"
#include "mcsplicer/io/line_reader.hpp"

namespace mcsplicer {
namespace {

// A hundred thousand samples fit; a table given by mistake does not fill the memory.
constexpr std::size_t max_sheet_bytes = std::size_t{32} << 20U;
constexpr std::size_t columns_listed = 12;
// How far down the header is looked for, in rows that are not blank.
constexpr std::size_t max_title_rows = 100;

std::string sheet_text(const std::string& path) {
    LineReader reader(path);
    std::string text;
    for (std::string_view line; reader.next(line);) {
        reader.warn_if_garbled(line);
        text.append(as_utf8(line)) += '\n';
        if (text.size() > max_sheet_bytes) {
            reader.fail(fmt::format("is past the limit of {} MiB for a sample sheet; is it one?",
                                    max_sheet_bytes >> 20U));
        }
    }
    return text;
}

// Spreadsheets pad rows with empty cells.
std::size_t filled_width(const SheetRecord& record) {
    std::size_t width = record.cells.size();
    while (width > 0 && record.cells[width - 1].empty()) --width;
    return width;
}

bool is_comment(const SheetRecord& record) {
    return record.cells.front().starts_with('#');
}

bool names_column(std::string_view heading, std::string_view name) {
    if (heading.starts_with('#') && !name.starts_with('#')) heading.remove_prefix(1);
    return lowercase(trimmed(heading)) == lowercase(trimmed(name));
}

// Without letter case, and without what joins words: wild_type is Wild type. But CD4- is not CD4,
// and 1_5 is not 15.
std::string level_spelling(std::string_view level) {
    const std::string text = lowercase(level);
    const auto is_letter = [](char c) { return c >= 'a' && c <= 'z'; };
    std::string spelling;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const bool joins = (text[i] == ' ' || text[i] == '_' || text[i] == '-') && i > 0 &&
                           i + 1 < text.size() && is_letter(text[i - 1]) && is_letter(text[i + 1]);
        if (!joins) spelling += text[i];
    }
    return spelling;
}

// R's write.table gives the row names no heading at all.
bool lacks_first_heading(const SheetRecord& header, std::span<const SheetRecord> rows) {
    const auto one_longer = [&](const SheetRecord& row) {
        return is_comment(row) || filled_width(row) == header.cells.size() + 1;
    };
    return !rows.empty() && std::ranges::all_of(rows, one_longer);
}

// One way to read a sheet: its records from the header on, and how well that fits.
struct SheetReading {
    std::vector<SheetRecord> records;
    bool has_named_column = false;
    bool has_row_names = false;    // an empty first heading, as R writes it
    std::size_t rows_as_wide = 0;  // the header's among them; none if there is one column

    [[nodiscard]] auto merit() const {
        return std::tuple(has_named_column, has_row_names, rows_as_wide);
    }
};

SheetReading read_with(std::string_view text, char separator, std::string_view sample_column) {
    std::vector<SheetRecord> records = split_records(text, separator);
    const std::span<const SheetRecord> all = records;
    SheetReading best;
    std::size_t header = 0;
    for (std::size_t at = 0; at < std::min(all.size(), max_title_rows); ++at) {
        const auto rows = all.subspan(at + 1);
        const bool shifted = lacks_first_heading(all[at], rows);
        const std::size_t width = filled_width(all[at]) + (shifted ? 1 : 0);
        SheetReading reading;
        reading.has_named_column = std::ranges::any_of(
            all[at].cells, [&](const auto& cell) { return names_column(cell, sample_column); });
        reading.has_row_names = !rows.empty() && all[at].cells.front().empty() &&
                                !rows.front().cells.front().empty() && !reading.has_named_column;
        // A lone "Sample" above wider rows is a title.
        if (shifted && width == 2) reading.has_named_column = false;
        // The words of a title are no columns, so spaces part cells only if every row agrees.
        const auto as_wide = [&](const SheetRecord& row) { return filled_width(row) == width; };
        const auto agrees = [&](const SheetRecord& row) { return is_comment(row) || as_wide(row); };
        if (separator == ' ' && (rows.empty() || !std::ranges::all_of(rows, agrees))) continue;
        if (width > 1) reading.rows_as_wide = 1 + std::ranges::count_if(rows, as_wide);
        if (reading.merit() <= best.merit()) continue;
        best = reading;
        header = at;
    }
    best.records.assign(all.begin() + static_cast<std::ptrdiff_t>(header), all.end());
    return best;
}

std::vector<SheetRecord> header_and_rows(const std::string& path, std::string_view sample_column) {
    const std::string text = sheet_text(path);
    SheetReading best = read_with(text, ',', sample_column);
    for (const char separator : {'\t', ';', ' '}) {
        if (separator == ' ' && best.has_named_column) break;
        SheetReading other = read_with(text, separator, sample_column);
        if (other.merit() > best.merit()) best = std::move(other);
    }
    std::vector<SheetRecord>& records = best.records;
    if (records.empty()) throw DataError(fmt::format("{}: the sample sheet is empty", path));
    if (records.back().quote_left_open) {
        throw DataError(fmt::format("{}, line {}: a quote (\") opens and never closes; close it",
                                    path, records.back().line));
    }
    if (lacks_first_heading(records.front(), std::span(records).subspan(1)))
        records.front().cells.emplace(records.front().cells.begin());
    return std::move(records);
}

}  // namespace

SampleSheet::SampleSheet(const std::string& path, std::string_view sample_column) : path_(path) {
    std::vector<SheetRecord> records = header_and_rows(path, sample_column);
    const SheetRecord& header = records.front();
    columns_ = header.cells;
    columns_.resize(filled_width(header));
    for (SheetRecord& row : std::span(records).subspan(1)) {
        if (is_comment(row) || row.cells == header.cells) continue;
        lines_.push_back(row.line);
        if (filled_width(row) > columns_.size()) {
            fail(values_.size(),
                 fmt::format("has {} cells but the header, on line {}, has {}; name every column, "
                             "and put quotes round a value that holds the separator",
                             filled_width(row), header.line, columns_.size()));
        }
        row.cells.resize(columns_.size());
        values_.push_back(std::move(row.cells));
    }
    const bool row_names = columns_.front().empty() && names_column(sample_column, "sample") &&
                           !find_column(sample_column);
    take_names(row_names ? 0 : column(sample_column));
    for (std::vector<std::string>& row : values_)
        std::ranges::replace(row, std::string("NA"), std::string());
}

void SampleSheet::take_names(std::size_t column) {
    names_column_ = column;
    if (values_.empty())
        throw DataError(fmt::format("{}: lists no samples; add a row for each", path_));
    std::map<std::string, std::size_t> seen;
    for (std::size_t sample = 0; sample < values_.size(); ++sample) {
        const std::string& name = samples_.emplace_back(values_[sample][column]);
        if (name.empty()) fail(sample, "has no sample name; add one, or remove the row");
        const auto [entry, is_new] = seen.emplace(lowercase(name), sample);
        if (is_new) continue;
        const std::size_t first = entry->second;
        if (samples_[first] == name) {
            fail(sample, fmt::format("sample {} is also on line {}; give each sample one row", name,
                                     lines_[first]));
        }
        fail(sample, fmt::format("sample {} is spelt {} on line {}; give each sample one row, and "
                                 "a name that differs in more than letter case",
                                 name, samples_[first], lines_[first]));
    }
}

std::optional<std::size_t> SampleSheet::find_sample(std::string_view name) const {
    const auto found = std::ranges::find(samples_, name);
    if (found == samples_.end()) return std::nullopt;
    return static_cast<std::size_t>(found - samples_.begin());
}

std::optional<std::string> SampleSheet::heading_over(std::string_view cell) const {
    std::optional<std::string> heading;
    for (const std::vector<std::string>& row : values_) {
        for (std::size_t column = 0; column < row.size(); ++column) {
            if (row[column] == cell && (!heading || heading->empty())) heading = columns_[column];
        }
    }
    return heading;
}

std::optional<std::size_t> SampleSheet::find_column(std::string_view name) const {
    std::optional<std::size_t> found;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
        if (!names_column(columns_[i], name)) continue;
        if (found) {
            throw DataError(fmt::format("{}: columns {} and {} are both called {}; rename one",
                                        path_, *found + 1, i + 1, name));
        }
        found = i;
    }
    return found;
}

std::size_t SampleSheet::column(std::string_view name) const {
    if (const auto found = find_column(name)) return *found;
    throw DataError(fmt::format(
        "{}: has no column called {}; its columns are {}{}", path_, name,
        first_few(columns_, columns_listed),
        samples_.empty() ? "; name the one that holds the samples with --sample-column" : ""));
}

std::vector<std::string> SampleSheet::levels(std::size_t column) const {
    std::map<std::string, std::size_t> seen;
    std::vector<std::string> levels;
    for (std::size_t sample = 0; sample < values_.size(); ++sample) {
        const std::string& level = value(sample, column);
        if (level.empty()) continue;
        const auto [entry, is_new] = seen.emplace(level_spelling(level), sample);
        if (is_new) levels.push_back(level);
        if (const std::string& first = value(entry->second, column); first != level) {
            fail(sample, fmt::format("{} is {} here but {} on line {}; spell it one way",
                                     columns_[column], level, first, lines_[entry->second]));
        }
    }
    std::ranges::sort(levels, natural_less);
    return levels;
}

SampleSheet SampleSheet::with_only(const std::vector<std::size_t>& samples) const {
    SampleSheet part = *this;
    part.samples_.clear();
    part.values_.clear();
    part.lines_.clear();
    for (const std::size_t sample : samples) {
        part.samples_.push_back(samples_[sample]);
        part.values_.push_back(values_[sample]);
        part.lines_.push_back(lines_[sample]);
    }
    return part;
}

void SampleSheet::fail(std::size_t sample, std::string_view problem) const {
    throw DataError(fmt::format("{}, line {}: {}", path_, lines_[sample], problem));
}

}  // namespace mcsplicer
