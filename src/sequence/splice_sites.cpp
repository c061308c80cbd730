#include "mcsplicer/sequence/splice_sites.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace mcsplicer {

std::vector<Interval> spliced_introns(const Transcript& transcript) {
    std::vector<Interval> gaps = gaps_between(transcript.exons);
    std::erase_if(gaps, [](Interval gap) { return gap.length() < shortest_spliced_gap; });
    return gaps;
}

std::vector<std::string> contigs_of(const std::vector<Gene>& genes) {
    std::vector<std::string> contigs;
    for (const Gene& gene : genes) {
        if (contigs.empty() || contigs.back() != gene.contig) contigs.push_back(gene.contig);
    }
    return contigs;
}

SpliceSite donor_of(Interval intron, Strand strand) {
    return {strand == Strand::plus ? intron.start : intron.end, strand, IntronEnd::donor};
}

SpliceSite acceptor_of(Interval intron, Strand strand) {
    return {strand == Strand::plus ? intron.end : intron.start, strand, IntronEnd::acceptor};
}

std::string motif_at(const Genome& genome, std::string_view contig, SpliceSite site) {
    return genome.fetch(contig, site.around(2, 0), site.strand);
}

std::vector<GeneSite> splice_sites_of(const std::vector<Gene>& genes) {
    std::vector<GeneSite> sites;
    for (auto gene = genes.begin(); gene != genes.end();) {
        const auto first = std::ssize(sites);
        for (const std::string& contig = gene->contig;
             gene != genes.end() && gene->contig == contig; ++gene) {
            if (gene->strand == Strand::unknown) continue;
            std::map<SpliceSite, Position> longest;
            for (const Transcript& transcript : gene->transcripts) {
                for (const Interval intron : spliced_introns(transcript)) {
                    for (const auto end_of : {donor_of, acceptor_of}) {
                        Position& length = longest[end_of(intron, gene->strand)];
                        length = std::max(length, intron.length());
                    }
                }
            }
            for (const auto& [site, length] : longest) sites.push_back({&*gene, site, length});
        }
        std::ranges::sort(sites.begin() + first, sites.end(), {}, [](const GeneSite& at) {
            return std::tuple(at.site.exon_base(), at.site.strand, at.site.end, at.gene);
        });
    }
    return sites;
}

}  // namespace mcsplicer
