#include "mcsplicer/cli/shared_options.hpp"
#include "mcsplicer/cli/subcommands.hpp"
#include "mcsplicer/commands/plot.hpp"

namespace mcsplicer {
namespace {

void add_track_options(CLI::App& command, PlotOptions& options) {
    const std::string group = "Groups";
    CLI::Option* sheet = add_file_option(command, "--samples", options.sheet,
                                         "A sheet with a `sample` column, CSV or tab-separated")
                             ->group(group);
    add_sample_column_option(command, options.sample_column, sheet)->group(group);
    CLI::Option* group_by =
        command.add_option("--group-by", options.group_by, "One track for each of its values")
            ->type_name("COLUMN")
            ->needs(sheet)
            ->group(group);
    command
        .add_option("--colour-by,--color-by", options.colour_by,
                    "One track for each sample, ordered and coloured by its values")
        ->type_name("COLUMN")
        ->needs(sheet)
        ->excludes(group_by)
        ->group(group);
}

void add_style_options(CLI::App& command, FigureStyle& style) {
    const std::string group = "Picture";
    command.add_flag("--to-scale", style.to_scale, "Do not shrink introns")->group(group);
    command.add_flag("--same-scale", style.same_scale, "One coverage scale for all tracks")
        ->group(group);
    command
        .add_option("--min-share", style.min_share,
                    "Leave out junctions and choices that are rarer than this in every track")
        ->transform(between(0, 0.5))
        ->type_name("X")
        ->capture_default_str()
        ->group(group);
    command.add_option("--max-transcripts", style.max_transcripts, "Those that fit the reads best")
        ->transform(between(0, 1e4))
        ->type_name("N")
        ->capture_default_str()
        ->group(group);
    command.add_option("--width", style.width_mm, "In millimetres [180, or more for many exons]")
        ->transform(between(80, 2000))
        ->type_name("MM")
        ->group(group);
    command.add_option("--height", style.height_mm, "In millimetres; a taller plot is squeezed")
        ->transform(between(80, 1e5))
        ->type_name("MM")
        ->capture_default_str()
        ->group(group);
    for (const char* name : {"--min-share", "--max-transcripts"})
        command.get_option(name)->each([&style](const std::string&) { style.parts_chosen = true; });
}

}  // namespace

void add_plot(CLI::App& app) {
    CLI::App& command = add_command(app, "plot", "Draw one gene as a sashimi plot with usage");
    const auto options = std::make_shared<PlotOptions>();
    add_input_options(command, options->input);
    command.get_option("--gene")->description("The gene to draw, or the id of any table's row");
    command.add_option("--tests", options->tests, "A diff or changes table, to show; repeatable")
        ->allow_extra_args(false)
        ->type_name("FILE");
    command.get_option("--region")
        ->description("Draw this stretch: of --gene, or of all its genes");
    add_file_option(command, "-o,--output", options->output, "The SVG [standard output]");
    add_track_options(command, *options);
    add_style_options(command, options->style);
    add_model_options(command, options->model);
    command.footer("Example: mcsplicer plot -a genes.gtf --gene ENOPH1 -o gene.svg a.bam b.bam");
    command.callback([options] {
        warn_of_few_replicates(options->model);
        run_plot(*options);
    });
}

}  // namespace mcsplicer
