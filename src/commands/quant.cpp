#include "mcsplicer/commands/quant.hpp"

#include <fmt/format.h>

#include <cmath>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/estimate/bias_learning.hpp"
#include "mcsplicer/pipeline/cohort_paths.hpp"
#include "mcsplicer/pipeline/counting_settings.hpp"
#include "mcsplicer/pipeline/locus_source.hpp"
#include "mcsplicer/pipeline/output_guard.hpp"
#include "mcsplicer/pipeline/sample_review.hpp"
#include "mcsplicer/tables/quant_rows.hpp"
#include "mcsplicer/tables/run_summary.hpp"
#include "mcsplicer/tables/spooled_table.hpp"

namespace mcsplicer {
namespace {

// False if the output's reader has gone, as after `| head`. That must not cost the other outputs.
bool was_read(const std::function<void()>& write) {
    try {
        write();
    } catch (const OutputClosed&) {
        return false;
    }
    return true;
}

struct QuantOutputs {
    QuantOutputs(const QuantOptions& options, std::size_t loci)
        : usage(options.output, usage_header(), loci) {
        if (!options.events.empty()) events.emplace(options.events, events_header(), loci);
        if (!options.isoforms.empty()) isoforms.emplace(options.isoforms, isoforms_header(), loci);
        if (!options.introns.empty()) introns.emplace(options.introns, introns_header(), loci);
        if (!options.replicates.empty())
            replicates.emplace(options.replicates, replicates_header(options.model.bootstraps),
                               loci);
        if (!options.summary.empty()) summary.emplace(options.summary);
    }

    // Every file is written before any gets its name, and the usage table, often a pipe, last.
    void write_and_commit(const RunSummary& run) {
        std::vector<SpooledTable*> written;
        const auto write = [&](SpooledTable& table) {
            if (was_read([&] { table.write(); })) written.push_back(&table);
        };
        for (std::optional<SpooledTable>* table : {&events, &isoforms, &introns, &replicates}) {
            if (*table) write(**table);
        }
        const bool has_summary = summary && was_read([&] {
                                     summary->write(summary_json(run));
                                     summary->finish();
                                 });
        write(usage);
        for (SpooledTable* table : written) table->commit();
        if (has_summary) summary->commit();
    }

    SpooledTable usage;
    std::optional<SpooledTable> events;
    std::optional<SpooledTable> isoforms;
    std::optional<SpooledTable> introns;
    std::optional<SpooledTable> replicates;
    std::optional<OutputFile> summary;
};

// What a locus adds to its sample's totals.
struct LocusYield {
    SiteCounts sites;
    double abundance = 0;
    std::vector<std::string> too_complex;
};

LocusYield yield_of(const LocusResults& results) {
    LocusYield yield;
    for (std::size_t g = 0; g < results.counts.genes.size(); ++g) {
        const CountedGene& gene = results.counts.genes[g];
        const GeneEstimate& estimate = results.estimates[g];
        for (const IsoformEstimate& isoform : estimate.isoforms) {
            if (!std::isnan(isoform.abundance)) yield.abundance += isoform.abundance;
        }
        if (gene.selected && is_too_complex(gene.graph))
            yield.too_complex.push_back(gene.gene->name.empty() ? gene.gene->id : gene.gene->name);
        if (gene.selected && !is_reported(gene) && gene.graph.has_splice_sites())
            ++yield.sites.genes_without_strand;
        for (std::size_t i = 0; is_reported(gene) && i < estimate.sites.size(); ++i) {
            if (!gene.graph.sites()[i].is_splice_site()) continue;
            ++yield.sites.total;
            if (!gene.graph.sites()[i].annotated) ++yield.sites.found;
            if (!std::isnan(estimate.sites[i].usage.value)) ++yield.sites.with_usage;
        }
    }
    return yield;
}

class QuantRun {
public:
    QuantRun(const QuantOptions& options, std::optional<Annotation> annotation)
        : options_(options),
          model_(options.model),
          cohort_(options.input, std::move(annotation)),
          outputs_(options, cohort_.map.loci.size()) {
        model_.events = outputs_.events.has_value();
        model_.isoforms = outputs_.isoforms.has_value();
        model_.introns = outputs_.introns.has_value();
        model_.keep_replicates = outputs_.replicates.has_value();
    }

    void run() {
        model_.model == Model::guided || model_.isoforms || model_.introns
            ? share_sites_and_paths(cohort_)
            : share_sites(cohort_);
        const InputOptions& input = options_.input;
        RunSummary summary{model_, options_.transcript_ends, input.genes, input.regions,
                           input.annotation};
        summary.annotated_genes = cohort_.annotation.genes.size();
        for (const Gene& gene : cohort_.annotation.genes) {
            summary.annotated_transcripts += static_cast<std::size_t>(
                std::ranges::count(gene.transcripts, false, &Transcript::carrier));
        }
        summary.annotation_warnings = cohort_.annotation.warnings;
        for (Sample& sample : cohort_.samples) summary.samples.push_back(quantify(sample));
        outputs_.write_and_commit(summary);
    }

private:
    LocusYield fit_locus(const std::string& sample, const LocusCounts& counts,
                         const LibraryBias& bias) {
        std::vector<GeneEstimate> estimates(counts.genes.size());
        for (std::size_t g = 0; g < estimates.size(); ++g) {
            const CountedGene& gene = counts.genes[g];
            const bool has_rows =
                is_reported(gene) && (gene.graph.has_splice_sites() || options_.transcript_ends);
            if (has_rows || (gene.selected && model_.isoforms))
                estimates[g] = estimate_gene(gene, bias, model_);
        }
        const LocusResults results{sample, counts, estimates, options_.transcript_ends};
        outputs_.usage.put(counts.locus, usage_rows(results));
        if (outputs_.events) outputs_.events->put(counts.locus, event_rows(results));
        if (outputs_.isoforms) outputs_.isoforms->put(counts.locus, isoform_rows(results));
        if (outputs_.introns) outputs_.introns->put(counts.locus, intron_rows(results));
        if (outputs_.replicates)
            outputs_.replicates->put(counts.locus, replicate_rows(results, model_.bootstraps));
        return yield_of(results);
    }

