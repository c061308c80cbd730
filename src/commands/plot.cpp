#include "mcsplicer/commands/plot.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "mcsplicer/annotation/contig_names.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/estimate/bias_learning.hpp"
#include "mcsplicer/io/output_file.hpp"
#include "mcsplicer/pipeline/cohort_paths.hpp"
#include "mcsplicer/pipeline/output_guard.hpp"
#include "mcsplicer/pipeline/sample_groups.hpp"
#include "mcsplicer/pipeline/sample_review.hpp"
#include "mcsplicer/plot/focus.hpp"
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
    std::ranges::copy(options.tests, std::back_inserter(inputs));
    refuse_clashing_paths(inputs, {options.output});
    refuse_replacing("-o", options.output,
                     {Content::annotation, Content::cohort_gtf, Content::sheet});
}

InputOptions without_selection(InputOptions input) {
    input.genes.clear();
    input.regions.clear();
    return input;
}

// What --gene and --region ask for.
struct PlotRequest {
    std::vector<std::string> genes;
    std::optional<Region> region;
    std::string id;  // of a row, if one was given
    std::optional<Subject> subject;
    const Gene* subjects_gene = nullptr;
};

const ShownTest* test_of_row(const std::vector<ShownTest>& tests, const std::string& id) {
    const auto found = std::ranges::find(tests, id, &ShownTest::id);
    return found == tests.end() ? nullptr : &*found;
}

// False if `word` is not the id of a site, event, intron or change.
bool take_row_id(const std::string& word, const Cohort& cohort, const std::vector<ShownTest>& tests,
                 PlotRequest& request) {
    const ShownTest* test = test_of_row(tests, word);
    std::optional<Subject> subject = subject_of_id(word, test);
    if (!subject) return false;
    if (request.subject) throw UsageError("a plot shows one site, event or change");
    const int contig =
        match_contigs({subject->contig}, cohort.map.contigs, {}, cohort.map.contig_aliases)
            .annotation_contig[0];
    if (contig >= 0) subject->contig = cohort.map.contigs[static_cast<std::size_t>(contig)];
    request.subjects_gene =
        gene_at_subject(cohort.annotation.genes, *subject, test != nullptr ? test->gene_id : "");
    if (request.subjects_gene == nullptr) {
        throw DataError(fmt::format(
            "{} has no gene at {}; give the annotation that the id's table was made with",
            cohort.options.annotation, word));
    }
    request.id = word;
    request.subject = std::move(subject);
    return true;
}

// A transcript's id stands for its gene.
std::string gene_called(const std::string& word, const std::vector<Gene>& genes) {
    const auto is_called = [&](const Gene& gene) { return gene.id == word || gene.name == word; };
    if (std::ranges::any_of(genes, is_called)) return word;
    const auto owner = std::ranges::find_if(genes, [&](const Gene& gene) {
        return std::ranges::count(gene.transcripts, word, &Transcript::id) > 0;
    });
    return owner == genes.end() ? word : owner->id;
}

// Also selects its genes in the cohort.
PlotRequest read_request(const InputOptions& input, const std::vector<ShownTest>& tests,
                         Cohort& cohort) {
    PlotRequest request;
    for (const std::string& word : input.genes) {
        if (take_row_id(word, cohort, tests, request)) continue;
        request.genes.push_back(gene_called(word, cohort.annotation.genes));
        if (request.genes.back() != word && !request.subject) request.id = word;
    }
    for (const std::string& word : input.regions) {
        if (!take_row_id(word, cohort, tests, request))
            request.region = parse_region(word, cohort.map.contigs, cohort.map.contig_aliases);
    }
    if (request.genes.empty() && request.subject) request.genes = {request.subjects_gene->id};
    cohort.options.genes = request.genes;
    if (request.genes.empty()) cohort.options.regions = input.regions;
    cohort.selection =
        select_genes(cohort.annotation.genes, cohort.map, request.genes, cohort.options.regions);
    return request;
}

void frame_figure(const PlotRequest& request, const std::vector<ShownTest>& tests, Figure& figure) {
    const Interval extent = figure.window = figure.extent();
    const ShownTest* test = test_of_row(tests, request.id);
    if (request.subject) {
        focus_on(figure, request.id, *request.subject, test);
        if (!extent.overlaps(request.subject->span)) {
            throw DataError(
                fmt::format("{} lies outside {}, with these reads; give the annotation and the "
                            "samples that the "
                            "id's table was made with",
                            request.id, figure.genes.front().label()));
        }
    } else if (test != nullptr) {
        figure.focus = {request.id, request.id + ": " + test_in_words(*test)};
    }
    if (request.region) {
        figure.window = {std::max(extent.start, request.region->span.start),
                         std::min(extent.end, request.region->span.end)};
    }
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
    LibraryBias bias;
    std::mutex figure_mutex;
    CountsVisitor visitor;
    visitor.head = [&](const auto& head, const Library& library, WorkerPool& pool) {
        bias = learn_bias(head, library, pool);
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
                has_usage ? estimate_gene(gene, bias, model) : GeneEstimate{};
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
    Cohort cohort(without_selection(options.input));
    refuse_counts_files(cohort.samples, "plot");
    std::vector<ShownTest> tests;
    for (const std::string& path : options.tests) {
        std::ranges::move(read_shown_tests(path, [](auto, auto) { return true; }),
                          std::back_inserter(tests));
    }
    const PlotRequest request = read_request(options.input, tests, cohort);
    std::optional<Region> region = request.region;
    // One gene id can be at two places.
    if (request.subject && !region)
        region = {request.subject->contig, request.subjects_gene->span()};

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
    add_site_tests(figure, tests);
    frame_figure(request, tests, figure);
    for (const FigureGene& gene : figure.genes) {
        if (gene.too_complex) log::warn(too_complex_warning({gene.label()}));
    }
    if (!tests.empty() && figure.tests.empty() && test_of_row(tests, request.id) == nullptr)
        log::warn("--tests has no row for what is drawn; give the test of usage, or a change's id");
    output.write(sashimi_svg(figure, options.style));
    output.commit();
}

}  // namespace mcsplicer
