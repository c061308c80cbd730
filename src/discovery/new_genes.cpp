#include "mcsplicer/discovery/new_genes.hpp"

#include <fmt/format.h>

#include "mcsplicer/core/disjoint_sets.hpp"
#include "mcsplicer/discovery/carriers.hpp"
#include "mcsplicer/discovery/new_junctions.hpp"

namespace mcsplicer {
namespace {

// Junctions further apart share no exon.
constexpr Position longest_exon = 20'000;
// A longer intron from a fragment or two is a read that was aligned to two genes.
constexpr Position longest_scant_intron = 100'000;
// Exons with a shorter gap between them are one, in which no read happened to fall.
constexpr Position longest_dip = 120;
// What a gene of one exon needs, and its distance from spliced genes, whose ends run on.
constexpr Position shortest_lone_exon = 250;
constexpr double least_lone_depth = 3;
constexpr Position lone_exon_clearance = 1000;

using Exons = std::vector<Interval>;

bool is_supported(Interval intron, const JunctionEvidence& junction, const Evidence& evidence,
                  const DiscoveryOptions& options) {
    const bool scant = is_scant(junction, options);
    if (scant && (!options.fewer_if_shallow || intron.length() > longest_scant_intron))
        return false;
    const Coverage& coverage = evidence.coverage_of(junction.strand());
    return is_well_aligned(intron, junction, options) &&
           coverage.stretch().contains(Interval{intron.start - 1, intron.end + 1}) &&
           has_share(junction, scant, 1, depth_beside(intron, coverage), evidence, options);
}

// A junction without a strand takes that of one with which it shares a site. Among others that have
// a strand, it is an aligner's mistake.
std::map<Strand, std::set<Interval>> junctions_by_strand(const Evidence& evidence,
                                                         const DiscoveryOptions& options) {
    std::map<Strand, std::set<Interval>> junctions;
    std::map<Position, Strand> sites;
    std::vector<Interval> stranded;
    for (const auto& [intron, junction] : evidence.junctions) {
        if (!is_supported(intron, junction, evidence, options)) continue;
        junctions[junction.strand()].insert(intron);
        if (junction.strand() == Strand::unknown) continue;
        sites[intron.start] = sites[-intron.end] = junction.strand();
        stranded.push_back({intron.start - longest_unseen_exon, intron.end + longest_unseen_exon});
    }
    stranded = merged(std::move(stranded));
    std::erase_if(junctions[Strand::unknown], [&](Interval intron) {
        for (const Position site : {intron.start, -intron.end}) {
            if (const auto found = sites.find(site); found != sites.end())
                return junctions[found->second].insert(intron).second;
        }
        return any_overlaps(stranded, intron);
    });
    return junctions;
}

// The carriers of junctions that lie together, by gene.
std::vector<std::vector<Exons>> join_by_exons(Strand strand, std::set<Interval> junctions,
                                              const Evidence& evidence) {
    if (evidence.long_reads) drop_near_copies(junctions, evidence);
    std::vector<Exons> carriers = make_carriers(GeneOutline(strand), junctions, {}, evidence);
    Exons exonic;
    for (const Exons& carrier : carriers)
        exonic.insert(exonic.end(), carrier.begin(), carrier.end());
    for (const Interval gap : gaps_between(merged(exonic))) {
        const auto spans_it = [&](Interval intron) {
            return intron.contains(gap) && intron.length() < 3 * longest_dip;
        };
        if (gap.length() > longest_dip || std::ranges::any_of(junctions, spans_it)) continue;
        exonic.push_back(gap);
        carriers.push_back({{gap.start - 1, gap.end + 1}});
    }
    exonic = merged(std::move(exonic));
    const auto block_of = [&](Interval exon) {
        return static_cast<std::size_t>(
            std::ranges::partition_point(exonic,
                                         [&](Interval block) { return block.end <= exon.start; }) -
            exonic.begin());
    };
    DisjointSets genes(exonic.size());
    for (const Exons& carrier : carriers)
        genes.join(block_of(carrier.front()), block_of(carrier.back()));
    std::vector<std::vector<Exons>> by_gene(exonic.size());
    for (Exons& carrier : carriers)
        by_gene[genes.leader(block_of(carrier.front()))].push_back(std::move(carrier));
    std::erase_if(by_gene, [](const std::vector<Exons>& gene) { return gene.empty(); });
    return by_gene;
}

class GeneSketcher {
public:
    GeneSketcher(const std::string& contig, const Evidence& evidence,
                 std::span<const Gene> annotated, const DiscoveryOptions& options)
        : contig_(contig), evidence_(evidence), annotated_(annotated), options_(options) {}

