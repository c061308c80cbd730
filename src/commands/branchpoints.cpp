#include "mcsplicer/commands/branchpoints.hpp"

#include <fmt/format.h>

#include <unordered_set>

#include "mcsplicer/annotation/annotation.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/fasta_reader.hpp"
#include "mcsplicer/pipeline/variant_table.hpp"
#include "mcsplicer/sequence/genome_fit.hpp"
#include "mcsplicer/tables/branchpoint_rows.hpp"

namespace mcsplicer {
namespace {

constexpr std::size_t chunk_acceptors = 4096;

// `label` gives what branchpoint_rows needs to name a tail.
void write_branchpoints(const std::vector<IntronTail>& tails, const auto& label,
                        const BranchpointsOptions& options, WorkerPool& pool,
                        SequenceOutput& output) {
    const auto found = find_branchpoints(tails, pool, options.min_probability);
    std::string rows;
    for (std::size_t i = 0; i < found.size(); ++i) rows += branchpoint_rows(label(i), found[i]);
    output.write(rows);
}

void write_for_acceptors(const Genome& genome, std::vector<GeneSite> sites,
                         const BranchpointsOptions& options, WorkerPool& pool,
                         SequenceOutput& output) {
    std::erase_if(sites, [](const GeneSite& at) { return !at.site.is_acceptor(); });
    output.write(branchpoints_header);
    for (std::size_t first = 0; first < sites.size(); first += chunk_acceptors) {
        log::progress("acceptors", static_cast<double>(first) / static_cast<double>(sites.size()));
        std::vector<IntronTail> tails;
        for (std::size_t i = first; i < std::min(first + chunk_acceptors, sites.size()); ++i) {
            const GeneSite& at = sites[i];
            tails.push_back(tail_before(genome, at.gene->contig, at.site, at.longest_intron));
        }
        write_branchpoints(
            tails, [&](std::size_t i) { return sites[first + i]; }, options, pool, output);
    }
    log::info(fmt::format("scored {} acceptors with the human branchpoint model", sites.size()));
}

IntronTail read_tail(FastaReader& fasta) {
    std::string tail;
    for (std::string bases; fasta.next_bases(bases);) {
        tail += bases;
        if (tail.size() > branchpoint_window) tail.erase(0, tail.size() - branchpoint_window);
    }
    tail.shrink_to_fit();
    return {std::move(tail)};
}

void write_for_sequences(const BranchpointsOptions& options, WorkerPool& pool,
                         SequenceOutput& output) {
    FastaReader fasta(options.sequences);
    output.write(branchpoints_header);
    std::unordered_set<std::string> seen;
    std::vector<std::string> repeated;
    std::vector<std::string> without_motif;
    for (bool more = true; more;) {
        log::progress("sequences", -1);
        std::vector<std::string> names;
        std::vector<IntronTail> tails;
        while (names.size() < chunk_acceptors && (more = fasta.next_record())) {
            names.push_back(fasta.name());
            tails.push_back(read_tail(fasta));
            if (!seen.insert(fasta.name()).second) repeated.push_back(fasta.name());
            if (!tails.back().bases.ends_with("AG")) without_motif.push_back(fasta.name());
        }
        write_branchpoints(
            tails, [&](std::size_t i) { return names[i]; }, options, pool, output);
    }
    if (!repeated.empty()) {
        log::warn(fmt::format("{}: records share a name, which is the header's first word: {}",
                              options.sequences, first_few(repeated)));
    }
    if (!without_motif.empty()) {
        log::warn(fmt::format(
            "{}: no AG ends {}; a record must run 5' to 3', up to its intron's last base",
            options.sequences, first_few(without_motif)));
    }
    log::info(fmt::format("scored {} sequences with the human branchpoint model",
                          seen.size() + repeated.size()));
}

void write_for_annotation(const BranchpointsOptions& options, WorkerPool& pool,
                          SequenceOutput& output) {
    const std::vector<Gene> genes = read_annotation(options.annotation).genes;
    std::vector<GeneSite> sites = splice_sites_of(genes);
    if (sites.empty()) {
        throw DataError(fmt::format("{}: has no intron on a known strand; give one that has",
                                    options.annotation));
    }
    std::vector<std::string> unstranded;
    for (const Gene& gene : genes) {
        const auto is_spliced = [](const Transcript& t) { return !spliced_introns(t).empty(); };
        if (gene.strand == Strand::unknown && std::ranges::any_of(gene.transcripts, is_spliced)) {
            unstranded.push_back(gene.id);
        }
    }
    if (!unstranded.empty()) {
        log::warn(fmt::format("{}: skipped the genes without a strand: {}", options.annotation,
                              first_few(unstranded)));
    }
    const Genome genome(options.genome, contigs_of(genes), contig_aliases_of(genes));
    check_genome_fits(genome, genes);
    if (options.variants.empty()) {
        write_for_acceptors(genome, std::move(sites), options, pool, output);
    } else {
        write_variant_table(options.variants, genome, genes, sites, pool, output);
    }
}

}  // namespace

void run_branchpoints(const BranchpointsOptions& options) {
    if (options.sequences.empty() && options.genome.empty()) {
        throw UsageError("give --genome and --annotation, or --sequences");
    }
    SequenceOutput output(
        options.output, {options.genome, options.annotation, options.variants, options.sequences});
    WorkerPool pool(options.threads);
    if (options.sequences.empty()) {
        write_for_annotation(options, pool, output);
    } else {
        write_for_sequences(options, pool, output);
    }
    log::clear_progress();
    output.commit();
}

}  // namespace mcsplicer
