#include "mcsplicer/pipeline/sample_groups.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/design/sheet_names.hpp"

namespace mcsplicer {
namespace {

// Whether the column has several values, and some sample shares its own.
bool forms_groups(const SampleSheet& sheet, std::size_t column) {
    const std::size_t levels = sheet.levels(column).size();
    return 1 < levels && levels < sheet.samples().size();
}

std::size_t only_grouping_column(const SampleSheet& sheet) {
    std::vector<std::string> candidates;
    for (std::size_t column = 0; column < sheet.columns().size(); ++column) {
        if (forms_groups(sheet, column)) candidates.push_back(sheet.columns()[column]);
    }
    if (candidates.size() != 1) {
        throw UsageError(
            fmt::format("{}: say which column holds the groups, with --group-by; it "
                        "has {}",
                        sheet.path(), first_few(sheet.columns(), 8)));
    }
    log::info(fmt::format("{}: grouping by {}", sheet.path(), candidates.front()));
    return sheet.column(candidates.front());
}

}  // namespace

Grouping read_grouping(const std::string& sheet, const std::string& sample_column,
                       const std::string& column, const std::vector<std::string>& samples) {
    SampleSheet rows(sheet, sample_column);
    match_sample_names(rows, samples);
    const std::size_t chosen = column.empty() ? only_grouping_column(rows) : rows.column(column);
    warn_of_near_misses(rows, chosen, rows.levels(chosen));

    std::vector<std::pair<std::size_t, std::size_t>> by_row;
    for (std::size_t sample = 0; sample < samples.size(); ++sample) {
        const std::optional<std::size_t> row = rows.find_sample(samples[sample]);
        if (!row) {
            if (const auto heading = rows.heading_over(samples[sample])) {
                throw DataError(
                    fmt::format("{} has sample {} under another heading; give --sample-column '{}'",
                                sheet, samples[sample], *heading));
            }
            throw DataError(
                fmt::format("{} has no sample {}; it has {}; add it, or name the sample "
                            "as the sheet does",
                            sheet, samples[sample], first_few(rows.samples())));
        }
        by_row.emplace_back(*row, sample);
    }
    std::ranges::sort(by_row);

    Grouping grouping{rows.columns()[chosen], {}};
    for (const auto& [row, sample] : by_row) {
        const std::string& value = rows.value(row, chosen);
        if (value.empty()) {
            rows.fail(row, fmt::format("sample {} has no {}; fill it in", samples[sample],
                                       grouping.column));
        }
        auto group = std::ranges::find(grouping.groups, value, &SampleGroup::name);
        if (group == grouping.groups.end()) group = grouping.groups.insert(group, {value, {}});
        group->samples.push_back(sample);
    }
    return grouping;
}

}  // namespace mcsplicer
