#include "mcsplicer/cli/diff_options.hpp"

#include <filesystem>

#include "mcsplicer/cli/shared_options.hpp"
#include "mcsplicer/cli/subcommands.hpp"
#include "mcsplicer/commands/diff.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/text.hpp"

namespace mcsplicer {
namespace {

std::vector<std::string> comma_separated_names(const std::string& option, const std::string& text) {
    std::vector<std::string> names;
    for (const std::string_view part : split(text, ',')) {
        if (names.emplace_back(trimmed(part)).empty())
            throw UsageError(option + " '" + text +
                             "' has an empty name; put no space after a comma");
    }
    return names;
}

std::vector<std::string> parse_contrast(const std::string& text) {
    std::vector<std::string> parts = comma_separated_names("--contrast", text);
    if (parts.size() != 1 && parts.size() != 3)
        throw UsageError("--contrast takes COLUMN or COLUMN,TEST,REFERENCE, not " + text);
    if (parts.size() == 3 && lowercase(parts[1]) == lowercase(parts[2]))
        throw UsageError("--contrast sets " + parts[1] + " against itself");
    return parts;
}

std::vector<std::string> parse_interaction(const std::string& text) {
    std::vector<std::string> parts = comma_separated_names("--interaction", text);
    if (parts.size() != 3)
        throw UsageError("--interaction takes COLUMN,TEST,REFERENCE, not " + text);
    if (lowercase(parts[1]) == lowercase(parts[2]))
        throw UsageError("--interaction sets " + parts[1] + " against itself");
    return parts;
}

RowFilter parse_select(const std::string& text) {
    const std::size_t sign = text.find('=');
    if (sign == std::string::npos || sign == 0)
        throw UsageError("--select takes COLUMN=A,B, not " + text);
    return {text.substr(0, sign), comma_separated_names("--select", text.substr(sign + 1))};
}

}  // namespace

void refuse_spaced_lists(const DiffOptions& options, const std::string& noun) {
    const bool lone_column = options.question.contrast.size() == 1;
    if (!lone_column && options.question.covariates.empty() && options.question.select.empty())
        return;
    for (const std::string& word : options.tables) {
        std::error_code missing;
        if (word == "-" || word.find_first_of("./") != std::string::npos ||
            std::filesystem::exists(word, missing))
            continue;
        throw UsageError("there is no " + noun + " called " + word +
                         "; join a list with commas, as in " +
                         (lone_column                           ? "--contrast COLUMN,TEST,REFERENCE"
                          : options.question.covariates.empty() ? "--select COLUMN=A,B"
                                                                : "--covariates A,B"));
    }
}

void check_question(const Question& question) {
    if (question.contrast.empty() && question.outlier.empty() && question.trend.empty())
        throw UsageError("--contrast or --outlier or --trend is required");
    if (question.interaction.empty()) return;
    if (question.contrast.size() != 3)
        throw UsageError("--interaction needs --contrast COLUMN,TEST,REFERENCE");
    if (lowercase(question.interaction.front()) == lowercase(question.contrast.front()))
        throw UsageError("--interaction needs another column than that of --contrast");
}

void add_question_options(CLI::App& command, DiffOptions& options, bool with_confidence) {
    Question& question = options.question;
    CLI::Option* sheet = add_file_option(command, "--samples", options.sheet,
                                         "The sample sheet: a `sample` column, and any others");
    add_sample_column_option(command, options.sample_column, sheet);
    CLI::Option* contrast =
        command
            .add_option_function<std::string>(
                "--contrast",
                [&question](const std::string& text) { question.contrast = parse_contrast(text); },
                "Compare two levels; with COLUMN alone, ask whether any level differs")
            ->type_name("COLUMN[,TEST,REFERENCE]")
            ->needs(sheet);
    CLI::Option* outlier =
        command.add_option("--outlier", question.outlier, "Set one sample against all the others")
            ->type_name("SAMPLE")
            ->excludes(contrast);
    command
        .add_option("--trend", question.trend,
                    "Test for change along a number, such as dose or time")
        ->type_name("COLUMN")
        ->needs(sheet)
        ->excludes(contrast, outlier);
    command
        .add_option_function<std::string>(
            "--interaction",
            [&question](const std::string& text) {
                question.interaction = parse_interaction(text);
            },
            "Ask whether the effect of --contrast differs between two levels")
        ->type_name("COLUMN,TEST,REFERENCE")
        ->needs(contrast);
    command
        .add_option_function<std::vector<std::string>>(
            "--select",
            [&question](const std::vector<std::string>& filters) {
                for (const std::string& text : filters)
                    question.select.push_back(parse_select(text));
            },
            "Use only these rows of the sheet; repeatable")
        ->allow_extra_args(false)
        ->type_name("COLUMN=A,B")
        ->needs(sheet);
    const auto add_covariates = [&question](const std::vector<std::string>& lists) {
        for (const std::string& list : lists) {
            for (const std::string& name : comma_separated_names("--covariates", list))
                question.covariates.push_back(name);
        }
    };
    command
        .add_option_function<std::vector<std::string>>(
            "--covariates", add_covariates,
            "Columns to adjust for: batch, donor (that is pairing), or a number. NAME:factor and "
            "NAME:number say how to read one")
        ->allow_extra_args(false)
        ->type_name("A,B")
        ->needs(sheet);
    const auto add = [&](const std::string& name, double& value, const std::string& type,
                         double least, double most, const std::string& description) {
        command.add_option(name, value, description)
            ->transform(between(least, most))
            ->type_name(type)
            ->capture_default_str();
    };
    add("--min-delta", options.test.min_delta, "X", 0, 0.99,
        "Test for a change larger than this; 0.1 is ten percentage points");
    add("--min-fragments", options.test.min_fragments, "N", 0, 1e9,
        "Leave out a sample's row if it has fewer fragments");
    if (with_confidence)
        add("--confidence", options.test.confidence, "X", 0.01, 0.9999, "Of the intervals");
}

void add_diff(CLI::App& app) {
    CLI::App& command = add_command(
        app, "diff", "Test what changes between groups of samples, or in one sample against many");
    const auto options = std::make_shared<DiffOptions>();
    command
        .add_option("tables", options->tables,
                    "Usage, events, introns or isoforms tables from quant, plain or gzipped; and "
                    "any run summaries")
        ->required()
        ->type_name("FILE");
    add_question_options(command, *options);
    add_file_option(command, "--changes", options->changes,
                    "One ranked row for each thing that happened; takes usage and events tables");
    add_file_option(command, "--top-genes", options->top_genes, "The tested genes, ranked");
    add_file_option(command, "--workbook", options->workbook,
                    "An .xlsx file of the changes, the significant rows and the samples");
    add_file_option(command, "--methods", options->methods, "A paragraph for a paper, as Markdown");
    CLI::Option* annotation = add_file_option(command, "-a,--annotation", options->annotation,
                                              "GTF or GFF3, to annotate the changes");
    add_file_option(command, "--genome", options->genome, "FASTA, likewise")->needs(annotation);
    add_file_option(command, "-o,--output", options->output,
                    "The table; bgzipped if it ends in .gz, a workbook if .xlsx [standard output]");
    add_threads_option(command, options->threads);
    command.footer(
        "Example: mcsplicer diff --samples sheet.csv --contrast condition,treated,control "
        "*.usage.tsv > diff.tsv");
    command.callback([options] {
        check_question(options->question);
        refuse_spaced_lists(*options, "table");
        if (!options->annotation.empty() && options->changes.empty() && options->workbook.empty())
            throw UsageError("-a is for --changes or --workbook; `annotate` takes other tables");
        run_diff(*options);
    });
}

}  // namespace mcsplicer