    void add_spliced(Strand strand, const std::set<Interval>& junctions) {
        Exons taken;
        for (const Gene& gene : annotated_) {
            if (!strands_fit(gene.strand, strand)) continue;
            for (const Transcript& transcript : gene.transcripts)
                taken.insert(taken.end(), transcript.exons.begin(), transcript.exons.end());
        }
        taken = merged(std::move(taken));
        // A gene's own discovery takes what is spliced to it.
        const auto is_annotated = [&](const Exons& carrier) {
            const Interval intron{carrier.front().end, carrier.back().start};
            return carrier.size() > 1 && (any_overlaps(taken, {intron.start - 1, intron.start}) ||
                                          any_overlaps(taken, {intron.end, intron.end + 1}));
        };
        for (auto first = junctions.begin(), end = first; first != junctions.end(); first = end) {
            for (Position reached = first->end;
                 end != junctions.end() && end->start < reached + longest_exon; ++end)
                reached = std::max(reached, end->end);
            for (std::vector<Exons>& carriers : join_by_exons(strand, {first, end}, evidence_)) {
                const Exons& one = carriers.front();
                const bool lone_read =
                    carriers.size() == 1 &&
                    molecules_of(evidence_.junctions.at({one.front().end, one.back().start}),
                                 evidence_, options_) < 2;
                if (!lone_read && std::ranges::none_of(carriers, is_annotated))
                    add(strand, std::move(carriers));
            }
        }
    }

    void add_unspliced(Strand strand) {
        Exons taken;
        for (const std::span<const Gene> genes : {annotated_, std::span<const Gene>(genes_)}) {
            for (const Gene& gene : genes) {
                if (strands_fit(gene.strand, strand))
                    taken.push_back({gene.span().start - lone_exon_clearance,
                                     gene.span().end + lone_exon_clearance});
            }
        }
        taken = merged(std::move(taken));
        const Coverage& coverage = evidence_.coverage_of(strand);
        const Coverage& opposite =
            evidence_.coverage_of(strand == Strand::plus ? Strand::minus : Strand::plus);
        Interval run;
        const auto close = [&] {
            if (run.length() < shortest_lone_exon || any_overlaps(taken, run)) return;
            // A few of a stranded library's reads are on the wrong strand.
            const double shadow = strand == Strand::unknown ? 0 : 0.1 * opposite.mean_depth(run);
            if (coverage.mean_depth(run) >= least_lone_depth + shadow)
                add(strand, {{{run.start, std::min(run.end, coverage.stretch().end)}}});
        };
        for (std::size_t bin = 0; bin < coverage.bases().size(); ++bin) {
            if (coverage.depth(bin) < 0.5) continue;
            const Interval span = coverage.bin_span(bin);
            if (run.length() == 0 || span.start > run.end + longest_dip) {
                close();
                run.start = span.start;
            }
            run.end = span.end;
        }
        close();
    }

    std::vector<Gene> take() { return std::move(genes_); }

private:
    void add(Strand strand, std::vector<Exons> carriers) {
        const Gene bare{
            fmt::format("{}:{}{}", contig_, carriers.front().front().end, symbol(strand)), "",
            contig_, strand};
        genes_.push_back(extended(bare, {strand, std::move(carriers)}));
    }

    const std::string& contig_;
    const Evidence& evidence_;
    std::span<const Gene> annotated_;
    const DiscoveryOptions& options_;
    std::vector<Gene> genes_;
};

}  // namespace

std::vector<Gene> sketch_genes(const std::string& contig, const Evidence& evidence,
                               std::span<const Gene> annotated, const DiscoveryOptions& options) {
    GeneSketcher sketcher(contig, evidence, annotated, options);
    for (const auto& [strand, junctions] : junctions_by_strand(evidence, options))
        sketcher.add_spliced(strand, junctions);
    if (evidence.coverage[1].empty()) {
        sketcher.add_unspliced(Strand::unknown);
    } else {
        for (const Strand strand : {Strand::plus, Strand::minus}) sketcher.add_unspliced(strand);
    }
    return sketcher.take();
}

}  // namespace mcsplicer
