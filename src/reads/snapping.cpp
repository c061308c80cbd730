#include "mcsplicer/reads/snapping.hpp"

#include <cstdlib>
#include <map>
#include <optional>
#include <set>

namespace mcsplicer {
namespace {

// What a junction beside another needs to stand on its own: reads that show it exactly, as a
// number, as a share of its own reads, and as a share of those of the other.
constexpr double least_exact_reads = 3;
constexpr double least_exact_share = 0.5;
constexpr double least_share_of_neighbour = 0.03;

// The junctions and sites that others are moved to.
class SnapTargets {
public:
    void add(Interval intron) {
        introns_.insert(intron);
        starts_.insert(intron.start);
        ends_.insert(intron.end);
    }

    [[nodiscard]] Interval snapped(Interval intron) const {
        std::optional<Interval> best;
        const auto distance = [&](Interval other) {
            return std::abs(other.start - intron.start) + std::abs(other.end - intron.end);
        };
        for (auto at = introns_.lower_bound({intron.start - snap_distance, 0});
             at != introns_.end() && at->start <= intron.start + snap_distance; ++at) {
            if (std::abs(at->end - intron.end) > snap_distance) continue;
            if (!best || distance(*at) < distance(*best)) best = *at;
        }
        return best.value_or(Interval{nearest(starts_, intron.start), nearest(ends_, intron.end)});
    }

private:
    static Position nearest(const std::set<Position>& sites, Position at) {
        std::optional<Position> best;
        for (auto site = sites.lower_bound(at - snap_distance);
             site != sites.end() && *site <= at + snap_distance; ++site) {
            if (!best || std::abs(*site - at) < std::abs(*best - at)) best = *site;
        }
        return best.value_or(at);
    }

    std::set<Interval> introns_;
    std::set<Position> starts_;
    std::set<Position> ends_;
};

std::map<Interval, double> reads_by_junction(const LocusReads& reads) {
    std::vector<double> by_chain(reads.chains.size());
    for (const Fragment& fragment : reads.fragments) {
        by_chain[fragment.left.chain] += fragment.weight;
        if (fragment.paired) by_chain[fragment.right.chain] += fragment.weight;
    }
    std::map<Interval, double> weights;
    for (std::size_t chain = 0; chain < by_chain.size(); ++chain) {
        for (const Interval& intron : reads.chains[chain]) weights[intron] += by_chain[chain];
    }
    return weights;
}

// Where each of the reads' junctions moves to. Those that move count as slipped there.
std::map<Interval, Interval> plan_moves(LocusReads& reads, std::span<const Gene> genes) {
    SnapTargets targets;
    for (const Gene& gene : genes) {
        for (const Transcript& transcript : gene.transcripts) {
            for (const Interval& intron : gaps_between(transcript.exons)) targets.add(intron);
        }
    }
    std::map<Interval, double> weights = reads_by_junction(reads);
    std::vector<std::pair<Interval, double>> ranked(weights.begin(), weights.end());
    std::ranges::stable_sort(ranked, std::greater{},
                             [](const auto& entry) { return entry.second; });
    std::map<Interval, Interval> moves;
    std::map<Interval, double> slipped;
    for (const auto& [intron, weight] : ranked) {
        Interval moved = targets.snapped(intron);
        const double exact = weight - reads.slipped[intron];
        // Where both ends move alike, a slip needs no indel.
        if (std::abs(moved.length() - intron.length()) >= least_site_distance &&
            exact >= std::max({least_exact_reads, least_exact_share * weight,
                               least_share_of_neighbour * weights[moved]})) {
            if (std::abs(moved.start - intron.start) >= least_site_distance)
                moved.start = intron.start;
            if (std::abs(moved.end - intron.end) >= least_site_distance) moved.end = intron.end;
        }
        targets.add(moved);
        moves[intron] = moved;
        slipped[moved] += moved == intron ? weight - exact : weight;
    }
    reads.slipped = std::move(slipped);
    return moves;
}

}  // namespace

void snap_junctions(LocusReads& reads, std::span<const Gene> genes) {
    const std::map<Interval, Interval> moves = plan_moves(reads, genes);
    SequenceIndex<Interval> chains;
    chains.add({});
    std::vector<Interval> introns;
    for (Fragment& fragment : reads.fragments) {
        for (Mate* mate : {&fragment.left, &fragment.right}) {
            const auto aligned = reads.introns(*mate);
            introns.clear();
            Position reached = reads.span(*mate).start;
            for (std::size_t i = 0; i < aligned.size(); ++i) {
                const Interval moved = moves.at(aligned[i]);
                const Position next =
                    i + 1 < aligned.size() ? aligned[i + 1].start : reads.span(*mate).end;
                const bool leaves_exons =
                    reached < moved.start && moved.start < moved.end && moved.end < next;
                introns.push_back(leaves_exons ? moved : aligned[i]);
                reached = introns.back().end;
            }
            mate->chain = chains.add(introns);
        }
    }
    reads.chains = std::move(chains);
    if (reads.multimapped) snap_junctions(*reads.multimapped, genes);
}

}  // namespace mcsplicer
