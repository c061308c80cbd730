#include "mcsplicer/cli/shared_options.hpp"
#include "mcsplicer/cli/subcommands.hpp"
#include "mcsplicer/commands/assemble.hpp"
#include "mcsplicer/commands/count.hpp"
#include "mcsplicer/commands/discover.hpp"
#include "mcsplicer/commands/quant.hpp"

namespace mcsplicer {

void add_quant(CLI::App& app) {
    CLI::App& command = add_command(
        app, "quant", "Estimate splice-site usage, and on request event PSI and isoform shares");
    const auto options = std::make_shared<QuantOptions>();
    add_input_options(command, options->input);
    command.get_option("reads")->description(
        "BAM, CRAM, SAM or - (standard input), sorted by coordinate; or counts files");
    add_model_options(command, options->model);
    const std::string group = "Output";
    add_file_option(command, "-o,--output", options->output,
                    "The usage table; bgzipped if it ends in .gz [standard output]")
        ->group(group);
    add_file_option(command, "--events", options->events, "PSI of skipped exons and other events")
        ->group(group);
    add_file_option(command, "--isoforms", options->isoforms,
                    "Share and TPM of each annotated transcript")
        ->group(group);
    add_file_option(command, "--introns", options->introns,
                    "The share of molecules that keep each intron")
        ->group(group);
    add_file_option(command, "--replicates", options->replicates,
                    "Each bootstrap replicate's usage")
        ->group(group);
    add_file_option(command, "--summary", options->summary,
                    "JSON: settings, what was detected, and why reads were left out")
        ->group(group);
    command
        .add_flag("--transcript-ends", options->transcript_ends,
                  "Add rows for transcript starts and ends")
        ->group(group);
    command.footer("Example: mcsplicer quant -a genes.gtf sample.bam > usage.tsv");
    command.callback([options] {
        warn_of_few_replicates(options->model);
        run_quant(*options);
    });
}

void add_count(CLI::App& app) {
    CLI::App& command =
        add_command(app, "count", "Reduce a sample's alignments to a small file that quant reads");
    const auto options = std::make_shared<CountOptions>();
    add_input_options(command, options->input);
    add_file_option(command, "-o,--output", options->output, "The counts file [standard output]");
    command.footer("Example: mcsplicer count --annotated-only -a cohort.gtf -o a.counts a.bam");
    command.callback([options] { run_count(*options); });
}

void add_discover(CLI::App& app) {
    CLI::App& command =
        add_command(app, "discover", "Add the new splice sites of many samples to an annotation");
    const auto options = std::make_shared<DiscoverOptions>();
    add_input_options(command, options->input);
    add_file_option(command, "-o,--output", options->output,
                    "The GTF; bgzipped if it ends in .gz [standard output]");
    command.footer("Example: mcsplicer discover -a genes.gtf -o cohort.gtf *.bam");
    command.callback([options] { run_discover(*options); });
}

void add_assemble(CLI::App& app) {
    CLI::App& command = add_command(
        app, "assemble",
        "Assemble the transcripts that the samples express, with an annotation or none");
    const auto options = std::make_shared<AssembleOptions>();
    add_input_options(command, options->input);
    command.get_option("--annotation")->required(false);
    command.get_option("--genome")
        ->description("FASTA, whose motifs give strands and weed out false junctions");
    const std::string group = "Output";
    add_file_option(command, "-o,--output", options->output,
                    "The GTF; bgzipped if it ends in .gz [standard output]")
        ->group(group);
    add_file_option(command, "--abundance", options->abundance,
                    "Each transcript's TPM and fragments in each sample")
        ->group(group);
    command
        .add_flag("--keep-annotation", options->choice.keep_annotation,
                  "Write the silent annotated transcripts too")
        ->group(group);
    command
        .add_option("--min-confidence", options->choice.min_confidence,
                    "Leave out transcripts that are less likely to be real")
        ->transform(between(0, 1))
        ->type_name("X")
        ->capture_default_str()
        ->group(group);
    command.footer("Example: mcsplicer assemble -o transcripts.gtf *.bam");
    command.callback([options] { run_assemble(*options); });
}

}  // namespace mcsplicer
