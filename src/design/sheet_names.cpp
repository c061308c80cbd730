#include "mcsplicer/design/sheet_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"

namespace mcsplicer {
namespace {

// In shorter levels, such as WT and KO, one letter is the whole difference.
constexpr std::size_t shortest_level_with_typos = 4;

std::string lowercase_without(std::string_view name, std::string_view marks) {
    std::string letters = lowercase(name);
    std::erase_if(letters, [marks](char c) { return marks.find(c) != std::string::npos; });
    return letters;
}

// Letters and digits only, so that Ctrl-1 and ctrl_1 are seen to be one name.
std::string loose_spelling(std::string_view name) {
    return lowercase_without(name, " ._-");
}

bool is_stem_of(const std::string& cell, const std::string& name) {
    return !cell.empty() && name.size() > cell.size() && name.starts_with(cell) &&
           (name[cell.size()] == '.' || name[cell.size()] == '_');
}

const std::string& name_in(const SampleSheet& sheet, std::size_t row, std::size_t column) {
    return column == sheet.column_of_names() ? sheet.samples()[row] : sheet.value(row, column);
}

// The row of each name; none unless names and rows pair off.
std::vector<std::size_t> rows_by_stem(const SampleSheet& sheet, std::size_t column,
                                      const std::vector<std::string>& names) {
    std::vector<std::size_t> rows;
    for (const std::string& name : names) {
        const std::size_t before = rows.size();
        for (std::size_t row = 0; row < sheet.samples().size(); ++row) {
            const std::string& cell = name_in(sheet, row, column);
            if (!is_stem_of(cell, name) && (cell != name || column != sheet.column_of_names()))
                continue;
            if (std::ranges::count(rows, row) > 0) return {};
            rows.push_back(row);
        }
        if (rows.size() != before + 1) return {};
    }
    return rows;
}

// One character added, dropped or changed, or two swapped; but day1 is no slip for day2, nor CD4+
// for CD4-.
bool is_one_slip_apart(std::string a, std::string b) {
    if (std::min(a.size(), b.size()) < shortest_level_with_typos) return false;
    while (!a.empty() && !b.empty() && a.back() == b.back()) {
        a.pop_back();
        b.pop_back();
    }
    const auto same = std::ranges::mismatch(a, b).in1 - a.begin();
    a.erase(0, same);
    b.erase(0, same);
    const bool swapped = a.size() == 2 && b == std::string{a[1], a[0]};
    return (swapped || std::max(a.size(), b.size()) == 1) &&
           (a + b).find_first_of("0123456789+") == std::string::npos;
}

// East Asian keyboards can type ASCII in full width, which is U+FF01 to U+FF5E.
std::string in_usual_width(std::string_view text) {
    std::string usual;
    while (!text.empty()) {
        const bool upper = text.starts_with("\xEF\xBD");
        const bool wide = text.size() >= 3 && (upper || text.starts_with("\xEF\xBC"));
        usual += wide ? static_cast<char>((text[2] & 0x3F) + (upper ? 0x60 : 0x20)) : text[0];
        text.remove_prefix(wide ? 3 : 1);
    }
    return usual;
}

// 0.5 is not 05, so only marks at the ends are passed over.
std::string without_stray_marks(std::string_view level) {
    constexpr std::string_view marks = " .,;:_'\"`*?!";
    std::string text = lowercase(in_usual_width(level));
    text.erase(text.find_last_not_of(marks) + 1);
    return text.erase(0, text.find_first_not_of(marks));
}

}  // namespace

void match_sample_names(SampleSheet& sheet, const std::vector<std::string>& names) {
    const auto listed = std::ranges::count_if(
        names, [&](const std::string& name) { return sheet.find_sample(name).has_value(); });
    if (listed == std::ssize(names)) return;
    std::size_t chosen = sheet.column_of_names();
    std::vector<std::size_t> rows = rows_by_stem(sheet, chosen, names);
    const std::string heading = lowercase(sheet.columns()[chosen]);
    if (rows.empty() && listed == 0 && (heading == "sample" || heading.empty())) {
        for (std::size_t column = 0; column < sheet.columns().size(); ++column) {
            const std::vector<std::size_t> other = rows_by_stem(sheet, column, names);
            if (other.empty()) continue;
            if (!rows.empty() && rows != other) return;
            rows = other;
            chosen = column;
        }
    }
    if (rows.empty()) return;
    const auto example = std::ranges::find_if(
        names, [&](const std::string& name) { return !sheet.find_sample(name); });
    log::info(fmt::format("{}: column '{}' matches the samples by how their names begin: {} is {}",
                          sheet.path(), sheet.columns()[chosen],
                          name_in(sheet, rows[example - names.begin()], chosen), *example));
    for (std::size_t i = 0; i < names.size(); ++i) sheet.rename(rows[i], names[i]);
}

bool may_name(const SampleSheet& sheet, std::size_t row, const std::string& sample) {
    for (std::size_t column = 0; column < sheet.columns().size(); ++column) {
        if (is_stem_of(name_in(sheet, row, column), sample)) return true;
    }
    return sheet.samples()[row] == sample;
}

std::string advice_on_unlisted(const SampleSheet& sheet, const std::string& name,
                               std::string_view source) {
    for (const std::string& listed : sheet.samples()) {
        if (loose_spelling(listed) == loose_spelling(name))
            return fmt::format("which has {}; spell it one way", listed);
    }
    if (const auto heading = sheet.heading_over(name))
        return fmt::format("but under another heading; give --sample-column '{}'", *heading);
    std::string advice = fmt::format("which has {}; add it, or leave its {} out",
                                     first_few(sheet.samples()), source);
    for (std::size_t column = 0; column < sheet.columns().size(); ++column) {
        const std::string& heading = sheet.columns()[column];
        std::vector<std::string> stems;
        for (std::size_t sample = 0; sample < sheet.samples().size(); ++sample) {
            const std::string& cell = sheet.value(sample, column);
            if (is_stem_of(cell, name)) stems.push_back(cell);
        }
        if (stems.size() != 1) continue;
        advice = fmt::format(
            "whose column '{}' has {}; add it, or use one name in the sheet (--sample-column) and "
            "in the {} ({}--sample)",
            heading, stems.front(), source, source == "table" ? "quant " : "");
    }
    return advice;
}

void warn_of_near_misses(const SampleSheet& sheet, std::size_t column,
                         const std::vector<std::string>& meant) {
    std::map<std::string, std::vector<std::string>> samples;
    for (std::size_t row = 0; row < sheet.samples().size(); ++row)
        samples[sheet.value(row, column)].push_back(sheet.samples()[row]);
    for (const auto& [level, its_samples] : samples) {
        const bool is_meant = std::ranges::count(meant, level) > 0;
        for (const std::string& other : meant) {
            const auto others = samples.find(other);
            if (level.empty() || other == level || others == samples.end()) continue;
            // A slip is rarer than the word. Of two levels that are both meant, one is named.
            const bool rarer = its_samples.size() < others->second.size();
            const bool stray_mark = without_stray_marks(level) == without_stray_marks(other) &&
                                    (!is_meant || level.size() > other.size());
            if (!stray_mark && !(rarer && is_one_slip_apart(lowercase(level), lowercase(other))))
                continue;
            log::warn(fmt::format(
                "{}: {} has {} '{}', which looks like '{}' but {}; correct it if they are the same",
                sheet.path(), first_few(its_samples), sheet.columns()[column], level, other,
                is_meant ? "counts as another level" : "is left out"));
        }
    }
}

}  // namespace mcsplicer
