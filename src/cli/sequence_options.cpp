#include "mcsplicer/cli/shared_options.hpp"
#include "mcsplicer/cli/subcommands.hpp"
#include "mcsplicer/commands/annotate.hpp"
#include "mcsplicer/commands/branchpoints.hpp"

namespace mcsplicer {

void add_branchpoints(CLI::App& app) {
    CLI::App& command = add_command(
        app, "branchpoints", "Predict branchpoints (a human model), and what variants do to sites");
    const auto options = std::make_shared<BranchpointsOptions>();
    CLI::Option* genome =
        add_file_option(command, "--genome", options->genome, "FASTA, plain or bgzipped");
    CLI::Option* annotation = add_file_option(command, "-a,--annotation", options->annotation,
                                              "GTF or GFF3, whose acceptors are scored");
    genome->needs(annotation);
    annotation->needs(genome);
    CLI::Option* variants = add_file_option(command, "--variants", options->variants,
                                            "VCF or BCF: score its alleles at each site instead")
                                ->needs(genome);
    add_file_option(command, "--sequences", options->sequences,
                    "FASTA of introns' ends, 5' to 3', in place of a genome")
        ->excludes(genome, annotation);
    command
        .add_option("--min-probability", options->min_probability,
                    "List the bases from this probability up")
        ->transform(between(0, 1))
        ->type_name("X")
        ->capture_default_str()
        ->excludes(variants);
    add_file_option(command, "-o,--output", options->output, "The table [standard output]");
    add_threads_option(command, options->threads);
    command.footer("Example: mcsplicer branchpoints --genome genome.fa -a genes.gtf");
    command.callback([options] { run_branchpoints(*options); });
}

void add_annotate(CLI::App& app) {
    CLI::App& command = add_command(
        app, "annotate", "Add exon, motif, strength, reading frame and NMD to a table's rows");
    const auto options = std::make_shared<AnnotateOptions>();
    add_file_option(command, "table", options->table, "Of sites, events, introns or changes")
        ->required();
    add_file_option(command, "-a,--annotation", options->annotation,
                    "GTF or GFF3, best with CDS lines")
        ->required();
    add_file_option(command, "--genome", options->genome,
                    "FASTA, for motif, strength, branchpoint (a human model) and nmd");
    add_file_option(command, "-o,--output", options->output, "The table [standard output]");
    add_threads_option(command, options->threads);
    command.footer("Example: mcsplicer annotate -a genes.gtf --genome genome.fa diff.tsv");
    command.callback([options] { run_annotate(*options); });
}

}  // namespace mcsplicer
