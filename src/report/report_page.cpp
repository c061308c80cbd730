#include "mcsplicer/report/report_page.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <numeric>

#include "mcsplicer/core/version.hpp"
#include "mcsplicer/report/clustering.hpp"
#include "mcsplicer/report/embedding.hpp"
#include "mcsplicer/report/page_files.hpp"
#include "mcsplicer/stats/false_discovery.hpp"

// What is written here is read by page/data.js.
namespace mcsplicer {
namespace {

using nlohmann::json;

json quality_json(const SampleQuality& quality) {
    json lengths;
    if (quality.lengths) {
        lengths = {{"mean", quality.lengths->mean},
                   {"sd", quality.lengths->sd},
                   {"binWidth", quality.lengths->bin_width},
                   {"shares", quality.lengths->shares}};
    }
    return {{"model", quality.model},
            {"confidence", quality.confidence},
            {"records", quality.records},
            {"used", quality.used},
            {"leftOut", quality.left_out},
            {"layout", quality.layout},
            {"readLength", quality.read_length},
            {"strandedness", quality.strandedness},
            {"stated", quality.strandedness_stated},
            {"senseShare", quality.sense_share ? json(*quality.sense_share) : json()},
            {"lengths", lengths},
            {"farCoverage", quality.far_coverage ? json(*quality.far_coverage) : json()},
            {"unspliced", quality.unspliced ? json(*quality.unspliced) : json()},
            {"spliced", quality.spliced},
            {"splicedAsAnnotated", quality.spliced_as_annotated},
            {"sites", quality.sites},
            {"newSites", quality.new_sites},
            {"sitesWithUsage", quality.sites_with_usage},
            {"warnings", quality.warnings}};
}

// What `read` gives for each kept row.
template <typename Read>
json kept_values(const ReportTable& table, Read read) {
    json::array_t values;
    values.reserve(table.choice.kept.size());
    for (const std::uint32_t row : table.choice.kept) values.emplace_back(read(row));
    return values;
}

json comparison_json(const ReportTable& table, const DiffResults& comparison) {
    const auto field = [&](double ReportedChange::*member) {
        return kept_values(table, [&](std::uint32_t row) { return comparison.at(row).*member; });
    };
    const auto count = [&](auto holds) { return std::ranges::count_if(comparison.cells, holds); };
    return {{"name", comparison.name},
            {"anyLevel", comparison.any_level},
            {"groups", comparison.groups.size() == 2 ? json(comparison.groups) : json()},
            {"tested", count([](const ReportedChange& d) { return !std::isnan(d.p); })},
            {"significant", count([](const ReportedChange& d) { return d.q < significant_q; })},
            {"reference", field(&ReportedChange::reference)},
            {"test", field(&ReportedChange::test)},
            {"delta", field(&ReportedChange::delta)},
            {"low", field(&ReportedChange::low)},
            {"high", field(&ReportedChange::high)},
            {"p", field(&ReportedChange::p)},
            {"q", field(&ReportedChange::q)},
            {"flags", kept_values(table, [&](auto row) { return comparison.at(row).flags; })}};
}

json clustering_json(const Results& results) {
    const std::optional<Clustering> clustering = cluster_samples(results);
    if (!clustering) return nullptr;
    json merges = json::array();
    for (const Clustering::Merge& merge : clustering->merges)
        merges.push_back(json::array({merge.first, merge.second, merge.distance}));
    return {{"columns", clustering->samples},
            {"rows", clustering->rows},
            {"components", clustering->components},
            {"explained", clustering->explained},
            {"merges", merges}};
}

json genes_json(const Results& results) {
    std::vector<std::size_t> rows(results.genes.size());
    for (const Results::Row& row : results.rows) ++rows[row.gene];
    json genes = json::array();
    for (std::size_t g = 0; g < rows.size(); ++g)
        genes.push_back(json::array({results.genes[g].id, results.genes[g].name, rows[g]}));
    return genes;
}

json table_json(const ReportTable& table) {
    const Results& results = *table.results;
    const RowChoice& choice = table.choice;
    json samples = json::array();
    for (const auto& sample : results.samples) samples.push_back(sample.name);
    json comparisons = json::array();
    for (const auto& comparison : results.comparisons)
        comparisons.push_back(comparison_json(table, comparison));
    json whole = {{"subject", name_of(results.subject)},
                  {"samples", samples},
                  {"flagTexts", results.flag_texts},
                  {"clustering", clustering_json(results)},
                  {"total", results.rows.size()},
                  {"leftOut",
                   {{"withoutValue", choice.without_value},
                    {"thinlyCovered", choice.thinly_covered},
                    {"steady", choice.steady},
                    {"steadyRange", choice.widest_steady_range / 100.0},
                    {"notSignificant", choice.not_significant},
                    {"significant", choice.significant}}}};
    whole["comparisons"] = std::move(comparisons);
    whole["genes"] = genes_json(results);
    whole["ids"] = kept_values(table, [&](auto row) { return results.rows[row].id; });
    whole["geneOf"] = kept_values(table, [&](auto row) { return results.rows[row].gene; });
    whole["isNew"] = kept_values(table, [&](auto row) { return results.rows[row].is_new ? 1 : 0; });
    return whole;
}

// Eight planes of one byte for each row and sample, since like bytes compress best together: value,
// low, high, flags, and the fragments from their lowest byte up.
void append_measures(const ReportTable& table, std::string& bytes) {
    const auto& samples = table.results->samples;
    const std::size_t plane = table.choice.kept.size() * samples.size();
    std::size_t at = bytes.size();
    bytes.resize(at + 8 * plane);
    for (const std::uint32_t row : table.choice.kept) {
        for (const auto& sample : samples) {
            const Measure measure = sample.at(row);
            const auto count = static_cast<std::uint32_t>(std::llround(measure.fragments));
            const std::array<std::uint32_t, 8> parts = {measure.value, measure.low, measure.high,
                                                        measure.flags, count,       count >> 8U,
                                                        count >> 16U,  count >> 24U};
            for (std::size_t p = 0; p < parts.size(); ++p)
                bytes[at + p * plane] = static_cast<char>(parts[p] & 0xFFU);
            ++at;
        }
    }
}

ReportTable values_of_changes(const ChangeList& changes) {
    ReportTable table{&changes.values, {std::vector<std::uint32_t>(changes.rows.size())}};
    std::iota(table.choice.kept.begin(), table.choice.kept.end(), 0);
    return table;
}

json changes_json(const ChangeList& changes) {
    return {{"columns", changes.columns},
            {"rows", changes.rows},
            {"plots", changes.plots},
            {"total", changes.total},
            {"significant", changes.significant},
            {"ofEffects", changes.of_effects},
            {"table", table_json(values_of_changes(changes))}};
}

std::string facts_json(const Report& report) {
    json whole = {{"title", report.title},          {"version", version()},
                  {"groupedBy", report.grouped_by}, {"warnings", report.warnings},
                  {"wellCovered", well_covered},    {"significantQ", significant_q},
                  {"samples", json::array()},       {"tables", json::array()}};
    for (const ReportSample& sample : report.samples) {
        whole["samples"].push_back(
            {{"name", sample.name},
             {"group", sample.group},
             {"quality", sample.quality ? quality_json(*sample.quality) : json()}});
    }
    for (const ReportTable& table : report.tables) whole["tables"].push_back(table_json(table));
    whole["question"] = report.question;
    whole["notes"] = report.notes;
    if (report.changes) whole["changes"] = changes_json(*report.changes);
    return whole.dump(-1, ' ', false, json::error_handler_t::replace);
}

void fill_in(std::string& page, std::string_view marker, std::string_view content) {
    page.replace(page.find(marker), marker.size(), content);
}

}  // namespace

std::string report_html(const Report& report) {
    std::string measures;
    for (const ReportTable& table : report.tables) append_measures(table, measures);
    if (report.changes) append_measures(values_of_changes(*report.changes), measures);
    std::string page(page_files::html);
    fill_in(page, "/* style */", page_files::style);
    fill_in(page, "/* script */", page_files::script);
    fill_in(page, "/* facts */", packed_for_page(facts_json(report)));
    fill_in(page, "/* measures */", packed_for_page(measures));
    return page;
}

}  // namespace mcsplicer
