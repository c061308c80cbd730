#include "mcsplicer/tables/diff_join.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <filesystem>
#include <map>
#include <memory>
#include <tuple>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/tables/diff_columns.hpp"
#include "mcsplicer/tables/stringtie_ids.hpp"

namespace mcsplicer {
namespace {

// A table whose kind is known. A pipe is held open, since it can be read only once; files are not,
// since they may be more than a process can hold.
struct TableSource {
    std::string path;
    std::unique_ptr<TableReader> held;
};

void read_one_kind(std::vector<TableSource>& sources, const ReadRequest& request, WorkerPool& pool,
                   TablesRead& read) {
    std::vector<std::vector<SampleRows>> by_table(sources.size());
    const auto read_one = [&](std::size_t i, NewSites new_sites) {
        const std::unique_ptr<TableReader> table =
            sources[i].held ? std::move(sources[i].held)
                            : std::make_unique<TableReader>(sources[i].path);
        by_table[i] =
            read_sample_rows(*table, read.index, new_sites, request.is_wanted, request.value);
        // Genes may have sites but no event, so beside others such a table is no fault.
        if (!by_table[i].empty() || (request.several_kinds && read.kind != TableKind::usage))
            return;
        throw DataError(fmt::format(
            "{}: has a header but no rows; check the quant run that wrote it", table->path()));
    };
    // A site that the first table lacks cannot be shared, so the others need not add any.
    std::size_t done = 0;
    while (done < sources.size() &&
           (read.index.size() == 0 || request.rows == RowsKept::of_any_sample))
        read_one(done++, NewSites::add);
    // The error that is told is the first table's, whichever thread is quicker.
    std::vector<std::exception_ptr> failures(sources.size() - done);
    pool.for_each(failures.size(), [&](std::size_t i) {
        try {
            read_one(done + i, NewSites::skip);
        } catch (const DataError&) {
            failures[i] = std::current_exception();
        }
    });
    for (const std::exception_ptr& failure : failures) {
        if (failure) std::rethrow_exception(failure);
    }
    for (std::vector<SampleRows>& samples : by_table)
        std::ranges::move(samples, std::back_inserter(read.samples));
}

void refuse_doubled_samples(const std::vector<SampleRows>& samples) {
    std::map<std::string, const SampleRows*> seen;
    for (const SampleRows& sample : samples) {
        const auto [entry, is_new] = seen.emplace(sample.name, &sample);
        if (is_new) continue;
        throw DataError(
            fmt::format("{}: sample {} is also in {}; give each sample once, under a name of its "
                        "own (quant --sample)",
                        sample.path, sample.name, entry->second->path));
    }
}

std::vector<std::uint32_t> sites_in_genome_order(const TablesRead& read, RowsKept rows) {
    std::vector<std::uint32_t> sites;
    for (std::uint32_t site = 0; site < read.index.size(); ++site) {
        if (rows == RowsKept::of_any_sample ||
            std::ranges::all_of(read.samples, [&](const SampleRows& s) { return s.has(site); }))
            sites.push_back(site);
    }
    std::ranges::stable_sort(sites, [&](std::uint32_t first, std::uint32_t second) {
        const SiteLabel& a = read.index[first];
        const SiteLabel& b = read.index[second];
        if (a.contig != b.contig) return natural_less(a.contig, b.contig);
        return a.position != b.position ? a.position < b.position : natural_less(a.cells, b.cells);
    });
    return sites;
}

bool has_stringtie_transcripts(const TablesRead& read) {
    for (std::size_t site = 0; read.kind == TableKind::isoforms && site < read.index.size();
         ++site) {
        if (is_stringtie_id(read.index[site].id)) return true;
    }
    return false;
}

void report_mismatches(const TablesRead& read, std::size_t shared, RowsKept rows) {
    const auto [fewest, most] = std::ranges::minmax_element(read.samples, {}, &SampleRows::rows);
    const std::string_view remedy =
        read.kind == TableKind::isoforms
            ? "a transcript id means the same only within one annotation, so run quant with one"
            : "for the same rows in all, run `mcsplicer discover` on the cohort, then quant "
              "--annotated-only with its annotation";
    if (shared == 0 && rows == RowsKept::shared_by_all) {
        throw DataError(
            fmt::format("{} and the other tables have no row in common; {}", fewest->path, remedy));
    }
    if (most->rows > shared && has_stringtie_transcripts(read))
        refuse_renumbered_transcripts(fewest->path);
    if (most->rows > shared) {
        log::warn(fmt::format(
            "the tables' rows differ ({} has {}, {} has {}): only the {} that all share are {}; {}",
            fewest->name, fewest->rows, most->name, most->rows, shared,
            rows == RowsKept::shared_by_all ? "compared" : "whole", remedy));
    }
    const auto renamed =
        std::ranges::max_element(read.samples, {}, &SampleRows::joined_by_id_alone);
    if (renamed->joined_by_id_alone > 0) {
        log::warn(fmt::format(
            "gene ids differ between the tables ({} rows of {}): those rows are joined by id "
            "alone, and keep the gene ids of the first table by name",
            renamed->joined_by_id_alone, renamed->path));
    }
}

// One gene_id on two contigs is two genes.
std::vector<std::uint32_t> number_genes(const SiteIndex& index) {
    std::map<std::pair<std::string_view, std::string_view>, std::uint32_t> numbers;
    std::vector<std::uint32_t> genes;
    for (std::size_t site = 0; site < index.size(); ++site) {
        const auto next = static_cast<std::uint32_t>(numbers.size());
        genes.push_back(
            numbers.try_emplace({index[site].gene_id, index[site].contig}, next).first->second);
    }
    return genes;
}

// A share is one of all the gene's fragments, not only of the isoform's own.
void count_by_gene(std::vector<Measurement>& isoforms, const std::vector<std::uint32_t>& genes) {
    std::vector<double> totals(genes.size());
    for (std::size_t i = 0; i < isoforms.size(); ++i) {
        if (!std::isnan(isoforms[i].fragments)) totals[genes[i]] += isoforms[i].fragments;
    }
    for (std::size_t i = 0; i < isoforms.size(); ++i)
        isoforms[i].fragments = static_cast<float>(totals[genes[i]]);
}

std::uint8_t common_flags(const std::vector<SampleRows>& samples, std::size_t site) {
    std::array<std::size_t, carried_flags.size()> counts{};
    std::size_t with_reads = 0;
    std::size_t flagged = 0;
    for (const SampleRows& sample : samples) {
        if (!sample.has(site)) continue;
        flagged += sample.flags[site] >> any_flag_bit & 1U;
        if (std::isnan(sample.measurements[site].share)) continue;
        ++with_reads;
        for (std::size_t bit = 0; bit < counts.size(); ++bit)
            counts[bit] += sample.flags[site] >> bit & 1U;
    }
    unsigned bits = 2 * flagged >= samples.size() ? 1U << any_flag_bit : 0;
    for (std::size_t bit = 0; bit < counts.size(); ++bit) {
        if (counts[bit] > 0 && 2 * counts[bit] >= with_reads) bits |= 1U << bit;
    }
    return static_cast<std::uint8_t>(bits);
}

// The one sign of quant's options that a table itself bears.
void warn_if_errors_are_uneven(const std::vector<SampleRows>& samples) {
    std::array<std::vector<std::string>, 2> names;
    for (const SampleRows& sample : samples) {
        const auto any_has = [&](float Measurement::*field) {
            return std::ranges::any_of(sample.measurements,
                                       [field](const auto& m) { return !std::isnan(m.*field); });
        };
        if (any_has(&Measurement::share))
            names[any_has(&Measurement::standard_error) ? 1 : 0].push_back(sample.name);
    }
    if (names[0].empty() || names[1].empty()) return;
    log::warn(fmt::format(
        "the tables were made with different options: there are standard errors for {} but not "
        "for {}; run quant alike on all samples",
        first_few(names[1]), first_few(names[0])));
}

}  // namespace

std::vector<std::string> TablesRead::sample_names() const {
    std::vector<std::string> names;
    names.reserve(samples.size());
    for (const SampleRows& sample : samples) names.push_back(sample.name);
    return names;
}

std::vector<TablesRead> read_tables(std::vector<std::string> paths, const ReadRequest& request,
                                    WorkerPool& pool) {
    std::ranges::sort(paths, natural_less);
    std::map<TableKind, std::vector<TableSource>> sources;
    for (const std::string& path : paths) {
        auto table = std::make_unique<TableReader>(path);
        const TableKind kind = table->kind();
        static_cast<void>(QuantColumns(*table, request.value));  // refuses what is not quant's
        if (!request.several_kinds && !sources.empty() && !sources.contains(kind)) {
            throw DataError(fmt::format("{} holds {} but {} holds {}; give tables of one kind",
                                        path, name_of(kind), paths[0],
                                        name_of(sources.begin()->first)));
        }
        std::error_code missing;
        if (path != "-" && std::filesystem::is_regular_file(path, missing)) table.reset();
        sources[kind].push_back({path, std::move(table)});
    }
    std::vector<TablesRead> all(sources.size());
    auto read = all.begin();
    for (auto& [kind, of_kind] : sources) {
        read->kind = kind;
        read_one_kind(of_kind, request, pool, *read);
        refuse_doubled_samples(read->samples);
        std::ranges::sort(read->samples, natural_less, &SampleRows::name);
        ++read;
    }
    return all;
}

JoinedTables join_tables(TablesRead read, const std::vector<std::string>& samples, RowsKept rows) {
    std::erase_if(read.samples, [&](const SampleRows& sample) {
        return !std::ranges::binary_search(samples, sample.name, natural_less);
    });
    JoinedTables joined;
    joined.kind = read.kind;
    if (read.samples.empty()) return joined;
    std::vector<std::uint32_t> sites = sites_in_genome_order(read, RowsKept::shared_by_all);
    report_mismatches(read, sites.size(), rows);
    if (rows == RowsKept::of_any_sample) sites = sites_in_genome_order(read, rows);
    warn_if_errors_are_uneven(read.samples);
    const std::vector<std::uint32_t> genes = number_genes(read.index);
    for (const std::uint32_t site : sites) {
        joined.labels.push_back(read.index[site]);
        joined.genes.push_back(genes[site]);
        joined.flags.push_back(common_flags(read.samples, site));
    }
    // Each sample's own memory is used again, so that the cohort is never held twice.
    std::vector<Measurement> ordered(sites.size());
    for (SampleRows& sample : read.samples) {
        if (read.kind == TableKind::isoforms) count_by_gene(sample.measurements, genes);
        for (std::size_t i = 0; i < sites.size(); ++i)
            ordered[i] = sample.has(sites[i]) ? sample.measurements[sites[i]] : Measurement();
        joined.samples.push_back(sample.name);
        joined.measurements.emplace_back(std::move(sample.measurements)) = ordered;
    }
    return joined;
}

}  // namespace mcsplicer
