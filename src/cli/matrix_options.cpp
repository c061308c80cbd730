#include "mcsplicer/cli/shared_options.hpp"
#include "mcsplicer/cli/subcommands.hpp"
#include "mcsplicer/commands/matrix.hpp"

namespace mcsplicer {

void add_matrix(CLI::App& app) {
    CLI::App& command = add_command(
        app, "matrix", "Lay tables out as one row per feature and one column per sample");
    const auto options = std::make_shared<MatrixOptions>();
    MatrixLayout& layout = options->layout;
    command
        .add_option("tables", options->tables,
                    "Usage, events, introns or isoforms tables from quant, plain or gzipped")
        ->required()
        ->type_name("FILE");
    command
        .add_option("--value", options->value,
                    "A column of numbers [usage, psi, retention or share]")
        ->type_name("COLUMN");
    command
        .add_option("--min-fragments", layout.min_fragments,
                    "Write NA where there are fewer fragments")
        ->transform(between(0, 1e9))
        ->type_name("N")
        ->capture_default_str();
    command.add_flag("--variable", layout.variable_only, "Leave out the rows that never vary");
    command
        .add_option_function<std::string>(
            "--format",
            [&layout](const std::string& name) {
                if (name != "tsv")
                    layout.format = name == "bed" ? MatrixFormat::bed : MatrixFormat::bed4;
            },
            "bed is the phenotype file of QTLtools, and bed4 that of tensorQTL [tsv]")
        ->check(CLI::IsMember({"tsv", "bed", "bed4"}))
        ->type_name("");
    add_file_option(command, "-o,--output", options->output,
                    "The table; bgzipped if it ends in .gz, a workbook if .xlsx [standard output]");
    command.footer("Example: mcsplicer matrix *.usage.tsv > usage.matrix.tsv");
    command.callback([options] { run_matrix(*options); });
}

}  // namespace mcsplicer
