#include "mcsplicer/reads/library.hpp"

#include <array>
#include <cmath>
#include <map>

namespace mcsplicer {
namespace {

constexpr double stranded_agreement = 0.8;
// With fewer, chance alone reaches that agreement once in a thousand unstranded samples.
constexpr double fragments_to_tell_strands = 30;
// So that one busy gene with an unannotated antisense partner cannot decide for the sample.
constexpr double votes_per_locus = 2000;
// No short-read machine reads this far.
constexpr int long_read_length = 330;

struct StrandVotes {
    double sense = 0;
    double total = 0;
};

// Only reads in the exons of one strand have a say.
StrandVotes strand_votes(const LocusReads& reads, const Locus& locus) {
    std::array<std::vector<Interval>, 2> exons;
    for (const Gene& gene : locus.genes) {
        if (gene.strand == Strand::unknown) continue;
        auto& side = exons[gene.strand == Strand::minus ? 1 : 0];
        for (const Transcript& transcript : gene.transcripts) {
            side.insert(side.end(), transcript.exons.begin(), transcript.exons.end());
        }
    }
    for (auto& side : exons) side = merged(std::move(side));

    StrandVotes votes;
    for (const Fragment& fragment : reads.fragments) {
        bool plus = false;
        bool minus = false;
        for_each_block(reads.span(fragment.left), reads.introns(fragment.left),
                       [&](Interval block) {
                           plus = plus || any_overlaps(exons[0], block);
                           minus = minus || any_overlaps(exons[1], block);
                       });
        if (plus == minus) continue;
        votes.total += fragment.weight;
        if (fragment.read1_reversed == minus) votes.sense += fragment.weight;
    }
    return votes;
}

void detect_strandedness(const std::deque<LocusReads>& head, const LocusMap& map,
                         Library& library) {
    StrandVotes votes;
    for (const LocusReads& reads : head) {
        const StrandVotes local = strand_votes(reads, map.loci[reads.locus]);
        const double scale = votes_per_locus / std::max(votes_per_locus, local.total);
        votes.sense += scale * local.sense;
        votes.total += scale * local.total;
    }
    if (votes.total > 0) library.sense_share = votes.sense / votes.total;
    library.detected = strandedness_from(votes.sense, votes.total);
}

void detect_layout(const std::deque<LocusReads>& head, Library& library) {
    std::map<Position, double> lengths;
    double total = 0;
    double paired = 0;
    auto latest = lengths.end();  // most reads have one length
    for (const LocusReads& reads : head) {
        for (const Fragment& fragment : reads.fragments) {
            Position aligned = reads.span(fragment.left).length();
            for (const Interval& intron : reads.introns(fragment.left)) aligned -= intron.length();
            if (latest == lengths.end() || latest->first != aligned)
                latest = lengths.try_emplace(aligned).first;
            latest->second += fragment.weight;
            total += fragment.weight;
            if (fragment.paired) paired += fragment.weight;
        }
    }
    if (total == 0) return;
    library.paired_share = paired / total;
    double shorter = 0;
    for (const auto& [length, weight] : lengths) {
        library.read_length = static_cast<int>(length);
        shorter += weight;
        if (shorter >= total / 2) break;
    }
    library.long_reads = library.read_length >= long_read_length && paired < total / 2;
}

}  // namespace

std::optional<Strandedness> strandedness_from(double sense, double known) {
    if (known < fragments_to_tell_strands) return {};
    if (sense / known >= stranded_agreement) return Strandedness::forward;
    return 1 - sense / known >= stranded_agreement ? Strandedness::reverse
                                                   : Strandedness::unstranded;
}

Library detect_library(const std::deque<LocusReads>& head, const LocusMap& map,
                       std::optional<Strandedness> stated) {
    Library library;
    detect_layout(head, library);
    detect_strandedness(head, map, library);
    library.strandedness = stated.value_or(library.detected.value_or(Strandedness::unstranded));
    return library;
}

}  // namespace mcsplicer
