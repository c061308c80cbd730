#include "mcsplicer/sequence/gene_finder.hpp"

#include <algorithm>
#include <tuple>

#include "mcsplicer/annotation/contig_names.hpp"
#include "mcsplicer/annotation/loci.hpp"

namespace mcsplicer {
namespace {

int sites_shared(const Gene& gene, const Subject& subject) {
    std::vector<SpliceSite> sites = subject.sites;
    if (subject.forms) {
        const Interval flanks = subject.forms->span();
        const Interval between{flanks.start + 1, flanks.end - 1};
        sites.push_back(donor_of(between, subject.strand));
        sites.push_back(acceptor_of(between, subject.strand));
    }
    return static_cast<int>(std::ranges::count_if(
        sites, [&](SpliceSite site) { return longest_intron_at(gene, site) > 0; }));
}

}  // namespace

Position longest_intron_at(const Gene& gene, SpliceSite site) {
    Position longest = 0;
    for (const Transcript& transcript : gene.transcripts) {
        for (std::size_t i = 1; i < transcript.exons.size(); ++i) {
            const Interval intron{transcript.exons[i - 1].end, transcript.exons[i].start};
            if ((site.intron_on_left() ? intron.end : intron.start) == site.boundary) {
                longest = std::max(longest, intron.length());
            }
        }
    }
    return longest < shortest_spliced_gap ? 0 : longest;
}

GeneFinder::GeneFinder(const std::vector<Gene>& genes)
    : genes_(genes), contigs_(contigs_of(genes)), contig_aliases_(contig_aliases_of(genes)) {
    for (Position g = 0; g < std::ssize(genes); ++g) {
        const auto [entry, is_first] = genes_on_.try_emplace(genes[g].contig, Interval{g, g});
        entry->second.end = g + 1;
        spans_.push_back(genes[g].span());
        reach_.push_back(std::max(spans_.back().end, is_first ? 0 : reach_.back()));
    }
}

const std::string& GeneFinder::contig(const std::string& name) {
    const auto [entry, is_new] = spellings_.try_emplace(name, name);
    if (is_new && !genes_on_.contains(name)) {
        const int match =
            match_contigs({name}, contigs_, {}, contig_aliases_).annotation_contig.front();
        if (match >= 0) entry->second = contigs_[match];
    }
    return entry->second;
}

std::optional<std::size_t> GeneFinder::gene_of(const Subject& subject) const {
    const auto on_contig = genes_on_.find(subject.contig);
    if (on_contig == genes_on_.end()) return std::nullopt;
    const auto [first, last] = on_contig->second;
    // A new exon can lie outside its gene's annotated span.
    const Interval near{subject.span.start - max_gap_in_gene, subject.span.end + max_gap_in_gene};
    std::optional<std::size_t> best;
    std::tuple<bool, bool, int, bool> best_claim{false, false, 0, true};
    for (auto g = std::upper_bound(reach_.begin() + first, reach_.begin() + last, near.start) -
                  reach_.begin();
         g < last && spans_[g].start < near.end; ++g) {
        const Gene& gene = genes_[g];
        if (!spans_[g].overlaps(near) || !strands_fit(gene.strand, subject.strand)) continue;
        const bool overlaps =
            spans_[g].overlaps(subject.forms ? subject.forms->span() : subject.span);
        const std::tuple claim(gene.id == subject.gene_id,
                               !gene.name.empty() && gene.name == subject.gene_name,
                               overlaps ? sites_shared(gene, subject) : 0, overlaps);
        if (claim <= best_claim) continue;
        best = g;
        best_claim = claim;
    }
    return best;
}

}  // namespace mcsplicer
