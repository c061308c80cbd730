#include "mcsplicer/discovery/evidence.hpp"

namespace mcsplicer {
namespace {

constexpr double strand_agreement = 0.8;

std::vector<Interval> stranded_introns(const Locus& locus) {
    std::vector<Interval> introns;
    for (const Gene& gene : locus.genes) {
        if (gene.strand == Strand::unknown) continue;
        for (const Transcript& transcript : gene.transcripts) {
            for (std::size_t i = 1; i < transcript.exons.size(); ++i) {
                introns.push_back({transcript.exons[i - 1].end, transcript.exons[i].start});
            }
        }
    }
    std::sort(introns.begin(), introns.end());
    return introns;
}

// Whether two fragments could be PCR copies of one. Trimming moves a lone read's 3' end.
bool may_be_copies(const Fragment& a, const Fragment& b) {
    const bool same_start = a.left.start == b.left.start;
    const bool same_end = std::max(a.left.end, a.right.end) == std::max(b.left.end, b.right.end);
    if (a.paired || b.paired || a.left_reversed != b.left_reversed) return same_start && same_end;
    return a.left_reversed ? same_end : same_start;
}

class JunctionGatherer {
public:
    JunctionGatherer(const LocusReads& reads, const Locus& locus, Evidence& evidence)
        : reads_(reads), known_(stranded_introns(locus)), evidence_(evidence) {
        for (std::size_t chain = 0; chain < reads.chains.size(); ++chain) {
            has_new_.push_back(
                !std::ranges::all_of(reads.chains[chain], [&](Interval i) { return is_known(i); }));
        }
    }

    void add(const Fragment& fragment, Strand strand) {
        if (has_new_[fragment.left.chain] != 0) add_mate(fragment, fragment.left, strand, {});
        if (fragment.paired && has_new_[fragment.right.chain] != 0) {
            add_mate(fragment, fragment.right, strand, reads_.introns(fragment.left));
        }
    }

private:
    [[nodiscard]] bool is_known(Interval intron) const {
        return std::ranges::binary_search(known_, intron);
    }

    void add_mate(const Fragment& fragment, const Mate& mate, Strand strand,
                  std::span<const Interval> counted) {
        const auto introns = reads_.introns(mate);
        const Interval span = reads_.span(mate);
        for (std::size_t i = 0; i < introns.size(); ++i) {
            const Interval intron = introns[i];
            if (is_known(intron)) continue;
            JunctionEvidence& junction = evidence_.junctions[intron];
            // An exon between two introns of one read is anchored, however short it is.
            const auto aligned = [&](std::size_t from, std::size_t to, Interval stretch) {
                Position bases = stretch.length();
                for (std::size_t k = from; k < to; ++k) bases -= introns[k].length();
                return bases;
            };
            junction.left_overhang =
                std::max(junction.left_overhang, aligned(0, i, {span.start, intron.start}));
            junction.right_overhang = std::max(
                junction.right_overhang, aligned(i + 1, introns.size(), {intron.end, span.end}));
            if (std::ranges::binary_search(counted, intron)) continue;
            junction.fragments += fragment.weight;
            if (strand != Strand::unknown) {
                junction.by_strand[strand == Strand::minus ? 1 : 0] += fragment.weight;
            }
            const Fragment& first = *first_seen_.try_emplace(intron, &fragment).first->second;
            junction.several_starts |= !may_be_copies(first, fragment);
        }
    }

