#include "mcsplicer/count/count_locus.hpp"

#include <utility>

#include "mcsplicer/count/counts_builder.hpp"
#include "mcsplicer/count/fragment_groups.hpp"
#include "mcsplicer/count/overlap.hpp"

namespace mcsplicer {
namespace {

class LocusCounter {
public:
    // Fills `counts`, which has a place for each of the locus's genes.
    LocusCounter(const LocusCounts& locus, std::vector<GeneCounts*> counts,
                 const FragmentGroups& grouped, const Library& library)
        : locus_(locus),
          counts_(std::move(counts)),
          grouped_(grouped),
          library_(library),
          tracer_(grouped.reads) {
        for (const CountedGene& gene : locus.genes) {
            const auto& segments = gene.graph.segments();
            spans_.push_back(gene.graph.exonic_span());
            lands_.push_back(
                gene.graph.turned({segments.front().span.start, segments.back().span.end}));
            builders_.emplace_back(gene.graph);
        }
    }

    FragmentTally count(const Background& background, Interval near) {
        for (std::uint32_t group = 0; group < grouped_.groups.size(); ++group) find_claims(group);
        // A pair is rarely much shorter than its two reads.
        share_out(claims_, grouped_.weights, locus_,
                  library_.read_length * (1 + library_.paired_share));
        patterns_.resize(claims_.claims.size());
        for (std::uint32_t group = 0; group < grouped_.groups.size(); ++group) tally(group, near);
        for (const FragmentGroups::Member& member : grouped_.members) {
            for (std::size_t c = first_claim_[member.group]; c < first_claim_[member.group + 1];
                 ++c) {
                const Claim& claim = claims_.claims[c];
                if (claim.share == 0) continue;
                builders_[claim.gene].place(patterns_[c], member.span, claim.share * member.weight,
                                            member.gc);
            }
        }
        for (std::size_t g = 0; g < builders_.size(); ++g) {
            builders_[g].finish(*counts_[g]);
            if (!library_.long_reads)
                counts_[g]->background = background.density(spans_[g], locus_.genes[g].strand);
        }
        return fragments_;
    }

private:
    using Traces = std::array<std::uint32_t, 2>;

    Traces trace(const FragmentGroups::Group& group, std::uint32_t gene) {
        const SpliceGraph& graph = locus_.genes[gene].graph;
        return {tracer_.trace(group.mates[0], gene, graph),
                tracer_.trace(group.mates[1], gene, graph)};
    }

    // How well a group fits a gene: below 1 it lies outside the gene's exons, and below 0 outside
    // its graph. A long read is rarely all in the graph, and its best part still says much. Its
    // parts may fit several genes, and it goes where most of its junctions belong.
    [[nodiscard]] int closeness(Traces traces, bool paired) const {
        const ReadTracer::Trace& left = tracer_[traces[0]];
        const ReadTracer::Trace& right = tracer_[traces[1]];
        if (!library_.long_reads) {
            if (!left.whole || !right.whole) return -1;
            return left.all_exonic && right.all_exonic ? 1 : 0;
        }
        if (tracer_.signature(traces[0]).empty() || tracer_.signature(traces[1]).empty()) return -1;
        if (!left.any_exonic && !right.any_exonic) return 0;
        return 1 + left.junctions + (paired ? right.junctions : 0);
    }

    [[nodiscard]] Interval span_of(const FragmentGroups::Group& group) const {
        return hull(grouped_.reads[group.mates[0]].span, grouped_.reads[group.mates[1]].span);
    }

    void find_claims(std::uint32_t index) {
        const FragmentGroups::Group& group = grouped_.groups[index];
        // A junction under the trimmed bases is still counted.
        Interval reach = span_of(group);
        for (const std::uint32_t mate : group.mates) {
            const TrimmedRead& read = grouped_.reads[mate];
            if (read.introns.empty()) continue;
            reach = hull(reach, {read.introns.front().start - 1, read.introns.back().end + 1});
        }
        const std::size_t first = claims_.claims.size();
        int closest = 0;
        const auto claim = [&](std::uint32_t g) {
            const Traces traces = trace(group, g);
            const int here = closeness(traces, group.paired);
            if (here < closest) return;
            if (here > std::exchange(closest, here)) {
                claims_.claims.resize(first);
                claims_.signatures.truncate(2 * first);
            }
            claims_.claims.push_back({index, g, here > 0});
            claims_.signatures.add_row(tracer_.signature(traces[0]));
            claims_.signatures.add_row(group.paired ? tracer_.signature(traces[1]) : Route());
        };
        for (std::uint32_t g = 0; g < spans_.size(); ++g) {
            if (!lands_[g].overlaps(reach) || !strands_fit(group.strand, locus_.genes[g].strand))
                continue;
            if (closest > 0 && !spans_[g].overlaps(reach)) continue;
            nearby_.push(g);
            claim(g);
        }
        nearby_.end_row();
        first_claim_.push_back(claims_.claims.size());
    }

