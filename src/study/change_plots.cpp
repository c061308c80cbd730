#include "mcsplicer/study/change_plots.hpp"

#include <fmt/format.h>

#include <cctype>

#include "mcsplicer/core/log.hpp"
#include "mcsplicer/count/count_locus.hpp"
#include "mcsplicer/pipeline/cohort.hpp"
#include "mcsplicer/plot/focus.hpp"
#include "mcsplicer/plot/sashimi.hpp"
#include "mcsplicer/reads/snapping.hpp"
#include "mcsplicer/tables/table_reader.hpp"

namespace mcsplicer {
namespace {

using FiguresByGene = std::map<const Gene*, Figure>;

Figure empty_figure(const Gene& gene, const Plan& plan, double confidence) {
    Figure figure{{{&gene, gene.strand}}};
    figure.confidence = confidence;
    for (const std::string& group : plan.groups)
        figure.tracks.push_back({group, "", {}, figure.tracks.size()});
    for (std::size_t s = 0; s < plan.samples.size(); ++s) {
        figure.samples.push_back({plan.samples[s]});
        figure.tracks[plan.group_of[s]].samples.push_back(s);
    }
    for (Track& track : figure.tracks) track.note = fmt::format("n = {}", track.samples.size());
    return figure;
}

Library library_in_summary(const SampleQuality& sample) {
    Library library{.read_length = sample.read_length, .long_reads = sample.long_reads};
    for (const Strandedness kind : {Strandedness::forward, Strandedness::reverse}) {
        if (name_of(kind) == sample.strandedness) library.strandedness = kind;
    }
    return library;
}

// `first_of_track` takes the sample's depth, since only a track's sum is drawn.
void add_locus(const LocusReads& reads, const Locus& locus, const Library& library,
               std::size_t sample, std::size_t first_of_track, FiguresByGene& figures) {
    const LocusCounts counts =
        count_locus(reads, locus, library, std::vector<Extension>(locus.genes.size()));
    for (const CountedGene& gene : counts.genes) {
        const auto found = figures.find(gene.gene);
        if (found == figures.end()) continue;
        Figure& figure = found->second;
        figure.samples[first_of_track].depth.add(reads, library.strandedness, gene.strand);
        figure.add_results(sample, 0, gene, {std::vector<SiteEstimate>(gene.graph.sites().size())});
    }
}

void add_loci(Cohort& cohort, const std::vector<bool>& wanted, const PlotSources& sources,
              const Plan& plan, const std::vector<SampleQuality>& summaries,
              FiguresByGene& figures) {
    for (std::size_t s = 0; s < plan.samples.size(); ++s) {
        log::progress("plots", static_cast<double>(s) / static_cast<double>(plan.samples.size()));
        const Library library = library_in_summary(
            *std::ranges::find(summaries, plan.samples[s], &SampleQuality::name));
        const std::size_t first =
            std::ranges::find(plan.group_of, plan.group_of[s]) - plan.group_of.begin();
        LocusReader reader({cohort.samples[s].open(), {.indexes = sources.indexes}}, cohort.map,
                           cohort.options.reading);
        reader.select(wanted);
        reader.narrow();
        while (std::optional<LocusReads> reads = reader.next()) {
            const Locus& locus = cohort.map.loci[reads->locus];
            if (library.long_reads) snap_junctions(*reads, locus.genes);
            add_locus(*reads, locus, library, s, first, figures);
        }
    }
}

// Reading takes most of the time, so each thread reads loci of its own.
void add_reads(Cohort& cohort, const PlotSources& sources, const Plan& plan,
               const std::vector<SampleQuality>& summaries, FiguresByGene& figures) {
    constexpr int most_readers = 4;  // each holds an index
    const int readers = std::min(most_readers, cohort.options.threads);
    std::vector<std::vector<bool>> shares(readers, std::vector<bool>(cohort.map.loci.size()));
    std::size_t dealt = 0;
    for (std::size_t locus = 0; locus < cohort.map.loci.size(); ++locus) {
        if (std::ranges::any_of(cohort.map.loci[locus].genes,
                                [&](const Gene& gene) { return figures.contains(&gene); }))
            shares[dealt++ % shares.size()][locus] = true;
    }
    WorkerPool(readers).for_each(std::min(dealt, shares.size()), [&](std::size_t share) {
        add_loci(cohort, shares[share], sources, plan, summaries, figures);
    });
    log::clear_progress();
}

void add_usage(const std::string& path, const Plan& plan, FiguresByGene& figures) {
    // By gene id and site id.
    std::map<std::string, std::map<std::string, std::pair<Figure*, SiteKey>, std::less<>>,
             std::less<>>
        places;
    for (auto& [gene, figure] : figures) {
        for (const auto& [site, reading] : figure.samples.front().sites)
            places[gene->id][figure.id_of(site)] = {&figure, site};
    }
    TableReader table(path);
    const std::size_t gene_id = table.column("gene_id");
    const auto number = [&](const char* name) { return table.number(table.column(name)); };
    while (table.next()) {
        const auto gene = places.find(table.text(gene_id));
        if (gene == places.end()) continue;
        const auto site = gene->second.find(table.text(table.id_column()));
        const auto sample = std::ranges::find(plan.samples, table.text(table.column("sample")));
        if (site == gene->second.end() || sample == plan.samples.end()) continue;
        const auto& [figure, key] = site->second;
        const bool weak =
            table.text(table.column("flags")).find("low_coverage") != std::string::npos;
        figure->samples[sample - plan.samples.begin()].sites.at(key).usage = {
            number("usage"), number("usage_low"), number("usage_high"), number("usage_se"),
            weak ? unsigned{low_coverage} : 0U};
    }
}

std::vector<ShownTest> tests_of_plan(const std::string& path, const Plan& plan,
                                     const TestFilter& wanted) {
    std::vector<ShownTest> tests = read_shown_tests(path, wanted);
    for (ShownTest& test : tests) test.means_are_effects = !plan.effect.empty();
    return tests;
}

std::string plot_name(std::size_t rank, const std::string& gene) {
    constexpr std::size_t longest = 60;
    std::string name = gene.substr(0, longest);
    std::ranges::replace_if(
        name, [](unsigned char c) { return c > 127 || (std::isalnum(c) == 0 && c != '-'); }, '_');
    return fmt::format("{:02}_{}.svg", rank, name);
}

}  // namespace

void plot_changes(const PlotSources& sources, const Plan& plan,
                  const std::vector<SampleQuality>& summaries, std::size_t most,
                  const std::function<void(const std::string&, const std::string&)>& take) {
    std::size_t rows = 0;
    const std::vector<ShownTest> changes =
        tests_of_plan(sources.changes, plan, [&](auto, auto) { return rows++ < most; });
    Cohort cohort(sources.input);
    FiguresByGene figures;
    std::vector<std::pair<const Gene*, Subject>> places;
    for (const ShownTest& change : changes) {
        Subject subject = subject_of_id(change.id, &change).value();
        const Gene* gene = gene_at_subject(cohort.annotation.genes, subject, change.gene_id);
        if (gene != nullptr)
            figures.try_emplace(gene, empty_figure(*gene, plan, summaries.front().confidence));
        places.emplace_back(gene, std::move(subject));
    }
    add_reads(cohort, sources, plan, summaries, figures);
    add_usage(sources.usage, plan, figures);
    std::set<std::string_view> genes;
    for (const ShownTest& change : changes) genes.insert(change.gene_id);
    const std::vector<ShownTest> tests = tests_of_plan(
        sources.usage_tests, plan, [&](auto, auto gene_id) { return genes.contains(gene_id); });
    for (auto& [gene, figure] : figures) add_site_tests(figure, tests);
    for (std::size_t c = 0; c < changes.size(); ++c) {
        const auto& [gene, subject] = places[c];
        if (gene == nullptr) continue;
        Figure& figure = figures.at(gene);
        focus_on(figure, changes[c].id, subject, &changes[c]);
        take(plot_name(c + 1, figure.genes.front().label()), sashimi_svg(figure, {}));
    }
}

}  // namespace mcsplicer