    SampleSummary quantify(Sample& sample) {
        SampleSummary summary{sample.name, sample.paths()};
        std::vector<LocusYield> yields(cohort_.map.loci.size());
        const CountedSample counted =
            count_sample(cohort_, sample,
                         {[&](const auto& head, const Library& library, WorkerPool& pool) {
                              summary.bias = learn_bias(head, library, pool);
                          },
                          [&](const LocusCounts& counts) {
                              yields[counts.locus] = fit_locus(sample.name, counts, summary.bias);
                          }});
        if (sites_.value_or(counted.sites) != counted.sites) {
            refuse_different_sites(cohort_.samples.front().lanes.front().path(),
                                   sample.lanes.front().path());
        }
        sites_ = counted.sites;

        double abundance = 0;
        std::vector<std::string> unfitted;
        for (const LocusYield& yield : yields) {
            std::ranges::copy(yield.too_complex, std::back_inserter(unfitted));
            summary.sites.add(yield.sites);
            abundance += yield.abundance;
        }
        // TPM is a share of all genes' molecules, and unknown where only some were counted.
        const double per_million = counted.whole ? 1e6 / std::max(abundance, 1e-300) : unknown;
        outputs_.usage.end_sample();
        if (outputs_.events) outputs_.events->end_sample();
        if (outputs_.isoforms)
            outputs_.isoforms->end_sample(
                [&](std::string& rows) { scale_column(rows, isoform_tpm_column, per_million); });
        if (outputs_.introns) outputs_.introns->end_sample();
        if (outputs_.replicates) outputs_.replicates->end_sample();

        summary.facts = counted.facts;
        summary.discovery = counted.discovery;
        summary.fragments = counted.fragments;
        summary.warnings = review_sample(cohort_, sample, counted);
        if (!unfitted.empty())
            log::warn(sample.name + ": " +
                      summary.warnings.emplace_back(too_complex_warning(unfitted)));
        compare_filters(summary);
        compare_formats(summary);
        log_sites(summary);
        return summary;
    }

    void compare_filters(SampleSummary& summary) {
        const CountingSettings filters = filter_settings(summary.facts.options);
        if (filters_.empty()) filters_ = filters;
        const std::optional<std::string> difference = first_difference(filters, filters_);
        if (!difference) return;
        summary.warnings.push_back(
            fmt::format("it and {} were counted with different {}, which can look like a change in "
                        "splicing; count all samples alike",
                        cohort_.samples.front().name, *difference));
        log::warn(summary.name + ": " + summary.warnings.back());
    }

    void compare_formats(SampleSummary& summary) {
        if (!exons_only_) exons_only_ = summary.facts.exons_only;
        if (*exons_only_ == summary.facts.exons_only) return;
        summary.warnings.push_back(
            fmt::format("either it or {} is a counts file of version 1, which lacks the introns "
                        "and the reads' bases; "
                        "that can look like a change in splicing, so count it again",
                        cohort_.samples.front().name));
        log::warn(summary.name + ": " + summary.warnings.back());
    }

    static void log_sites(SampleSummary& summary) {
        const SiteCounts& sites = summary.sites;
        if (sites.genes_without_strand > 0) {
            summary.warnings.push_back(
                fmt::format("{} spliced genes were skipped: neither the annotation nor the reads "
                            "give their strand",
                            sites.genes_without_strand));
            log::warn(summary.name + ": " + summary.warnings.back());
        }
        log::detail(fmt::format(
            "{}: fragments span {:.0f} bases; coverage varies by {:.0f}% beyond sampling",
            summary.name, summary.bias.mean_length + 2 * short_read_trim,
            100 * std::sqrt(summary.bias.unevenness)));
        log::info(fmt::format("{}: {} splice sites, {} of them new; {} have a usage", summary.name,
                              sites.total, sites.found, sites.with_usage));
    }

    const QuantOptions& options_;
    ModelOptions model_;
    Cohort cohort_;
    QuantOutputs outputs_;
    std::optional<std::uint64_t> sites_;  // the first sample's
    CountingSettings filters_;            // likewise
    std::optional<bool> exons_only_;
};

}  // namespace

void run_quant(const QuantOptions& options, std::optional<Annotation> annotation) {
    if (!options.replicates.empty() && options.model.bootstraps == 0) {
        throw UsageError("--replicates needs --bootstraps above 0");
    }
    refuse_clashing_paths(options.input.paths(),
                          {options.output, options.events, options.isoforms, options.introns,
                           options.replicates, options.summary});
    for (const auto& [option, path] :
         {std::pair("-o", options.output), std::pair("--events", options.events),
          std::pair("--isoforms", options.isoforms), std::pair("--introns", options.introns),
          std::pair("--replicates", options.replicates), std::pair("--summary", options.summary)}) {
        refuse_replacing(option, path, {Content::counts, Content::annotation, Content::cohort_gtf});
    }
    QuantRun(options, std::move(annotation)).run();
}

}  // namespace mcsplicer
