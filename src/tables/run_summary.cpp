#include "mcsplicer/tables/run_summary.hpp"

#include <nlohmann/json.hpp>

#include "mcsplicer/core/version.hpp"

namespace mcsplicer {
namespace {

using SummaryJson = nlohmann::ordered_json;

double to_four_places(double value) {
    return std::round(value * 1e4) / 1e4;
}

SummaryJson fragment_lengths(const SampleSummary& sample) {
    if (layout_of(sample.facts.library) != "paired" && layout_of(sample.facts.library) != "mixed")
        return nullptr;
    constexpr double bin_width = 2 * Curve::step;
    const std::vector<float>& density = sample.bias.of(ReadKind::pair).length.values();
    std::vector<double> shares;
    double total = 0;
    double sum = 0;
    double squares = 0;
    // Without the far tail, which is the model's allowance for stray pairs.
    for (std::size_t i = 0; i < density.size() && total < 0.998; ++i) {
        const double length = static_cast<double>(i) * Curve::step + 2 * short_read_trim;
        const double share = density[i] * Curve::step;
        shares.resize(static_cast<std::size_t>(length / bin_width) + 1);
        shares.back() += share;
        total += share;
        sum += share * length;
        squares += share * length * length;
    }
    std::ranges::transform(shares, shares.begin(), to_four_places);
    const double mean = sum / total;
    return {{"mean", to_four_places(mean)},
            {"sd", to_four_places(std::sqrt(std::max(0.0, squares / total - mean * mean)))},
            {"bin_width", bin_width},
            {"shares", shares}};
}

SummaryJson sample_json(const SampleSummary& sample) {
    const Library& library = sample.facts.library;
    const ReadOptions& reading = sample.facts.options;
    const RecordTally& records = sample.facts.records;
    SummaryJson left_out = SummaryJson::object();
    for (std::size_t fate = 1; fate < fate_names.size(); ++fate)
        left_out[std::string(fate_names[fate])] = records.by_fate[fate];
    return {{"name", sample.name},
            {"inputs", sample.inputs},
            {"reading",
             {{"multimappers", reading.fractional_multimappers ? "fraction" : "drop"},
              {"drop_duplicates", reading.drop_duplicates},
              {"min_mapq", reading.min_mapq}}},
            {"library",
             {{"layout", layout_of(library)},
              {"read_length", library.read_length},
              {"long_reads", library.long_reads},
              {"strandedness", name_of(library.strandedness)},
              {"strandedness_source", reading.strandedness ? "stated" : "detected"},
              {"sense_share",
               library.detected ? SummaryJson(to_four_places(library.sense_share)) : SummaryJson()},
              {"contig_naming", sample.facts.header.renamed > 0 ? "matched" : "same"},
              {"unevenness", to_four_places(std::sqrt(sample.bias.unevenness))},
              {"fragment_length", fragment_lengths(sample)},
              {"far_coverage", to_four_places(sample.bias.far_coverage())},
              {"unspliced", library.long_reads
                                ? SummaryJson()
                                : SummaryJson(to_four_places(sample.bias.unspliced_level))}}},
            {"records",
             {{"total", records.total()},
              {"used", records.of(Fate::used)},
              {"duplicates", records.duplicates},
              {"left_out", left_out}}},
            {"fragments",
             {{"total", std::llround(sample.fragments.total)},
              {"in_exons", std::llround(sample.fragments.in_exons)},
              {"spliced", std::llround(sample.fragments.spliced)},
              {"spliced_as_annotated", std::llround(sample.fragments.spliced_as_annotated)}}},
            {"sites",
             {{"total", sample.sites.total},
              {"new", sample.sites.found},
              {"with_usage", sample.sites.with_usage}}},
            {"genes_without_strand", sample.sites.genes_without_strand},
            {"warnings", sample.warnings}};
}

SummaryJson settings_json(const RunSummary& summary) {
    const ModelOptions& model = summary.model;
    // Counts files bring their own, so samples can differ.
    const auto shared = [&](auto DiscoveryOptions::*option) {
        SummaryJson value;
        for (const SampleSummary& sample : summary.samples) {
            const SummaryJson own = sample.discovery.*option;
            if (!value.is_null() && value != own) return SummaryJson();
            value = own;
        }
        return value;
    };
    return {{"model", model_names[static_cast<std::size_t>(model.model)]},
            {"bootstraps", model.bootstraps},
            {"confidence", model.confidence},
            {"intervals", model.calibrated ? "calibrated" : "bootstrap"},
            {"seed", model.seed},
            {"annotated_only", shared(&DiscoveryOptions::annotated_only)},
            {"new_min_fragments", shared(&DiscoveryOptions::min_fragments)},
            {"new_min_overhang", shared(&DiscoveryOptions::min_overhang)},
            {"new_min_share", shared(&DiscoveryOptions::min_share)},
            {"new_min_retention", shared(&DiscoveryOptions::min_retention)},
            {"transcript_ends", summary.transcript_ends},
            {"genes", summary.genes},
            {"regions", summary.regions}};
}

SummaryJson multiqc_row(const SampleSummary& sample) {
    const RecordTally& records = sample.facts.records;
    const FragmentTally& fragments = sample.fragments;
    SummaryJson row = {{"layout", layout_of(sample.facts.library)},
                       {"strandedness", name_of(sample.facts.library.strandedness)},
                       {"fragments", std::llround(fragments.total)},
                       {"sites_with_usage", sample.sites.with_usage},
                       {"new_sites", sample.sites.found},
                       {"warnings", sample.warnings.size()}};
    const auto add_percent = [&row](const char* key, double part, double whole) {
        if (whole > 0) row[key] = to_four_places(100 * part / whole);
    };
    add_percent("records_used", static_cast<double>(records.of(Fate::used)),
                static_cast<double>(records.total()));
    add_percent("in_exons", fragments.in_exons, fragments.total);
    add_percent("spliced", fragments.spliced, fragments.total);
    add_percent("spliced_as_annotated", fragments.spliced_as_annotated, fragments.spliced);
    return row;
}

// The keys of MultiQC's "custom content", which it looks for in any file named *_mqc.json.
SummaryJson multiqc_section(const RunSummary& summary) {
    SummaryJson headers;
    const auto column = [&headers](const char* key, const char* title) -> SummaryJson& {
        return headers[key] = {{"title", title}, {"format", "{:.0f}"}, {"min", 0}};
    };
    const SummaryJson percent = {{"format", "{:.1f}"}, {"suffix", "%"}, {"max", 100}};
    headers["layout"] = {{"title", "Layout"}};
    headers["strandedness"] = {{"title", "Strandedness"}};
    column("records_used", "Records used").update(percent);
    column("fragments", "Fragments");
    column("in_exons", "In exons").update(percent);
    column("spliced", "Spliced").update(percent);
    column("spliced_as_annotated", "Of those, as annotated").update(percent);
    column("sites_with_usage", "Sites with usage");
    column("new_sites", "New sites");
    column("warnings", "Warnings")["scale"] = "Reds";
    SummaryJson rows = SummaryJson::object();
    for (const SampleSummary& sample : summary.samples) rows[sample.name] = multiqc_row(sample);
    return {{"id", "mcsplicer"},
            {"section_name", "mcsplicer"},
            {"description", "Splice-site usage: what was found in each sample's alignments."},
            {"plot_type", "table"},
            {"pconfig", {{"id", "mcsplicer_samples"}, {"sortRows", true}, {"sort_rows", true}}},
            {"headers", headers},
            {"data", rows}};
}

}  // namespace

std::string_view layout_of(const Library& library) {
    if (library.read_length == 0) return "unknown";
    if (library.paired_share < 0.02) return "single";
    return library.paired_share > 0.8 ? "paired" : "mixed";
}

std::string summary_json(const RunSummary& summary) {
    SummaryJson samples = SummaryJson::array();
    for (const SampleSummary& sample : summary.samples) samples.push_back(sample_json(sample));
    SummaryJson whole = {{"schema", "mcsplicer-summary"},
                         {"schema_version", summary_schema_version},
                         {"version", version()},
                         {"settings", settings_json(summary)},
                         {"annotation",
                          {{"path", summary.annotation_path},
                           {"genes", summary.annotated_genes},
                           {"transcripts", summary.annotated_transcripts},
                           {"warnings", summary.annotation_warnings}}},
                         {"samples", samples}};
    whole.update(multiqc_section(summary));
    return whole.dump(2, ' ', false, SummaryJson::error_handler_t::replace) + '\n';
}

}  // namespace mcsplicer
