#include "mcsplicer/cli/shared_options.hpp"
#include "mcsplicer/cli/subcommands.hpp"
#include "mcsplicer/commands/report.hpp"

namespace mcsplicer {

void add_report(CLI::App& app) {
    CLI::App& command =
        add_command(app, "report", "Gather tables and summaries into one page to click through");
    const auto options = std::make_shared<ReportOptions>();
    command
        .add_option("files", options->files,
                    "Tables from quant and diff, run summaries, and plots of changes, in any order")
        ->required()
        ->type_name("FILE");
    add_file_option(command, "-o,--output", options->output, "The HTML page [standard output]");
    CLI::Option* sheet = add_file_option(command, "--samples", options->sheet,
                                         "A sheet with a `sample` column, to colour by group");
    add_sample_column_option(command, options->sample_column, sheet);
    command
        .add_option("--group-by", options->group_by,
                    "The sheet's column of groups [the only one that forms groups]")
        ->type_name("COLUMN")
        ->needs(sheet);
    command.add_option("--title", options->title, "The page's heading")
        ->type_name("TEXT")
        ->capture_default_str();
    command
        .add_option("--max-rows", options->max_rows,
                    "Of each kind of table [as many as keep the page under 20 MB]")
        ->transform(between(1, 1e9))
        ->type_name("N");
    command.footer("Example: mcsplicer report -o report.html *.usage.tsv *.summary.json diff.tsv");
    command.callback([options] { run_report(*options); });
}

}  // namespace mcsplicer
