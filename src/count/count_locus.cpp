#include "mcsplicer/count/count_locus.hpp"

#include <set>

#include "mcsplicer/count/counts_builder.hpp"
#include "mcsplicer/count/fragment_groups.hpp"
#include "mcsplicer/count/overlap.hpp"
#include "mcsplicer/discovery/gene_outline.hpp"

namespace mcsplicer {
namespace {

class LocusCounter {
public:
    LocusCounter(LocusCounts& locus, const FragmentGroups& grouped, const Library& library)
        : locus_(locus), grouped_(grouped), library_(library) {
        for (const CountedGene& gene : locus.genes) {
            const auto& segments = gene.graph.segments();
            spans_.push_back(
                gene.graph.turned({segments.front().span.start, segments.back().span.end}));
            builders_.emplace_back(gene.graph);
        }
    }

    void count(const Background& background) {
        for (std::uint32_t group = 0; group < grouped_.groups.size(); ++group) find_claims(group);
        // A pair is rarely much shorter than its two reads.
        share_out(claims_, grouped_.weights, locus_,
                  library_.read_length * (1 + library_.paired_share));
        patterns_.resize(claims_.claims.size());
        for (std::uint32_t group = 0; group < grouped_.groups.size(); ++group) tally(group);
        for (const FragmentGroups::Member& member : grouped_.members) {
            for (std::size_t c = first_claim_[member.group]; c < first_claim_[member.group + 1];
                 ++c) {
                const Claim& claim = claims_.claims[c];
                if (claim.share == 0) continue;
                builders_[claim.gene].place(patterns_[c], member.span, claim.share * member.weight);
            }
        }
        for (std::size_t g = 0; g < builders_.size(); ++g) {
            CountedGene& gene = locus_.genes[g];
            builders_[g].finish(gene.counts);
            if (!library_.long_reads)
                gene.counts.background = background.density(spans_[g], gene.strand);
        }
    }

private:
    // Leaves the group's signatures in `runs_`. False if it does not fit the gene.
    bool trace(const FragmentGroups::Group& group, std::uint32_t gene) {
        for (auto& run : runs_) run.clear();
        for (std::size_t m = 0; m < group.reads().size(); ++m) {
            const bool whole =
                tracer_.signature(locus_.genes[gene].graph, group.mates[m], runs_[m]);
            // A long read is rarely all in the graph, and its best part still says much.
            if (!whole && (!library_.long_reads || runs_[m].empty())) return false;
        }
        return true;
    }

    [[nodiscard]] std::size_t junctions_traced(std::uint32_t gene) const {
        const std::vector<Segment>& segments = locus_.genes[gene].graph.segments();
        std::size_t junctions = 0;
        for (const auto& run : runs_) {
            for (std::size_t i = 1; i < run.size(); ++i) {
                if (segments[run[i - 1]].span.end < segments[run[i]].span.start) ++junctions;
            }
        }
        return junctions;
    }

    void find_claims(std::uint32_t index) {
        const FragmentGroups::Group& group = grouped_.groups[index];
        // A junction under the trimmed bases is still counted.
        Interval reach = hull(group.mates[0].span, group.mates[1].span);
        for (const TrimmedRead& read : group.reads()) {
            if (read.introns.empty()) continue;
            reach = hull(reach, {read.introns.front().start - 1, read.introns.back().end + 1});
        }
        for (std::uint32_t g = 0; g < spans_.size(); ++g) {
            if (!spans_[g].overlaps(reach) || !strands_fit(group.strand, locus_.genes[g].strand)) {
                continue;
            }
            nearby_.push(g);
        }
        nearby_.end_row();
        // Parts of a long read may fit several genes. It goes where most of its junctions belong.
        std::size_t most_junctions = 0;
        if (library_.long_reads) {
            for (const std::uint32_t g : nearby_[index]) {
                if (trace(group, g)) most_junctions = std::max(most_junctions, junctions_traced(g));
            }
        }
        for (const std::uint32_t g : nearby_[index]) {
            if (!trace(group, g) || (most_junctions > 0 && junctions_traced(g) < most_junctions))
                continue;
            claims_.claims.push_back({index, g});
            for (const auto& run : runs_) claims_.signatures.add_row(run);
        }
        first_claim_.push_back(claims_.claims.size());
    }

