#include "mcsplicer/discovery/junction_strands.hpp"

#include <fmt/format.h>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/reads/library.hpp"
#include "mcsplicer/sequence/splice_sites.hpp"

namespace mcsplicer {
namespace {

constexpr double fragments_without_motif = 10;

Strand strand_by_motif(const Genome& genome, std::string_view contig, Interval intron) {
    for (const Strand strand : {Strand::plus, Strand::minus}) {
        const std::string motif = motif_at(genome, contig, donor_of(intron, strand)) +
                                  motif_at(genome, contig, acceptor_of(intron, strand));
        if (motif == "GTAG" || motif == "GCAG" || motif == "ATAC") return strand;
    }
    return Strand::unknown;
}

}  // namespace

void StrandSurvey::add(const LocusReads& reads, const Genome* genome, std::string_view contig) {
    std::vector<Strand> by_motif(reads.chains.size(), Strand::unknown);
    for (std::size_t chain = 1; genome != nullptr && chain < by_motif.size(); ++chain)
        by_motif[chain] = strand_by_motif(*genome, contig, reads.chains[chain].front());
    for (const Fragment& fragment : reads.fragments) {
        const std::uint32_t chain = std::max(fragment.left.chain, fragment.right.chain);
        if (chain == 0) continue;
        ++spliced_;
        const Strand strand =
            fragment.tagged == Strand::unknown ? by_motif[chain] : fragment.tagged;
        if (strand == Strand::unknown) continue;
        known_ += fragment.weight;
        if (fragment.read1_reversed == (strand == Strand::minus)) sense_ += fragment.weight;
    }
}

std::optional<Strandedness> StrandSurvey::strandedness() const {
    if (known_ == 0) return {};
    return strandedness_from(sense_, known_).value_or(Strandedness::unstranded);
}

void judge_by_motifs(Evidence& evidence, const Genome& genome, const std::string& contig) {
    if (!genome.length(contig)) return;
    std::array<std::size_t, 2> common{};  // without a motif, and with one
    for (auto at = evidence.junctions.begin(); at != evidence.junctions.end();) {
        JunctionEvidence& junction = at->second;
        const Strand strand = strand_by_motif(genome, contig, at->first);
        const bool is_common = junction.fragments >= fragments_without_motif;
        if (is_common) ++common[strand == Strand::unknown ? 0 : 1];
        if (strand != Strand::unknown)
            junction.by_strand = {strand == Strand::plus ? 1.0 : 0.0,
                                  strand == Strand::minus ? 1.0 : 0.0};
        at = strand == Strand::unknown && !is_common ? evidence.junctions.erase(at) : std::next(at);
    }
    if (common[0] > 2 + common[1]) {
        throw DataError(
            fmt::format("{}: {} of the reads' {} common junctions on {} have no splicing motif, so "
                        "it is another build; give the genome that the reads were aligned to",
                        genome.path(), common[0], common[0] + common[1], contig));
    }
}

}  // namespace mcsplicer
