#include "mcsplicer/commands/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/output_file.hpp"
#include "mcsplicer/pipeline/output_guard.hpp"
#include "mcsplicer/pipeline/sample_groups.hpp"
#include "mcsplicer/report/report_page.hpp"
#include "mcsplicer/report/results_builder.hpp"
#include "mcsplicer/report/rna_quality.hpp"
#include "mcsplicer/tables/stringtie_ids.hpp"

namespace mcsplicer {
namespace {

using Builders = std::map<TableKind, ResultsBuilder>;

constexpr std::string_view not_compared = "not compared";

ReportSample& sample_named(Report& report, const std::string& name) {
    const auto found = std::ranges::find(report.samples, name, &ReportSample::name);
    return found != report.samples.end() ? *found : report.samples.emplace_back(ReportSample{name});
}

void add_summary(const std::string& path, Report& report) {
    for (SampleQuality& quality : read_summary(path)) {
        ReportSample& sample = sample_named(report, quality.name);
        if (sample.quality) {
            throw DataError(
                fmt::format("{}: sample {} has a summary already; give each summary "
                            "once, and each sample its own name",
                            path, sample.name));
        }
        sample.quality = std::move(quality);
    }
}

TableReader open_table(const std::string& path) {
    try {
        return TableReader(path);
    } catch (const DataError& error) {
        if (!is_read_once(path)) throw;
        throw DataError(fmt::format("{}. A summary must be a file, not a pipe", error.what()));
    }
}

void add_table(const std::string& path, Builders& builders, Report& report) {
    TableReader table = open_table(path);
    if (table.kind() == TableKind::changes) {
        if (report.changes) table.fail("is a second table of changes; a report shows one");
        report.changes.emplace(table);
        return;
    }
    ResultsBuilder& builder = builders.try_emplace(table.subject(), table.subject()).first->second;
    const std::int64_t header = table.line_number();
    builder.add(table);
    if (table.line_number() == header) log::warn(fmt::format("{}: has a header but no rows", path));
    for (const auto& sample : builder.results().samples) sample_named(report, sample.name);
    log::detail(fmt::format("{}: read as a {} table", path, name_of(table.kind())));
}

void check_transcript_ids(const Results& isoforms) {
    if (std::ranges::none_of(isoforms.rows, is_stringtie_id, &Results::Row::id)) return;
    for (std::size_t row = 0; row < isoforms.rows.size(); ++row) {
        const auto lacks_row = [row](const auto& sample) { return sample.at(row).flags == 0; };
        const auto lacking = std::ranges::find_if(isoforms.samples, lacks_row);
        if (lacking != isoforms.samples.end() && !std::ranges::all_of(isoforms.samples, lacks_row))
            refuse_renumbered_transcripts(lacking->path);
    }
}

void order_by_group(const ReportOptions& options, Report& report) {
    std::vector<std::string> names;
    names.reserve(report.samples.size());
    for (const ReportSample& sample : report.samples) names.push_back(sample.name);
    const Grouping grouping =
        read_grouping(options.sheet, options.sample_column, options.group_by, names);
    std::vector<ReportSample> ordered;
    for (const SampleGroup& group : grouping.groups) {
        for (const std::size_t sample : group.samples)
            ordered.emplace_back(std::move(report.samples[sample])).group = group.name;
    }
    report.samples = std::move(ordered);
    report.grouped_by = grouping.column;
}

void order_by_plan(const Plan& plan, Report& report) {
    std::map<std::string, std::size_t> groups;
    for (std::size_t s = 0; s < plan.samples.size(); ++s)
        groups[plan.samples[s]] = plan.group_of[s];
    for (ReportSample& sample : report.samples) {
        const std::size_t group = groups.try_emplace(sample.name, plan.groups.size()).first->second;
        sample.group = group < plan.groups.size() ? plan.groups[group] : std::string(not_compared);
    }
    std::ranges::stable_sort(report.samples, {}, [&](const auto& s) { return groups[s.name]; });
    report.grouped_by = "groups";
    report.question = question_in_words(plan);
    if (!plan.covariates.empty())
        report.notes.push_back("adjusted for " +
                               first_few(plan.covariates, plan.covariates.size()));
    if (!plan.left_out.empty())
        report.notes.push_back("not compared: " + first_few(plan.left_out, 8));
}

void complete_changes(const Builders& builders, const std::vector<std::string>& plots,
                      Report& report) {
    for (const std::string& path : plots) {
        if (report.changes && report.changes->add_plot(path)) continue;
        log::warn(fmt::format(
            "{}: is left out, as it shows no listed change; give plot a change_id, and report the "
            "table of changes",
            path));
    }
    std::vector<std::string> samples;
    for (const ReportSample& sample : report.samples) {
        if (sample.group != not_compared) samples.push_back(sample.name);
    }
    for (const auto& [kind, builder] : builders) {
        if (report.changes && (kind == TableKind::usage || kind == TableKind::events))
            report.changes->add_values(builder.results(), samples);
    }
}

void choose_tables(const Builders& builders, std::size_t max_rows, Report& report) {
    std::vector<const Results*> tables;
    for (const auto& [subject, builder] : builders) tables.push_back(&builder.results());
    const std::vector<std::size_t> limits = row_limits(tables);
    for (std::size_t t = 0; t < tables.size(); ++t) {
        const Results& results = *tables[t];
        report.tables.push_back(
            {&results, choose_rows(results, max_rows > 0 ? max_rows : limits[t])});
        const std::size_t kept = report.tables.back().choice.kept.size();
        (kept < results.rows.size() || !report.changes ? log::info : log::detail)(fmt::format(
            "{}: {} sample(s), {} diff table(s), {} of {} rows{}", name_of(results.subject),
            results.samples.size(), results.comparisons.size(), kept, results.rows.size(),
            kept < results.rows.size() ? "; --max-rows keeps more" : ""));
    }
}

// What makes the samples hard to compare.
std::vector<std::string> cohort_warnings(const Report& report) {
    std::set<std::string> warnings;
    std::set<std::pair<std::string, double>> settings;
    std::map<std::string, std::vector<const SampleQuality*>> groups;
    for (const ReportSample& sample : report.samples) {
        if (!sample.quality) continue;
        if (sample.group != not_compared) groups[sample.group].push_back(&*sample.quality);
        settings.emplace(sample.quality->model, sample.quality->confidence);
        warnings.insert(sample.quality->annotation_warnings.begin(),
                        sample.quality->annotation_warnings.end());
    }
    for (const std::string& warning : unlike_rna(groups)) warnings.insert(warning);
    if (settings.size() > 1)
        warnings.insert("the samples were quantified with different --model or --confidence");
    for (const ReportTable& table : report.tables) {
        if (table.results->joined_by_id_alone == 0) continue;
        warnings.insert(fmt::format(
            "gene ids differ between the {} tables, so {} rows were matched by their id alone; "
            "quantify all samples on one annotation",
            name_of(table.results->subject), table.results->joined_by_id_alone));
    }
    return {warnings.begin(), warnings.end()};
}

}  // namespace

void run_report(const ReportOptions& options) {
    std::vector<std::string> inputs = options.files;
    inputs.push_back(options.sheet);
    refuse_clashing_paths(inputs, {options.output});
    refuse_replacing("-o", options.output,
                     {Content::quant_table, Content::diff_table, Content::summary, Content::sheet});
    OutputFile output(options.output);

    Report report{options.title};
    Builders builders;
    std::vector<std::string> plots;
    for (const std::string& path : options.files) {
        if (holds_json(path)) {
            add_summary(path, report);
        } else if (holds_svg(path)) {
            plots.push_back(path);
        } else {
            add_table(path, builders, report);
        }
    }
    if (const auto isoforms = builders.find(TableKind::isoforms); isoforms != builders.end())
        check_transcript_ids(isoforms->second.results());
    if (!options.sheet.empty()) order_by_group(options, report);
    if (options.plan) order_by_plan(*options.plan, report);
    complete_changes(builders, plots, report);
    choose_tables(builders, options.max_rows, report);
    report.warnings = cohort_warnings(report);
    for (const std::string& warning : report.warnings) log::warn(warning);
    output.write(report_html(report));
    output.commit();
}

}  // namespace mcsplicer
