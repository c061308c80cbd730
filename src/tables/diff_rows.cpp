#include "mcsplicer/tables/diff_rows.hpp"

#include <fmt/format.h>

#include <array>
#include <map>
#include <numeric>
#include <set>

#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/encoding.hpp"
#include "mcsplicer/tables/change_words.hpp"
#include "mcsplicer/tables/diff_columns.hpp"

namespace mcsplicer {
namespace {

constexpr std::array<std::string_view, 6> verdict_flags = {
    "", "no_reads", "low_coverage", "confounded", "no_replicates", "constant"};

std::string diff_header(TableKind kind, const Plan& plan) {
    std::string header;
    for (const std::string_view name : layout_of(kind).identifying) header.append(name) += '\t';
    header +=
        "mean_reference\tmean_test\tdelta\tdelta_low\tdelta_high\tlog2_odds_ratio\tp_value\t"
        "q_value\tgene_q_value\tsamples_reference\tsamples_test\tflags";
    constexpr std::string_view groups = "\ttest\treference\n";
    if (!plan.comparison.any_level) return header.append(groups);
    // A level called test or reference must not give two columns one name.
    std::set<std::string> taken = {"reference", "test"};
    for (std::string level : plan.levels) {
        while (!taken.insert(level).second) level += '_';
        header += "\tmean_" + level;
    }
    return header.append(groups);
}

void append_diff_flags(std::string& row, const Difference& site, unsigned carried,
                       std::size_t samples) {
    const std::size_t start = row.size();
    const auto add = [&](std::string_view flag) {
        row.append(row.size() > start ? "," : "").append(flag);
    };
    if (site.verdict != Verdict::tested) add(verdict_flags[static_cast<std::size_t>(site.verdict)]);
    const auto used = std::accumulate(site.samples.begin(), site.samples.end(), std::size_t{0});
    if (site.verdict == Verdict::tested && used < samples) add("samples_left_out");
    for (std::size_t bit = 0; bit < carried_flags.size(); ++bit) {
        if ((carried >> bit & 1U) != 0) add(carried_flags[bit]);
    }
    if ((carried >> any_flag_bit & 1U) != 0 && site.verdict != Verdict::no_reads)
        add("weak_samples");
    if (row.size() == start) add("PASS");
}

void append_groups(std::string& row, const Difference& site, const Plan& plan) {
    append_name(row += '\t', plan.levels[site.test]);
    append_name(row += '\t', plan.levels[site.reference]);
    row += '\n';
}

// An event's id ends with its coordinates, strand and type, so they are counted from the right.
std::string_view id_field(std::string_view id, std::size_t from_last) {
    const std::vector<std::string_view> fields = split(id, ':');
    return fields[fields.size() - 1 - from_last];
}

// Numbered where genes overlap and share a change, in the order of their ids.
std::vector<std::string> change_ids(std::span<const Change> changes, const ComparedTables& sites,
                                    const ComparedTables& events) {
    std::map<std::string, std::multimap<std::string_view, std::size_t>> owners;
    for (std::size_t i = 0; i < changes.size(); ++i) {
        const Change& change = changes[i];
        const SiteLabel& lead = (change.is_event ? events : sites).tables.labels[change.lead];
        const Subject& place = change.subject;
        owners[fmt::format("{}:{}-{}:{}:{}", place.contig, place.span.start + 1, place.span.end,
                           symbol(place.strand),
                           change.is_event ? id_field(lead.id, 0) : "complex")]
            .emplace(lead.gene_id, i);
    }
    std::vector<std::string> ids(changes.size());
    for (const auto& [id, genes] : owners) {
        int count = 0;
        for (const auto& [gene, i] : genes)
            ids[i] = ++count == 1 ? id : fmt::format("{}.{}", id, count);
    }
    return ids;
}

}  // namespace

void write_changes(const TableSink& write, std::span<const Change> changes,
                   const ComparedTables& sites, const ComparedTables& events, const Plan& plan) {
    write(
        "change_id\tgene_id\tgene_name\tchrom\tstart\tend\tstrand\ttype\tdescription\t"
        "mean_reference\tmean_test\tdelta\tp_value\tq_value\tannotated\tevent_id\tcoordinates\t"
        "sites\tflags\ttest\treference\n");
    const std::vector<std::string> ids = change_ids(changes, sites, events);
    for (std::size_t i = 0; i < changes.size(); ++i) {
        const Change& change = changes[i];
        const ComparedTables& source = change.is_event ? events : sites;
        const SiteLabel& label = source.tables.labels[change.lead];
        const Difference& lead = source.found.sites[change.lead];
        const std::string_view type = change.is_event ? id_field(label.id, 0) : "complex";
        std::string row;
        const auto add = [&row](std::string_view text) {
            append_name(row += row.empty() ? "" : "\t", text.empty() ? "NA" : as_utf8(text));
        };
        for (const std::string& name : {ids[i], label.gene_id, label.gene_name, label.contig})
            add(name);
        row += fmt::format("\t{}\t{}\t{}", change.subject.span.start + 1, change.subject.span.end,
                           symbol(change.subject.strand));
        add(type);
        add(describe_change(change, type, sites.rows(), lead.delta) +
            (plan.effect.empty() ? "" : std::string(effect_words) + plan.effect));
        for (const double value : {lead.means[lead.reference], lead.means[lead.test], lead.delta,
                                   change.p_value, change.q_value})
            append_number(row += '\t', value);
        add(change.annotated ? "1" : "0");
        add(change.is_event ? std::string_view(label.id) : "");
        add(change.is_event ? id_field(label.id, 2) : "");
        std::string site_ids;
        for (const std::size_t site : change.sites)
            site_ids.append(site_ids.empty() ? "" : ",") += sites.tables.labels[site].id;
        add(site_ids);
        append_diff_flags(row += '\t', lead, source.tables.flags[change.lead], plan.samples.size());
        append_groups(row, lead, plan);
        write(row);
    }
}

void write_differences(const TableSink& write, const ComparedTables& compared, const Plan& plan) {
    const JoinedTables& tables = compared.tables;
    const std::vector<Difference>& sites = compared.found.sites;
    write(diff_header(tables.kind, plan));
    std::string row;
    for (std::size_t i = 0; i < sites.size(); ++i) {
        const Difference& site = sites[i];
        row = tables.labels[i].cells;
        for (const double value : {site.means[site.reference], site.means[site.test], site.delta,
                                   site.delta_low, site.delta_high, site.log2_odds_ratio,
                                   site.p_value, site.q_value, site.gene_q_value}) {
            append_number(row += '\t', value);
        }
        append_integer(row += '\t', site.samples[site.reference]);
        append_integer(row += '\t', site.samples[site.test]);
        append_diff_flags(row += '\t', site, tables.flags[i], plan.samples.size());
        if (plan.comparison.any_level) {
            for (const double mean : site.means) append_number(row += '\t', mean);
        }
        append_groups(row, site, plan);
        write(row);
    }
}

}  // namespace mcsplicer
