#include <fmt/format.h>

#include <span>
#include <utility>

#include "mcsplicer/cli/diff_options.hpp"
#include "mcsplicer/cli/shared_options.hpp"
#include "mcsplicer/cli/subcommands.hpp"
#include "mcsplicer/commands/run.hpp"
#include "mcsplicer/commands/samples.hpp"
#include "mcsplicer/core/error.hpp"

namespace mcsplicer {
namespace {

// Those of the options that were given, as "--min-mapq 10". Files are told by their content
// instead, and threads change no result.
std::vector<std::string> as_typed(std::span<CLI::Option* const> options) {
    std::vector<std::string> words;
    for (const CLI::Option* option : options) {
        const std::string name = option->get_name();
        if (option->get_type_name() == "FILE" || name == "--threads" || name == "--sample")
            continue;
        for (const std::string& value : option->results()) {
            const bool bare = option->get_expected_min() == 0 && (value == "true" || value == "1");
            words.push_back(bare ? name : fmt::format("{} {}", name, value));
        }
    }
    return words;
}

void refuse_stray_words(const RunOptions& options) {
    DiffOptions as_diff = options.diff;
    as_diff.tables = options.quant.input.reads;
    refuse_spaced_lists(as_diff, "file");
}

}  // namespace

void add_run(CLI::App& app) {
    CLI::App& command = add_command(
        app, "run", "A whole study: from a sample sheet to what changed, with a report");
    const auto options = std::make_shared<RunOptions>();
    // The options that each call adds bear on one step.
    std::size_t earlier = command.get_options().size();
    const auto just_added = [&] {
        std::vector<CLI::Option*> all = command.get_options();
        return std::vector(
            all.begin() + static_cast<std::ptrdiff_t>(std::exchange(earlier, all.size())),
            all.end());
    };
    add_file_option(command, "-o,--output", options->output, "The folder for the results")
        ->type_name("DIR")
        ->required();
    just_added();
    add_question_options(command, options->diff, false);
    command.get_option("--samples")
        ->description("The sample sheet: columns `sample` and `alignments`, and any others");
    command.add_option("--plots", options->plots, "How many of the first changes get a plot")
        ->transform(between(0, 1000))
        ->type_name("N")
        ->capture_default_str();
    command.add_option("--title", options->title, "The report's heading")->type_name("TEXT");
    const std::vector<CLI::Option*> of_answer = just_added();

    add_input_options(command, options->quant.input);
    command.get_option("reads")->required(false)->description(
        "BAM, CRAM or SAM, sorted by coordinate; in place of the sheet's `alignments`");
    command.get_option("--annotation")->required(false)->description("GTF or GFF3; optional");
    command.get_option("--genome")
        ->description(
            "FASTA, for the strands of new genes, motifs, nonsense-mediated decay and CRAM");
    const std::vector<CLI::Option*> of_transcripts = just_added();

    add_model_options(command, options->quant.model);
    command.get_option("--confidence")->description("Of the samples' and the changes' intervals");
    command
        .add_flag("--transcript-ends", options->quant.transcript_ends,
                  "Add rows for transcript starts and ends")
        ->group("Model");
    const std::vector<CLI::Option*> of_tables = just_added();

    command.footer(
        "Example: mcsplicer run -a genes.gtf --samples sheet.csv --contrast "
        "condition,treated,control -o results");
    command.callback([=] {
        check_question(options->diff.question);
        refuse_stray_words(*options);
        if (options->output == "-") throw UsageError("run writes a folder; give -o its name");
        warn_of_few_replicates(options->quant.model);
        options->diff.test.confidence = options->quant.model.confidence;
        options->typed_for_transcripts = as_typed(of_transcripts);
        options->typed_for_tables = as_typed(of_tables);
        options->typed_for_answer = as_typed(of_answer);
        run_study(*options);
    });
}

void add_samples(CLI::App& app) {
    CLI::App& command =
        add_command(app, "samples", "List the files that a sample sheet names, for a pipeline");
    const auto options = std::make_shared<SamplesOptions>();
    CLI::Option* sheet =
        add_file_option(command, "sheet", options->sheet, "With columns `sample` and `alignments`")
            ->required();
    add_sample_column_option(command, options->sample_column, sheet);
    command.add_flag("--as-typed", options->as_typed,
                     "Do not look for the files, or put the sheet's folder before them");
    command.footer("Example: mcsplicer samples sheet.csv");
    command.callback([options] { run_samples(*options); });
}

}  // namespace mcsplicer
