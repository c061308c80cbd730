#include "mcsplicer/report/change_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/io/encoding.hpp"
#include "mcsplicer/plot/lettering.hpp"
#include "mcsplicer/report/quality.hpp"
#include "mcsplicer/stats/false_discovery.hpp"
#include "mcsplicer/tables/change_words.hpp"

namespace mcsplicer {
namespace {

// They keep the page small enough to mail.
constexpr std::size_t most_listed_changes = 10'000;
constexpr std::size_t most_with_those_not_significant = 2'000;

std::uint8_t code_of_flags(const std::string& text, std::vector<std::string>& texts) {
    const auto code = std::ranges::find(texts, text) - texts.begin();
    if (code == std::ssize(texts)) texts.push_back(text);
    return static_cast<std::uint8_t>(std::min<std::ptrdiff_t>(code, UINT8_MAX));
}

}  // namespace

ChangeList::ChangeList(TableReader& table) : columns(table.columns()) {
    for (const char* name : {"gene_id", "gene_name", "type", "description", "annotated", "event_id",
                             "sites", "flags", "test", "reference"})
        static_cast<void>(table.column(name));
    values.subject = TableKind::changes;
    const std::size_t q_value = table.column("q_value");
    while (table.next()) {
        for (const char* name : {"mean_reference", "mean_test", "delta"})
            static_cast<void>(table.number(table.column(name)));
        ++total;
        const bool called = table.number(q_value) < significant_q;
        significant += called ? 1 : 0;
        if (rows.size() >= (called ? most_listed_changes : most_with_those_not_significant))
            continue;
        const std::size_t row = rows.size();
        rows.emplace_back();
        for (std::size_t column = 0; column < columns.size(); ++column)
            rows[row].push_back(as_utf8(table.text(column)));
        of_effects = cell(row, "description").find(effect_words) != std::string::npos;
        const std::string& gene = cell(row, "gene_id");
        const std::string& name = cell(row, "gene_name");
        values.genes.push_back({gene, name == "NA" ? gene : name});
        values.rows.push_back({cell(row, "change_id"), static_cast<std::uint32_t>(row),
                               cell(row, "annotated") == "0"});
    }
    plots.resize(rows.size());
}

const std::string& ChangeList::cell(std::size_t row, std::string_view column) const {
    return rows[row][std::ranges::find(columns, column) - columns.begin()];
}

bool ChangeList::add_plot(const std::string& path) {
    std::string svg;
    LineReader lines(path);
    for (std::string_view line; lines.next(line);) svg.append(line) += '\n';
    if (!svg.ends_with("</svg>\n"))
        throw DataError(fmt::format("{}: the plot is cut off; make it again", path));
    constexpr std::string_view mark = R"(<g class="focus"><title>)";
    const std::size_t at = svg.find(mark);
    if (at == std::string::npos) return false;
    const std::string_view title = std::string_view(svg).substr(at + mark.size());
    for (std::size_t row = 0; row < rows.size(); ++row) {
        if (!title.starts_with(xml_text(values.rows[row].id) + '<')) continue;
        plots[row] = std::move(svg);
        return true;
    }
    return false;
}

void ChangeList::add_values(const Results& source, const std::vector<std::string>& samples) {
    std::multimap<std::pair<std::string, std::string>, std::size_t> by_lead;
    for (std::size_t row = 0; row < rows.size(); ++row) {
        const bool is_site = cell(row, "event_id") == "NA";
        const std::string& lead = cell(row, is_site ? "sites" : "event_id");
        by_lead.emplace(
            std::pair(is_site ? lead.substr(0, lead.find(',')) : lead, cell(row, "gene_id")), row);
    }
    std::vector<std::pair<std::size_t, std::size_t>> matches;  // the source's row, and ours
    for (std::size_t row = 0; row < source.rows.size(); ++row) {
        const Results::Row& lead = source.rows[row];
        for (auto [at, end] = by_lead.equal_range({lead.id, source.genes[lead.gene].id}); at != end;
             ++at)
            matches.emplace_back(row, at->second);
    }
    for (const ResultColumn<Measure>& sample : source.samples) {
        if (std::ranges::count(samples, sample.name) == 0) continue;
        auto own = std::ranges::find(values.samples, sample.name, &ResultColumn<Measure>::name);
        if (own == values.samples.end())
            own = values.samples.insert(own, {sample.name, "", std::vector<Measure>(rows.size())});
        for (const auto& [theirs, ours] : matches) {
            Measure& measure = own->cells[ours] = sample.at(theirs);
            measure.flags = code_of_flags(source.flag_texts[measure.flags], values.flag_texts);
        }
    }
}

bool holds_svg(const std::string& path) {
    if (is_read_once(path)) return false;
    std::string_view line;
    LineReader lines(path);
    return lines.next(line) && line.starts_with("<?xml");
}

}  // namespace mcsplicer
