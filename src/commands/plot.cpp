#include "mcsplicer/commands/plot.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/estimate/profile_learning.hpp"
#include "mcsplicer/io/output_file.hpp"
#include "mcsplicer/pipeline/cohort_paths.hpp"
#include "mcsplicer/pipeline/output_guard.hpp"
#include "mcsplicer/pipeline/sample_groups.hpp"
#include "mcsplicer/pipeline/sample_review.hpp"
#include "mcsplicer/plot/lettering.hpp"
#include "mcsplicer/plot/sashimi.hpp"

namespace mcsplicer {
namespace {

// More genes than this cannot be told apart on one page.
constexpr std::size_t most_plotted_genes = 12;

void check_plot_options(const PlotOptions& options) {
    const InputOptions& input = options.input;
    if (input.genes.empty() && input.regions.empty())
        throw UsageError("say what to draw, with --gene or --region");
    if (input.regions.size() > 1) throw UsageError("a plot shows one --region");
    const std::string ending = lowercase(std::filesystem::path(options.output).extension().c_str());
    if (ending == ".png" || ending == ".pdf" || ending == ".eps" || ending == ".jpg" ||
        ending == ".tiff") {
        throw UsageError(
            fmt::format("{}: plots are SVG; write a .svg file, and convert it with "
                        "rsvg-convert or Inkscape",
                        options.output));
    }
    std::vector<std::string> inputs = input.paths();
    inputs.push_back(options.sheet);
    refuse_clashing_paths(inputs, {options.output});
    refuse_replacing("-o", options.output,
                     {Content::annotation, Content::cohort_gtf, Content::sheet});
}

InputOptions gene_selection(InputOptions input) {
    if (!input.genes.empty()) input.regions.clear();
    return input;
}

std::vector<FigureGene> plotted_genes(const Cohort& cohort, const std::optional<Region>& region) {
    std::vector<FigureGene> genes;
    std::vector<std::string> places;
    std::vector<std::string> elsewhere;
    for (const Gene& gene : cohort.annotation.genes) {
        if (!cohort.is_selected(gene)) continue;
        const Interval span = gene.span();
        const bool shown =
            !region || (gene.contig == region->contig && span.overlaps(region->span));
        (shown ? places : elsewhere)
            .push_back(
                fmt::format("{} at {}:{}-{}", gene.id, gene.contig, span.start + 1, span.end));
        if (shown) genes.push_back({&gene, gene.strand});
    }
    if (genes.empty()) {
        throw DataError(fmt::format("--region does not overlap {}; check the genome build",
                                    first_few(elsewhere)));
    }
    if (genes.front().gene->contig != genes.back().gene->contig) {
        throw UsageError(
            fmt::format("a plot shows one contig, but these genes match: {}; choose "
                        "with --region or an id",
                        first_few(places)));
    }
    if (genes.size() > most_plotted_genes) {
        throw UsageError(
            fmt::format("{} genes are too many for one plot (at most {}); narrow "
                        "--region, or name a --gene",
                        genes.size(), most_plotted_genes));
    }
    return genes;
}

std::vector<Track> plotted_tracks(const PlotOptions& options,
                                  const std::vector<std::string>& names) {
    const std::vector<std::string> labels = without_long_ending(names);
    std::vector<Track> tracks;
    if (options.sheet.empty()) {
        for (std::size_t s = 0; s < names.size(); ++s) tracks.push_back({labels[s], "", {s}, s});
        return tracks;
    }
    const bool merge = options.colour_by.empty();
    const std::vector<SampleGroup> groups =
        read_grouping(options.sheet, options.sample_column,
                      merge ? options.group_by : options.colour_by, names)
            .groups;
    for (std::size_t g = 0; g < groups.size(); ++g) {
        if (merge) {
            tracks.push_back({groups[g].name, fmt::format("n = {}", groups[g].samples.size()),
                              groups[g].samples, g});
        } else {
            for (const std::size_t s : groups[g].samples)
                tracks.push_back({labels[s], groups[g].name, {s}, g});
        }
    }
    return tracks;
}

Strand common_strand(const std::vector<FigureGene>& genes) {
    const Strand strand = genes.front().gene->strand;
    const auto agrees = [strand](const FigureGene& gene) { return gene.gene->strand == strand; };
    return std::ranges::all_of(genes, agrees) ? strand : Strand::unknown;
}

// Runs the stages of `quant` on one sample.
void measure_sample(Cohort& cohort, std::size_t index, const ModelOptions& model, Figure& figure) {
    const Strand strand = common_strand(figure.genes);
    Profile profile;
    std::mutex figure_mutex;
    CountsVisitor visitor;
    visitor.head = [&](const auto& head, const Library& library, WorkerPool& pool) {
        profile = learn_profile(head, library, pool);
    };
    visitor.reads = [&](const LocusReads& reads, const Library& library) {
        if (cohort.selection.loci[reads.locus])
            figure.samples[index].depth.add(reads, library.strandedness, strand);
    };
    visitor.locus = [&](const LocusCounts& counts) {
        for (const CountedGene& gene : counts.genes) {
            const auto shown = std::ranges::find(figure.genes, gene.gene, &FigureGene::gene);
            if (shown == figure.genes.end()) continue;
            const bool has_usage = gene.strand != Strand::unknown && gene.graph.has_splice_sites();
            const GeneEstimate estimate =
                has_usage ? estimate_gene(gene, profile, model) : GeneEstimate{};
            const std::scoped_lock lock(figure_mutex);
            figure.add_results(index, static_cast<std::size_t>(shown - figure.genes.begin()), gene,
                               estimate);
        }
    };
    Sample& sample = cohort.samples[index];
    review_sample(cohort, sample, count_sample(cohort, sample, visitor));
}

}  // namespace

void run_plot(const PlotOptions& options) {
    check_plot_options(options);
    OutputFile output(options.output);
    Cohort cohort(gene_selection(options.input));
    refuse_counts_files(cohort.samples, "plot");
    std::optional<Region> region;
    if (!options.input.regions.empty())
        region = parse_region(options.input.regions.front(), cohort.map.contigs,
                              cohort.map.contig_aliases);

    Figure figure;
    figure.confidence = options.model.confidence;
    figure.genes = plotted_genes(cohort, region);
    std::vector<std::string> names;
    for (const Sample& sample : cohort.samples) {
        names.push_back(sample.name);
        figure.samples.push_back({sample.name});
    }
    figure.tracks = plotted_tracks(options, names);

    options.model.model == Model::guided ? share_sites_and_paths(cohort) : share_sites(cohort);
    for (std::size_t s = 0; s < names.size(); ++s) measure_sample(cohort, s, options.model, figure);
    figure.window = figure.extent();
    if (region) {
        figure.window = {std::max(figure.window.start, region->span.start),
                         std::min(figure.window.end, region->span.end)};
    }
    output.write(sashimi_svg(figure, options.style));
    output.commit();
}

}  // namespace mcsplicer
