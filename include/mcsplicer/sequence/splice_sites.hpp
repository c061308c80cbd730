#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "mcsplicer/annotation/gene.hpp"
#include "mcsplicer/sequence/genome.hpp"

namespace mcsplicer {

// A shorter gap between exons mends a frame or an error of the assembly; nothing is spliced there.
inline constexpr Position shortest_spliced_gap = 13;

std::vector<Interval> spliced_introns(const Transcript& transcript);

// The genes' contigs, each once.
std::vector<std::string> contigs_of(const std::vector<Gene>& genes);

enum class IntronEnd : std::uint8_t { donor, acceptor };

// The boundary between an exon and an intron.
//
//      exon | intron ... intron | exon
//           ^ intron.start      ^ intron.end
struct SpliceSite {
    Position boundary = 0;
    Strand strand = Strand::plus;  // never unknown
    IntronEnd end = IntronEnd::donor;

    [[nodiscard]] bool is_acceptor() const { return end == IntronEnd::acceptor; }
    [[nodiscard]] bool intron_on_left() const { return is_acceptor() == (strand == Strand::plus); }
    // The exon's own base, whose position names the site.
    [[nodiscard]] Position exon_base() const { return intron_on_left() ? boundary : boundary - 1; }
    // The base at this distance, where 1 is the intron's nearest.
    [[nodiscard]] Position intron_base(Position distance) const {
        return intron_on_left() ? boundary - distance : boundary + distance - 1;
    }
    // So many bases of intron and of exon, from the boundary.
    [[nodiscard]] Interval around(Position intron, Position exon) const {
        return intron_on_left() ? Interval{boundary - intron, boundary + exon}
                                : Interval{boundary - exon, boundary + intron};
    }
    friend auto operator<=>(const SpliceSite&, const SpliceSite&) = default;
};

SpliceSite donor_of(Interval intron, Strand strand);
SpliceSite acceptor_of(Interval intron, Strand strand);

// The intron's two bases at the site, 5′ to 3′.
std::string motif_at(const Genome& genome, std::string_view contig, SpliceSite site);

struct GeneSite {
    const Gene* gene = nullptr;
    SpliceSite site;
    Position longest_intron = 0;
};

// Each gene's sites, in the order of the usage table. Genes without a strand have none.
std::vector<GeneSite> splice_sites_of(const std::vector<Gene>& genes);

}  // namespace mcsplicer