    void tally(std::uint32_t index) {
        const FragmentGroups::Group& group = grouped_.groups[index];
        const double weight = grouped_.weights[index];
        std::size_t claim = first_claim_[index];
        const std::size_t claims_end = first_claim_[index + 1];
        const bool claimed = claim < claims_end;
        bool as_annotated = false;
        for (const std::uint32_t g : nearby_[index]) {
            CountedGene& gene = locus_.genes[g];
            const auto& seen = tracer_.sightings(gene.graph, group.reads());
            as_annotated = as_annotated || seen.annotated_junction;
            const bool claims = claim < claims_end && claims_.claims[claim].gene == g;
            // A neighbour's reads in this gene's intron are no retention. A junction from one of
            // its own donors counts whoever made it, as it does at the sites that it uses.
            const bool own = !claimed || (claims && claims_.claims[claim].share >= 0.5);
            for (const auto site : seen.spliced) gene.counts.sites[site].spliced += weight;
            for (const auto site : seen.passed) {
                const bool by_junction = gene.graph.sites()[site].type == SiteType::acceptor;
                if (own || by_junction) gene.counts.sites[site].passed += weight;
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
        const bool spliced = !group.mates[0].introns.empty() || !group.mates[1].introns.empty();
        locus_.fragments.add(
            {weight, claimed ? weight : 0, spliced ? weight : 0, as_annotated ? weight : 0});
    }

    LocusCounts& locus_;
    const FragmentGroups& grouped_;
    const Library& library_;
    std::vector<Interval> spans_;  // of each gene
    std::vector<CountsBuilder> builders_;
    Ragged<std::uint32_t> nearby_;  // the genes that each group touches
    Claims claims_;
    std::vector<std::size_t> first_claim_{0};  // of each group
    std::vector<std::uint32_t> patterns_;      // of each claim

    ReadTracer tracer_;
    std::array<std::vector<SegmentId>, 2> runs_;
    std::vector<EdgeId> edges_;
};

}  // namespace

LocusCounts count_locus(const LocusReads& reads, const Locus& locus, const Library& library,
                        std::vector<Extension> extensions) {
    LocusCounts counts;
    counts.locus = reads.locus;
    counts.genes.reserve(locus.genes.size());
    for (std::size_t g = 0; g < locus.genes.size(); ++g) {
        counts.genes.emplace_back(locus.genes[g], std::move(extensions[g]));
    }
    if (reads.fragments.empty()) return counts;
    const Zones zones(counts, reads.fragments.size());
    Background background(zones);
    const FragmentGroups grouped = group_fragments(reads, library, zones, background);
    LocusCounter(counts, grouped, library).count(background);
    return counts;
}

FragmentTally survey_locus(const LocusReads& reads, const Locus& locus) {
    std::vector<Interval> exons;
    std::set<Interval> introns;
    for (const Gene& gene : locus.genes) {
        const GeneOutline outline(gene);
        exons.insert(exons.end(), outline.exonic.begin(), outline.exonic.end());
        introns.insert(outline.introns.begin(), outline.introns.end());
    }
    exons = merged(std::move(exons));
    std::vector<bool> known;
    for (std::size_t chain = 0; chain < reads.chains.size(); ++chain) {
        known.push_back(std::ranges::any_of(
            reads.chains[chain], [&](Interval intron) { return introns.contains(intron); }));
    }
    FragmentTally tally;
    for (const Fragment& fragment : reads.fragments) {
        const double weight = fragment.weight;
        tally.total += weight;
        if (any_overlaps(exons, reads.span(fragment.left))) tally.in_exons += weight;
        if (fragment.left.chain != 0 || fragment.right.chain != 0) tally.spliced += weight;
        if (known[fragment.left.chain] || known[fragment.right.chain])
            tally.spliced_as_annotated += weight;
    }
    return tally;
}

}  // namespace mcsplicer
