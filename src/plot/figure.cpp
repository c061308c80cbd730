#include "mcsplicer/plot/figure.hpp"

#include <fmt/format.h>

namespace mcsplicer {

void Figure::add_results(std::size_t sample, std::size_t gene, const CountedGene& counted,
                         const GeneEstimate& estimate) {
    const SpliceGraph& graph = counted.graph;
    const std::vector<Segment>& segments = graph.segments();
    std::vector<Interval> exonic;
    exonic.reserve(segments.size());
    for (const Segment& segment : segments) {
        if (segment.exonic) exonic.push_back(graph.turned(segment.span));
    }
    genes[gene].exonic = merged(exonic);
    genes[gene].strand = counted.strand;
    genes[gene].too_complex = is_too_complex(graph);

    const std::vector<double> by_edge = counted.counts.fragments_by_edge(graph);
    for (const Edge& edge : graph.edges()) {
        if (!edge.junction) continue;
        const Interval intron{segments[edge.from].span.end, segments[edge.to].span.start};
        // Genes that share a junction have counted the same fragments.
        double& count = samples[sample].junctions[graph.turned(intron)];
        count = std::max(count, by_edge[graph.id_of(edge)]);
    }
    for (std::size_t i = 0; i < estimate.sites.size(); ++i) {
        const Site& site = graph.sites()[i];
        if (!site.is_splice_site()) continue;
        const SiteKey key{graph.position(site.segment, site.opens()), counted.strand, site.type,
                          gene};
        const SiteTally& tally = counted.counts.sites[i];
        samples[sample].sites[key] = {site.annotated, estimate.sites[i].usage, tally.spliced,
                                      tally.considered()};
    }
}

std::string Figure::id_of(const SiteKey& site) const {
    return fmt::format("{}:{}:{}:{}", contig(), site.position, symbol(site.strand),
                       name_of(site.type));
}

std::vector<std::string> Figure::gene_labels() const {
    std::vector<std::string> labels;
    for (const FigureGene& gene : genes) {
        if (std::ranges::count(labels, gene.label()) == 0) labels.push_back(gene.label());
    }
    return labels;
}

bool Figure::has_one_strand() const {
    return std::ranges::count(genes, genes.front().strand, &FigureGene::strand) ==
           std::ssize(genes);
}

Interval Figure::extent() const {
    Interval whole = genes.front().gene->span();
    for (const FigureGene& gene : genes) {
        whole = hull(whole, gene.gene->span());
        for (const Interval& exon : gene.exonic) whole = hull(whole, exon);
    }
    return whole;
}

double Figure::fragments(const Track& track, Interval intron) const {
    double sum = 0;
    for (const std::size_t sample : track.samples) {
        const auto found = samples[sample].junctions.find(intron);
        if (found != samples[sample].junctions.end()) sum += found->second;
    }
    return sum;
}

}  // namespace mcsplicer