    const LocusReads& reads_;
    std::vector<Interval> known_;
    std::vector<char> has_new_;  // for each chain
    std::map<Interval, const Fragment*> first_seen_;
    Evidence& evidence_;
};

// Where mates overlap, the fragment counts once.
void add_depth(Coverage& coverage, const LocusReads& reads, const Fragment& fragment) {
    const Interval left = reads.span(fragment.left);
    for_each_block(left, reads.introns(fragment.left),
                   [&](Interval block) { coverage.add(block, fragment.weight); });
    if (!fragment.paired) return;
    for_each_block(reads.span(fragment.right), reads.introns(fragment.right), [&](Interval block) {
        coverage.add({std::max(block.start, left.end), block.end}, fragment.weight);
    });
}

}  // namespace

Strand JunctionEvidence::strand() const {
    const double total = by_strand[0] + by_strand[1];
    if (total == 0 || std::max(by_strand[0], by_strand[1]) < strand_agreement * total) {
        return Strand::unknown;
    }
    return by_strand[0] > by_strand[1] ? Strand::plus : Strand::minus;
}

void Evidence::add(const Evidence& other) {
    for (const auto& [intron, theirs] : other.junctions) {
        const auto [entry, fresh] = junctions.try_emplace(intron, theirs);
        if (fresh) continue;
        JunctionEvidence& ours = entry->second;
        ours.fragments += theirs.fragments;
        ours.slipped += theirs.slipped;
        ours.by_strand[0] += theirs.by_strand[0];
        ours.by_strand[1] += theirs.by_strand[1];
        ours.several_starts = true;  // two samples' reads are no copies of one molecule
        ours.left_overhang = std::max(ours.left_overhang, theirs.left_overhang);
        ours.right_overhang = std::max(ours.right_overhang, theirs.right_overhang);
        ours.samples += theirs.samples;
    }
    if (coverage[1].empty() && !other.coverage[1].empty()) coverage[1] = coverage[0];
    coverage[0].add(other.coverage[0]);
    if (!coverage[1].empty()) coverage[1].add(other.coverage_of(Strand::minus));
    long_reads = long_reads || other.long_reads;
}

Evidence gather_evidence(const LocusReads& reads, const Locus& locus, Strandedness strandedness,
                         bool long_reads) {
    Evidence evidence;
    evidence.long_reads = long_reads;
    evidence.coverage[0] = Coverage(locus.territory);
    if (strandedness != Strandedness::unstranded) evidence.coverage[1] = Coverage(locus.territory);
    JunctionGatherer junctions(reads, locus, evidence);
    for (const Fragment& fragment : reads.fragments) {
        const Strand strand = fragment.strand(strandedness);
        add_depth(evidence.coverage[strand == Strand::minus ? 1 : 0], reads, fragment);
        junctions.add(fragment, strand == Strand::unknown ? fragment.tagged : strand);
    }
    for (const auto& [intron, slipped] : reads.slipped) {
        const auto found = evidence.junctions.find(intron);
        if (long_reads && found != evidence.junctions.end()) found->second.slipped = slipped;
    }
    return evidence;
}

std::optional<Evidence> cut_evidence(std::span<const Evidence> tiles, const Locus& locus) {
    const Interval land = locus.territory;
    const std::vector<Interval> known = stranded_introns(locus);
    Evidence evidence;
    bool covered = false;
    for (const Evidence& tile : tiles) {
        if (!tile.coverage[0].stretch().overlaps(land)) continue;
        evidence.long_reads = tile.long_reads;
        for (std::size_t side = 0; side < 2 && !tile.coverage[side].empty(); ++side) {
            Coverage& own = evidence.coverage[side];
            if (own.empty()) own = Coverage(land, 0);
            own.add(tile.coverage[side]);
            covered = covered || std::ranges::any_of(own.bases(), [](float b) { return b > 0; });
        }
        for (auto at = tile.junctions.lower_bound({land.start + 1, 0});
             at != tile.junctions.end() && at->first.start <= land.end; ++at) {
            if (!std::ranges::binary_search(known, at->first)) evidence.junctions.insert(*at);
        }
    }
    if (!covered) return {};
    return evidence;
}

void write_evidence(const Evidence& evidence, Packer& out) {
    out.natural(evidence.long_reads ? 1 : 0);
    out.natural(evidence.junctions.size());
    for (const auto& [intron, junction] : evidence.junctions) {
        for (const Position value :
             {intron.start, intron.length(), junction.left_overhang, junction.right_overhang}) {
            out.integer(value);
        }
        for (const double value :
             {junction.fragments, junction.slipped, junction.by_strand[0], junction.by_strand[1]}) {
            out.real(value);
        }
        out.natural(junction.several_starts ? 1 : 0);
    }
    for (const Coverage& coverage : evidence.coverage) {
        out.natural(coverage.empty() ? 0 : 1);
        // Each covered bin, after one more than the number of empty bins before it; then 0.
        std::uint64_t step = 1;
        for (const float bases : coverage.bases()) {
            if (bases > 0) {
                out.natural(step);
                out.real(bases);
                step = 0;
            }
            ++step;
        }
        out.natural(0);
    }
}

Evidence read_evidence(Unpacker& in, const Locus& locus) {
    Evidence evidence;
    evidence.long_reads = in.flag();
    for (std::size_t left = in.count(); left > 0; --left) {
        const Position start = in.integer();
        JunctionEvidence& junction = evidence.junctions[{start, start + in.integer()}];
        junction.left_overhang = in.integer();
        junction.right_overhang = in.integer();
        junction.fragments = in.real();
        junction.slipped = in.real();
        junction.by_strand = {in.real(), in.real()};
        junction.several_starts = in.flag();
    }
    for (Coverage& coverage : evidence.coverage) {
        if (in.flag()) coverage = Coverage(locus.territory);
        std::size_t reached = 0;
        while (const std::uint64_t step = in.natural()) {
            reached += step;
            coverage.bases().at(reached - 1) = static_cast<float>(in.real());
        }
    }
    return evidence;
}

}  // namespace mcsplicer