    void tally(std::uint32_t index, Interval near) {
        const FragmentGroups::Group& group = grouped_.groups[index];
        const double weight = grouped_.weights[index];
        std::size_t claim = first_claim_[index];
        const std::size_t claims_end = first_claim_[index + 1];
        const bool claimed = claim < claims_end && claims_.claims[claim].exonic;
        bool as_annotated = false;
        for (const std::uint32_t g : nearby_[index]) {
            const CountedGene& gene = locus_.genes[g];
            std::vector<SiteTally>& sites = counts_[g]->sites;
            const auto& seen = tracer_.sightings(trace(group, g));
            as_annotated = as_annotated || seen.annotated_junction;
            const bool claims = claim < claims_end && claims_.claims[claim].gene == g;
            // A neighbour's reads in this gene's intron are no retention. A junction from one of
            // its own donors counts whoever made it, as it does at the sites that it uses.
            const bool own = !claimed || (claims && claims_.claims[claim].share >= 0.5);
            for (const auto site : seen.spliced) sites[site].spliced += weight;
            for (const auto site : seen.passed) {
                const bool by_junction = gene.graph.sites()[site].type == SiteType::acceptor;
                if (own || by_junction) sites[site].passed += weight;
            }

            edges_.clear();
            for (const EdgeId edge : seen.edges) {
                if (own || gene.graph.edges()[edge].junction) edges_.push_back(edge);
            }
            ReadKind kind = ReadKind::pair;
            if (!group.paired) {
                kind = group.reversed == gene.graph.is_turned() ? ReadKind::sense
                                                                : ReadKind::antisense;
            }
            if (claims) {
                patterns_[claim] =
                    builders_[g].add_pattern(kind, claims_.signatures[2 * claim],
                                             claims_.signatures[2 * claim + 1], edges_, weight);
                ++claim;
            } else if (!edges_.empty()) {
                builders_[g].add_pattern(kind, {}, {}, edges_, weight);
            }
        }
        const bool spliced = !grouped_.reads[group.mates[0]].introns.empty() ||
                             !grouped_.reads[group.mates[1]].introns.empty();
        if (!near.overlaps(span_of(group))) return;
        fragments_.add(
            {weight, claimed ? weight : 0, spliced ? weight : 0, as_annotated ? weight : 0});
    }

    const LocusCounts& locus_;
    std::vector<GeneCounts*> counts_;
    const FragmentGroups& grouped_;
    const Library& library_;
    std::vector<Interval> spans_;  // of each gene's exons
    std::vector<Interval> lands_;  // with its flanks
    FragmentTally fragments_;
    std::vector<CountsBuilder> builders_;
    Ragged<std::uint32_t> nearby_;  // the genes that each group touches
    Claims claims_;
    std::vector<std::size_t> first_claim_{0};  // of each group
    std::vector<std::uint32_t> patterns_;      // of each claim

    ReadTracer tracer_;
    std::vector<EdgeId> edges_;
};

}  // namespace

LocusCounts count_locus(const LocusReads& reads, const Locus& locus, const Library& library,
                        const std::vector<Extension>& extensions) {
    LocusCounts counts;
    counts.locus = reads.locus;
    counts.genes.reserve(locus.genes.size());
    for (std::size_t g = 0; g < locus.genes.size(); ++g) {
        counts.genes.emplace_back(locus.genes[g], extensions[g], locus.territory);
    }
    if (reads.fragments.empty() && !reads.multimapped) return counts;
    const LocusSegments segments(counts, reads.fragments.size());
    const auto count = [&](const LocusReads& some, const auto& place_in) {
        std::vector<GeneCounts*> places;
        for (CountedGene& gene : counts.genes) places.push_back(&place_in(gene));
        Background background(segments);
        const FragmentGroups grouped = group_fragments(some, library, segments, background);
        return LocusCounter(counts, std::move(places), grouped, library)
            .count(background, locus.near);
    };
    counts.fragments = count(reads, [](CountedGene& gene) -> GeneCounts& { return gene.counts; });
    if (reads.multimapped) {
        count(*reads.multimapped, [](CountedGene& gene) -> GeneCounts& {
            gene.multimapped.emplace().sites.resize(gene.graph.sites().size());
            return *gene.multimapped;
        });
        for (CountedGene& gene : counts.genes) {
            if (gene.multimapped->patterns.empty()) gene.multimapped.reset();
        }
    }
    counts.mark_foreign(library.strandedness != Strandedness::unstranded);
    return counts;
}

}  // namespace mcsplicer
