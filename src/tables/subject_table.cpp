#include "mcsplicer/tables/subject_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/encoding.hpp"

namespace mcsplicer {

SubjectTable::SubjectTable(const std::string& path) : lines_(path) {
    if (!next_line()) {
        throw DataError(
            fmt::format("{}: has no header; did the command that wrote it fail?", path));
    }
    columns_.assign(cells_.begin(), cells_.end());
    if (std::ranges::none_of(std::array{"change_id", "intron_id", "event_id", "site_id"},
                             [this](const char* id) { return has_column(id); })) {
        fail(fmt::format(
            "has no column site_id, event_id, intron_id or change_id{}; give a tab-separated table "
            "of sites, events, introns or changes, with its header first",
            columns_.size() == 1 ? " (it has no tabs)" : ""));
    }
}

bool SubjectTable::has_column(std::string_view name) const {
    return std::ranges::count(columns_, name) > 0;
}

bool SubjectTable::next_line() {
    while (lines_.next(line_)) {
        if (trimmed(line_).empty()) continue;
        lines_.warn_if_garbled(line_);
        cells_ = split(line_, '\t');
        for (std::string_view& text : cells_) {
            text = trimmed(text);
            const bool quoted = text.size() > 1 && text.starts_with('"') && text.ends_with('"');
            if (quoted) text = text.substr(1, text.size() - 2);
        }
        if (!std::ranges::equal(cells_, columns_)) return true;
    }
    return false;
}

bool SubjectTable::next() {
    if (!next_line()) return false;
    if (cells_.size() == columns_.size()) return true;
    fail(
        fmt::format("has {} cells under {} columns; the table is cut off or damaged: make it again",
                    cells_.size(), columns_.size()));
}

std::string_view SubjectTable::cell(std::string_view column) const {
    const auto found = std::ranges::find(columns_, column);
    const std::string_view text = found == columns_.end() ? "" : cells_[found - columns_.begin()];
    return text == "NA" ? "" : text;
}

Subject SubjectTable::parse(std::string_view column,
                            std::optional<Subject> (*parser)(std::string_view)) const {
    constexpr std::size_t shown = 80;
    if (std::optional<Subject> found = parser(as_utf8(cell(column)))) return std::move(*found);
    fail(fmt::format("{} is '{}', which names no place in a genome; give it as mcsplicer wrote it",
                     column, as_utf8(cell(column).substr(0, shown))));
}

Subject SubjectTable::change() const {
    if (cell("type") != "complex") {
        if (!cell("event_id").empty()) return parse("event_id", event_subject);
        std::optional<Subject> event = event_subject(as_utf8(fmt::format(
            "{}:{}:{}:{}", cell("chrom"), cell("coordinates"), cell("strand"), cell("type"))));
        if (event) return std::move(*event);
    }
    Subject found = parse("sites", sites_subject);
    const Position start = parse_integer(cell("start")).value_or(0);
    const Position end = parse_integer(cell("end")).value_or(0);
    constexpr Position far = Position{1} << 40U;
    if (0 < start && start <= end && end < far) found.span = {start - 1, end};
    return found;
}

Subject SubjectTable::subject() const {
    Subject found = has_column("change_id")   ? change()
                    : has_column("intron_id") ? parse("intron_id", intron_subject)
                    : has_column("event_id")  ? parse("event_id", event_subject)
                                              : parse("site_id", site_subject);
    found.gene_id = as_utf8(cell("gene_id"));
    found.gene_name = as_utf8(cell("gene_name"));
    return found;
}

}  // namespace mcsplicer
