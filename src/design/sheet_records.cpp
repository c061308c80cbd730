#include "mcsplicer/design/sheet_records.hpp"

#include <algorithm>
#include <array>

#include "mcsplicer/core/text.hpp"

namespace mcsplicer {
namespace {

// Pasted text brings no-break and zero-width spaces, which nobody can see in a cell.
std::string without_padding(std::string_view cell) {
    constexpr std::array<std::string_view, 6> blanks = {" ",      "\t",     "\n",
                                                        "\u00A0", "\u202F", "\u200B"};
    for (std::size_t before = 0; before != cell.size();) {
        before = cell.size();
        for (const std::string_view blank : blanks) {
            if (cell.starts_with(blank)) cell.remove_prefix(blank.size());
            if (cell.ends_with(blank)) cell.remove_suffix(blank.size());
        }
    }
    // Spelt as in the tables, so that names match.
    std::string name;
    append_name(name, cell);
    return std::string(trimmed(name));
}

// Takes "..." off the front of `text`. False if it never closes.
bool take_quoted(std::string_view& text, std::string& cell) {
    for (std::size_t at = 1; at < text.size(); ++at) {
        if (text[at] == '"' && (++at == text.size() || text[at] != '"')) {
            text.remove_prefix(at);
            return true;
        }
        cell += text[at];
    }
    text = {};
    return false;
}

SheetRecord take_record(std::string_view& text, char separator) {
    const std::string ends = separator == ' ' ? " \t\n" : std::string{separator, '\n'};
    const std::string_view padding = separator == '\t' ? " " : " \t";
    SheetRecord record;
    for (bool more = true; more;) {
        text.remove_prefix(std::min(text.find_first_not_of(padding), text.size()));
        std::string cell;
        if (text.starts_with('"')) record.quote_left_open = !take_quoted(text, cell);
        const std::size_t end = std::min(text.find_first_of(ends), text.size());
        record.cells.push_back(without_padding(cell.append(text.substr(0, end))));
        more = end < text.size() && text[end] != '\n';
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return record;
}

}  // namespace

std::vector<SheetRecord> split_records(std::string_view text, char separator) {
    std::vector<SheetRecord> records;
    for (std::int64_t line = 1; !text.empty();) {
        const std::string_view before = text;
        SheetRecord record = take_record(text, separator);
        record.line = line;
        line += std::ranges::count(before.substr(0, before.size() - text.size()), '\n');
        if (!std::ranges::all_of(record.cells, &std::string::empty))
            records.push_back(std::move(record));
    }
    return records;
}

}  // namespace mcsplicer
