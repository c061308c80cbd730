#include "mcsplicer/count/gene_counts.hpp"

namespace mcsplicer {

double GeneCounts::weight(std::size_t pattern) const {
    double sum = 0;
    for (const Placement& placement : placements[pattern]) sum += placement.weight;
    return sum;
}

double GeneCounts::total_weight() const {
    double sum = 0;
    for (const Placement& placement : placements.items()) sum += placement.weight;
    return sum;
}

std::vector<double> GeneCounts::fragments_by_edge(const SpliceGraph& graph) const {
    std::vector<double> fragments(graph.edges().size());
    for (std::size_t p = 0; p < patterns.size(); ++p) {
        for (const EdgeId edge : edges_seen[p]) fragments[edge] += patterns[p].fragments;
    }
    return fragments;
}

void GeneCounts::add(const GeneCounts& other) {
    for (std::size_t p = 0; p < other.patterns.size(); ++p) {
        patterns.push_back(other.patterns[p]);
        first_signatures.add_row(other.first_signatures[p]);
        second_signatures.add_row(other.second_signatures[p]);
        edges_seen.add_row(other.edges_seen[p]);
        placements.add_row(other.placements[p]);
    }
    for (std::size_t s = 0; s < sites.size(); ++s) {
        sites[s].spliced += other.sites[s].spliced;
        sites[s].passed += other.sites[s].passed;
    }
    background += other.background;
}

CountedGene::CountedGene(const Gene& annotated, const Extension& found, Interval territory)
    : CountedGene(annotated, found,
                  found.empty() ? SpliceGraph(annotated, territory)
                                : SpliceGraph(extended(annotated, found), territory)) {}

CountedGene::CountedGene(const Gene& annotated, Extension found, SpliceGraph its_graph)
    : gene(&annotated),
      extension(std::move(found)),
      strand(annotated.strand == Strand::unknown ? extension.strand : annotated.strand),
      graph(std::move(its_graph)),
      paths(annotated.paths) {
    counts.sites.resize(graph.sites().size());
}

void LocusCounts::add(const LocusCounts& other) {
    for (std::size_t g = 0; g < other.genes.size(); ++g) {
        genes[g].counts.add(other.genes[g].counts);
        const std::optional<GeneCounts>& more = other.genes[g].multimapped;
        if (more && genes[g].multimapped) {
            genes[g].multimapped->add(*more);
        } else if (more) {
            genes[g].multimapped = more;
        }
    }
    fragments.add(other.fragments);
}

void LocusCounts::mark_foreign(bool stranded) {
    for (CountedGene& gene : genes) {
        gene.foreign.clear();
        if (gene.counts.patterns.empty()) continue;
        const std::vector<Segment>& own = gene.graph.segments();
        const Interval land = gene.graph.turned({own.front().span.start, own.back().span.end});
        for (const CountedGene& other : genes) {
            if (&other == &gene || (stranded && !strands_fit(gene.strand, other.strand)) ||
                !other.graph.exonic_span().overlaps(land)) {
                continue;
            }
            for (const Segment& segment : other.graph.segments()) {
                if (segment.exonic)
                    gene.foreign.push_back(gene.graph.turned(other.graph.turned(segment.span)));
            }
        }
        gene.foreign = merged(std::move(gene.foreign));
    }
}

void FragmentTally::add(const FragmentTally& other) {
    total += other.total;
    in_exons += other.in_exons;
    spliced += other.spliced;
    spliced_as_annotated += other.spliced_as_annotated;
}

}  // namespace mcsplicer
