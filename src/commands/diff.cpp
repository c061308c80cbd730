#include "mcsplicer/commands/diff.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <optional>
#include <set>
#include <utility>

#include "mcsplicer/commands/annotate.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/design/sheet_names.hpp"
#include "mcsplicer/io/temporary_file.hpp"
#include "mcsplicer/pipeline/output_guard.hpp"
#include "mcsplicer/report/rna_quality.hpp"
#include "mcsplicer/stats/false_discovery.hpp"
#include "mcsplicer/study/methods.hpp"
#include "mcsplicer/study/results_workbook.hpp"

namespace mcsplicer {
namespace {

struct DiffInputs {
    std::vector<std::string> tables;
    std::vector<SampleQuality> summaries;
};

// The names that the manual and the workflows give to the summary of NAME.usage.tsv.
std::vector<std::string> summaries_beside(const std::string& table) {
    std::string stem = table;
    for (const std::string_view ending :
         {".gz", ".tsv", ".usage", ".events", ".isoforms", ".introns"}) {
        if (stem.ends_with(ending)) stem.resize(stem.size() - ending.size());
    }
    return {stem + ".summary.json", stem + "_mqc.json", stem + ".json"};
}

DiffInputs sort_diff_inputs(const std::vector<std::string>& paths) {
    DiffInputs inputs;
    std::set<std::string> beside;
    const auto add_summary = [&](const std::string& path) {
        std::ranges::move(read_summary(path), std::back_inserter(inputs.summaries));
    };
    for (const std::string& path : paths) {
        if (holds_json(path)) {
            add_summary(path);
            continue;
        }
        inputs.tables.push_back(path);
        for (const std::string& name : summaries_beside(path)) beside.insert(name);
    }
    if (inputs.tables.empty()) throw UsageError("there are only summaries; give the tables too");
    if (!inputs.summaries.empty()) return inputs;
    for (const std::string& path : beside) {
        try {
            std::error_code missing;
            if (std::filesystem::is_regular_file(path, missing)) add_summary(path);
        } catch (const DataError& error) {
            log::detail(fmt::format("passing over {}", error.what()));  // nobody asked for it
        }
    }
    return inputs;
}

// Skips the rows of samples that the sheet is sure to leave out.
SampleFilter filter_by_sheet(const SampleSheet& sheet, const Question& question) {
    return [&, rows = rows_asked_about(sheet, question)](const std::string& name, const auto&) {
        // The outlier may be named as the sheet does, or as its table does.
        return name == question.outlier || std::ranges::any_of(rows, [&](std::size_t row) {
                   return may_name(sheet, row, name);
               });
    };
}

Plan plan_for_tables(SampleSheet& sheet, Question question, const std::vector<TablesRead>& tables) {
    const std::optional<std::size_t> outlier = sheet.find_sample(question.outlier);
    match_sample_names(sheet, tables.front().sample_names());
    if (outlier) question.outlier = sheet.samples()[*outlier];
    for (const TablesRead& read : tables) {
        for (const SampleRows& sample : read.samples) {
            if (!question.select.empty() || sheet.find_sample(sample.name)) continue;
            throw DataError(fmt::format("{}: sample {} is not among the samples of {}, {}",
                                        sample.path, sample.name, sheet.path(),
                                        advice_on_unlisted(sheet, sample.name)));
        }
    }
    Plan plan = plan_from_sheet(sheet, question);
    for (const TablesRead& read : tables) {
        std::vector<std::string> missing;
        std::ranges::set_difference(plan.samples, read.sample_names(), std::back_inserter(missing),
                                    natural_less);
        if (missing.empty() || read.samples.empty()) continue;
        sheet.fail(
            sheet.find_sample(missing.front()).value(),
            fmt::format("no {}table has sample {}; give each sample's table, or remove its row",
                        tables.size() > 1 ? fmt::format("{} ", name_of(read.kind)) : "",
                        first_few(missing)));
    }
    return plan;
}

Plan plan_without_sheet(const std::string& outlier, const std::vector<TablesRead>& tables) {
    const std::vector<std::string> names = tables.front().sample_names();
    for (const TablesRead& read : tables) {
        std::vector<std::string> odd;
        std::ranges::set_symmetric_difference(names, read.sample_names(), std::back_inserter(odd),
                                              natural_less);
        if (odd.empty() || read.samples.empty()) continue;
        throw DataError(fmt::format("sample {} is in only one of the {} and {} tables; give both",
                                    first_few(odd), name_of(tables.front().kind),
                                    name_of(read.kind)));
    }
    return plan_for_outlier(names, outlier);
}

void log_plan(const Plan& plan) {
    const Design& design = plan.comparison.design;
    const std::size_t cells = design.levels / plan.levels.size();
    std::vector<std::string> groups;
    for (std::size_t level = 0; level < plan.levels.size(); ++level) {
        groups.push_back(
            fmt::format("{} (n = {})", plan.levels[level],
                        std::ranges::count(design.level, level,
                                           [cells](std::size_t own) { return own / cells; })));
    }
    if (plan.comparison.any_level) {
        log::info("comparing " + first_few(groups, groups.size()));
    } else if (design.effect == Effect::trend) {
        log::info(fmt::format("testing for a trend from {} to {} (n = {})", plan.levels[0],
                              plan.levels[1], plan.samples.size()));
    } else if (design.effect == Effect::interaction) {
        log::info(fmt::format("comparing the effect of {} in {} with that in {}", plan.effect,
                              groups[1], groups[0]));
    } else {
        log::info(fmt::format("comparing {} against {}", groups[1], groups[0]));
    }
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

bool has_sites_and_events(const std::vector<ComparedTables>& compared) {
    return compared.size() >= 2 && compared[0].tables.kind == TableKind::usage &&
           compared[1].tables.kind == TableKind::events;
}

void refuse_other_kinds(const std::vector<ComparedTables>& compared, bool takes_more) {
    if ((compared.size() == 2 || takes_more) && has_sites_and_events(compared)) return;
    std::vector<std::string> kinds;
    kinds.reserve(compared.size());
    for (const ComparedTables& one : compared) kinds.emplace_back(name_of(one.tables.kind));
    throw DataError(
        fmt::format("{} takes the usage and the events tables (quant --events), and these hold {}; "
                    "give {}those "
                    "two kinds",
                    takes_more ? "--workbook" : "--changes", first_few(kinds, kinds.size()),
                    takes_more ? "" : "just "));
}

void warn_of_unlike_samples(const DiffAnswer& answer) {
    std::map<std::string, std::vector<const SampleQuality*>> groups;
    for (std::size_t s = 0; s < answer.plan.samples.size(); ++s) {
        if (const SampleQuality* quality = answer.quality_of(s))
            groups[answer.plan.groups[answer.plan.group_of[s]]].push_back(quality);
    }
    for (const std::string& warning : unlike_settings(answer.summaries)) log::warn(warning);
    for (const std::string& warning : unlike_rna(groups)) log::warn(warning);
}

const std::string& checked_outputs(const DiffOptions& options) {
    std::vector<std::string> inputs = options.tables;
    inputs.insert(inputs.end(), {options.sheet, options.annotation, options.genome});
    std::vector<std::string> paths = {options.output};
    const auto kinds = {Content::quant_table, Content::sheet, Content::summary};
    const std::array extras = {
        std::pair("--changes", &options.changes), std::pair("--top-genes", &options.top_genes),
        std::pair("--workbook", &options.workbook), std::pair("--methods", &options.methods)};
    for (const auto& [option, path] : extras) {
        if (*path == "-" && options.output == "-") {
            throw UsageError(
                fmt::format("{} and -o cannot both be standard output; give -o a file", option));
        }
        paths.push_back(*path);
    }
    refuse_clashing_paths(inputs, paths);
    refuse_replacing("-o", options.output, kinds);
    for (const auto& [option, path] : extras) refuse_replacing(option, *path, kinds);
    return options.output;
}

struct DiffOutputs {
    explicit DiffOutputs(const DiffOptions& options) : table(checked_outputs(options), "diff") {
        if (!options.changes.empty()) changes.emplace(options.changes, "changes");
        if (!options.top_genes.empty()) top_genes.emplace(options.top_genes, "genes");
        if (!options.workbook.empty()) workbook.emplace(options.workbook);
        if (!options.methods.empty()) methods.emplace(options.methods);
    }

    void for_each_extra(auto act) {
        if (changes) act(*changes);
        if (top_genes) act(*top_genes);
        if (workbook) act(*workbook);
        if (methods) act(*methods);
    }

    TableOutput table;
    std::optional<TableOutput> changes;
    std::optional<TableOutput> top_genes;
    std::optional<Workbook> workbook;
    std::optional<OutputFile> methods;
};

}  // namespace

DiffAnswer compare_tables(const DiffOptions& options, bool several_kinds, WorkerPool& pool) {
    DiffInputs inputs = sort_diff_inputs(options.tables);
    ReadRequest request{.several_kinds = several_kinds};
    std::optional<SampleSheet> sheet;
    if (!options.sheet.empty()) {
        sheet.emplace(options.sheet, options.sample_column);
        request.is_wanted = filter_by_sheet(*sheet, options.question);
    }
    std::vector<TablesRead> tables = read_tables(inputs.tables, request, pool);
    DiffAnswer answer{sheet ? plan_for_tables(*sheet, options.question, tables)
                            : plan_without_sheet(options.question.outlier, tables)};
    answer.sheet = sheet;
    const Plan& plan = answer.plan;
    std::erase_if(inputs.summaries, [&](const SampleQuality& sample) {
        return !std::ranges::binary_search(plan.samples, sample.name, natural_less);
    });
    answer.summaries = std::move(inputs.summaries);
    warn_of_unlike_samples(answer);
    log_plan(plan);

    for (TablesRead& read : tables) {
        JoinedTables joined = join_tables(std::move(read), plan.samples);
        Comparison comparison = plan.comparison;
        comparison.counts_give_noise = joined.kind != TableKind::isoforms;
        Differences found =
            find_differences(joined.measurements, joined.genes, comparison, options.test, pool);
        answer.compared.push_back({std::move(joined), std::move(found)});
    }
    if (has_sites_and_events(answer.compared))
        answer.changes = find_changes(answer.compared[0].rows(), answer.compared[1].rows());
    return answer;
}

std::string changes_table(const DiffAnswer& answer, Annotator* annotator, WorkerPool& pool) {
    std::string table;
    const auto append = [&table](std::string_view lines) { table += lines; };
    write_changes(append, answer.changes, answer.compared[0], answer.compared[1], answer.plan);
    if (annotator == nullptr) return table;
    TemporaryFile plain;
    plain.append(std::exchange(table, {}));
    annotate_table(plain.path(), *annotator, pool, append);
    return table;
}

void run_diff(const DiffOptions& options) {
    DiffOutputs outputs(options);
    std::optional<Annotator> annotator;
    if (!options.annotation.empty()) annotator.emplace(options.annotation, options.genome);
    WorkerPool pool(options.threads);
    const bool with_changes = outputs.changes || outputs.workbook;
    const DiffAnswer answer = compare_tables(options, with_changes, pool);
    if (with_changes) {
        refuse_other_kinds(answer.compared, outputs.workbook.has_value());
        const std::string table = changes_table(answer, annotator ? &*annotator : nullptr, pool);
        if (outputs.changes) outputs.changes->write(table);
        if (outputs.workbook) write_results_workbook(*outputs.workbook, answer, table);
    }
    if (outputs.top_genes) write_top_genes(outputs.top_genes->sink(), answer.compared.front());
    if (outputs.methods) {
        outputs.methods->write(methods_text(
            answer, options.test, {.annotation = options.annotation, .genome = options.genome}));
    }
    outputs.for_each_extra([](auto& file) { file.finish(); });
    write_differences(outputs.table.sink(), answer.compared.front(), answer.plan);
    outputs.table.commit();
    outputs.for_each_extra([](auto& file) { file.commit(); });
    log_findings(answer.compared.front().found, answer.plan, options.test);
    if (!outputs.changes) return;
    log::info(fmt::format("{}: {} of {} changes have q below {}", options.changes,
                          answer.significant_changes(), answer.changes.size(), significant_q));
}

}  // namespace mcsplicer
