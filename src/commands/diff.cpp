#include "mcsplicer/commands/diff.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/pipeline/output_guard.hpp"
#include "mcsplicer/stats/false_discovery.hpp"
#include "mcsplicer/tables/diff_rows.hpp"

namespace mcsplicer {
namespace {

// Letters and digits only, so that Ctrl-1 and ctrl_1 are seen to be one name.
std::string loose_spelling(std::string_view name) {
    std::string letters = lowercase(name);
    std::erase_if(letters,
                  [](char c) { return std::string_view(" ._-").find(c) != std::string::npos; });
    return letters;
}

// quant names a sample after its file, which often adds to the name, as in SRR1.sorted.
bool is_stem_of(const std::string& cell, const std::string& name) {
    return !cell.empty() && name.size() > cell.size() && name.starts_with(cell) &&
           (name[cell.size()] == '.' || name[cell.size()] == '_');
}

std::string advice_on_unlisted(const SampleSheet& sheet, const std::string& name) {
    for (const std::string& listed : sheet.samples()) {
        if (loose_spelling(listed) == loose_spelling(name))
            return fmt::format("which has {}; spell it one way", listed);
    }
    if (const auto heading = sheet.heading_over(name))
        return fmt::format("but under another heading; give --sample-column '{}'", *heading);
    std::string advice =
        fmt::format("which has {}; add it, or leave its table out", first_few(sheet.samples()));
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
            "in the table (quant --sample)",
            heading, stems.front());
    }
    return advice;
}

JoinedTables tables_for_plan(const DiffOptions& options, const SampleSheet& sheet, const Plan& plan,
                             WorkerPool& pool) {
    const auto is_compared = [&](const std::string& name, const std::string& path) {
        if (!sheet.find_sample(name)) {
            throw DataError(fmt::format("{}: sample {} is not among the samples of {}, {}", path,
                                        name, sheet.path(), advice_on_unlisted(sheet, name)));
        }
        return std::ranges::binary_search(plan.samples, name, natural_less);
    };
    JoinedTables tables = join_tables(options.tables, is_compared, pool);
    std::vector<std::string> missing;
    std::ranges::set_difference(plan.samples, tables.samples, std::back_inserter(missing),
                                natural_less);
    if (!missing.empty()) {
        sheet.fail(
            sheet.find_sample(missing.front()).value(),
            fmt::format("no table has sample {}; give each sample's table, or remove its row",
                        first_few(missing)));
    }
    return tables;
}

void log_plan(const Plan& plan) {
    std::vector<std::string> groups;
    for (std::size_t level = 0; level < plan.levels.size(); ++level) {
        groups.push_back(fmt::format("{} (n = {})", plan.levels[level],
                                     std::ranges::count(plan.comparison.design.level, level)));
    }
    log::info(plan.comparison.any_level
                  ? "comparing " + first_few(groups, groups.size())
                  : fmt::format("comparing {} against {}", groups[1], groups[0]));
    // A mistyped level would otherwise go unseen.
    if (!plan.left_out.empty())
        log::info("of other levels, and left out: " + first_few(plan.left_out));
    if (!plan.has_replicates) {
        log::warn(
            "there are no replicates, so nothing is tested: the intervals show sampling noise "
            "alone, not how samples of one group vary");
    }
}

void log_findings(const Differences& found, const Plan& plan, const TestOptions& options) {
    const auto count = [&](auto holds) { return std::ranges::count_if(found.sites, holds); };
    const auto tested = count([](const Difference& d) { return d.verdict == Verdict::tested; });
    if (count([](const Difference& d) { return !std::isnan(d.delta); }) == 0) {
        log::warn(fmt::format(
            "no row has {} or more fragments in samples of two groups, so every difference is NA; "
            "check the tables, or lower --min-fragments",
            options.min_fragments));
    } else if (plan.has_replicates && tested == 0) {
        log::warn("no row could be tested; the flags column says why");
    } else if (plan.has_replicates) {
        log::detail(
            fmt::format("replicates' log odds typically have a standard deviation of {:.2f}",
                        std::sqrt(found.biological_variance)));
        log::info(fmt::format(
            "tested {} of {} rows; {} have q below {}", tested, found.sites.size(),
            count([](const Difference& d) { return d.q_value < significant_q; }), significant_q));
    }
}

}  // namespace

void run_diff(const DiffOptions& options) {
    std::vector<std::string> inputs = options.tables;
    inputs.push_back(options.sheet);
    refuse_clashing_paths(inputs, {options.output});
    refuse_replacing("-o", options.output, {Content::quant_table, Content::sheet});
    OutputFile output(options.output);
    WorkerPool pool(options.threads);

    Plan plan;
    JoinedTables tables;
    if (options.sheet.empty()) {
        tables = join_tables(
            options.tables, [](const auto&, const auto&) { return true; }, pool);
        plan = plan_for_outlier(tables.samples, options.question.outlier);
    } else {
        const SampleSheet sheet(options.sheet, options.sample_column);
        plan = plan_from_sheet(sheet, options.question);
        tables = tables_for_plan(options, sheet, plan, pool);
    }
    plan.comparison.counts_give_noise = tables.kind != TableKind::isoforms;
    log_plan(plan);
    const Differences found =
        find_differences(tables.measurements, tables.genes, plan.comparison, options.test, pool);
    write_differences(output, tables, plan, found.sites);
    output.commit();
    log_findings(found, plan, options.test);
}

}  // namespace mcsplicer
