#include "mcsplicer/sequence/genome_fit.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/sequence/splice_sites.hpp"

namespace mcsplicer {
namespace {

// In the right build about 99% of introns have a motif, and in another about 1%.
struct MotifTally {
    int with = 0;
    int without = 0;

    [[nodiscard]] bool fits() const { return with >= without; }
};

// Fewer could be real introns of a rare kind, and get only a warning.
constexpr int misfits_to_refuse = 3;

void tally_motifs(const Genome& genome, const Gene& gene, MotifTally& tally) {
    std::set<Interval> introns;
    for (const Transcript& transcript : gene.transcripts) {
        for (const Interval intron : spliced_introns(transcript)) introns.insert(intron);
    }
    for (const Interval intron : introns) {
        const std::string ends = motif_at(genome, gene.contig, donor_of(intron, Strand::plus)) +
                                 motif_at(genome, gene.contig, acceptor_of(intron, Strand::plus));
        const bool masked =
            ends.find('N') != std::string::npos && intron.end <= genome.length(gene.contig);
        if (masked) continue;
        const auto splices = [&](Strand strand, const std::string& motif) {
            return strands_fit(strand, gene.strand) &&
                   (motif == "GTAG" || motif == "GCAG" || motif == "ATAC");
        };
        const bool found =
            splices(Strand::plus, ends) || splices(Strand::minus, reverse_complement(ends));
        ++(found ? tally.with : tally.without);
    }
}

}  // namespace

void check_genome_fits(const Genome& genome, const std::vector<Gene>& genes) {
    std::map<std::string, MotifTally> tallies;
    for (const Gene& gene : genes) {
        if (genome.length(gene.contig)) tally_motifs(genome, gene, tallies[gene.contig]);
    }
    MotifTally whole;
    std::vector<std::string> missing;
    std::vector<std::string> misfits;
    for (const std::string& contig : contigs_of(genes)) {
        const MotifTally tally = tallies[contig];
        whole = {whole.with + tally.with, whole.without + tally.without};
        if (!genome.length(contig)) missing.push_back(contig);
        if (!tally.fits()) misfits.push_back(contig);
    }
    if (!whole.fits() && whole.without >= misfits_to_refuse) {
        throw DataError(fmt::format(
            "{}: only {} of the annotation's {} introns have GT-AG, GC-AG or AT-AC at their ends, "
            "so this genome is another build; give the one that the annotation was made on",
            genome.path(), whole.with, whole.with + whole.without));
    }
    if (!misfits.empty()) {
        log::warn(fmt::format(
            "{}: most annotated introns on {} lack a splicing motif; is it another build there?",
            genome.path(), first_few(misfits)));
    }
    if (!missing.empty()) {
        log::warn(fmt::format("{} lacks the annotation's {}; what needs their bases is NA",
                              genome.path(), first_few(missing)));
    }
}

}  // namespace mcsplicer
