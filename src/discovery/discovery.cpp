#include "mcsplicer/discovery/discovery.hpp"

#include <fmt/format.h>

#include <cmath>

#include "mcsplicer/discovery/carriers.hpp"
#include "mcsplicer/discovery/new_junctions.hpp"
#include "mcsplicer/discovery/retention.hpp"

namespace mcsplicer {
namespace {

Strand strand_from_reads(const GeneOutline& gene, const Evidence& evidence) {
    JunctionEvidence all;
    for (const Interval& intron : gene.introns) {
        const auto found = evidence.junctions.find(intron);
        if (found == evidence.junctions.end()) continue;
        all.by_strand[0] += found->second.by_strand[0];
        all.by_strand[1] += found->second.by_strand[1];
    }
    return all.strand();
}

// A gene without a strand may share its junctions with one that has a strand.
Strand strand_from_neighbours(const GeneOutline& gene, const std::vector<GeneOutline>& genes) {
    for (const GeneOutline& other : genes) {
        if (other.strand == Strand::unknown) continue;
        for (const Interval& intron : gene.introns) {
            if (std::ranges::binary_search(other.introns, intron)) return other.strand;
        }
    }
    return Strand::unknown;
}

std::vector<GeneOutline> outlines(const Locus& locus, const Evidence& evidence) {
    std::vector<GeneOutline> genes(locus.genes.begin(), locus.genes.end());
    for (GeneOutline& gene : genes) {
        if (gene.strand == Strand::unknown) gene.strand = strand_from_reads(gene, evidence);
        if (gene.strand == Strand::unknown) gene.strand = strand_from_neighbours(gene, genes);
    }
    return genes;
}

}  // namespace

Gene extended(Gene gene, const Extension& extension) {
    if (gene.strand == Strand::unknown) gene.strand = extension.strand;
    for (const std::vector<Interval>& exons : extension.carriers) {
        // Named by place, so that a second round of discovery cannot repeat a name.
        std::string id = fmt::format("{}.carrier", gene.id);
        for (const Interval& exon : exons) id += fmt::format("_{}-{}", exon.start + 1, exon.end);
        gene.transcripts.push_back({std::move(id), exons, true});
    }
    const auto carriers = std::ranges::find_if(gene.transcripts, &Transcript::carrier);
    std::ranges::sort(carriers, gene.transcripts.end(), {}, &Transcript::id);
    return gene;
}

bool needs_strands(const Locus& locus) {
    return std::ranges::any_of(locus.genes, [](const Gene& gene) {
        return gene.strand == Strand::unknown &&
               std::ranges::any_of(gene.transcripts,
                                   [](const Transcript& t) { return t.exons.size() > 1; });
    });
}

LocusDiscovery::LocusDiscovery(const Locus& locus, const DiscoveryOptions& options, int samples)
    : locus_(&locus),
      options_(options),
      samples_(samples),
      junctions_(locus.genes.size()),
      retained_(locus.genes.size()) {}

void LocusDiscovery::judge(const Evidence& evidence, double min_fragments, int min_samples) {
    if (options_.annotated_only) return;
    DiscoveryOptions options = options_;
    options.min_fragments = min_fragments;
    // Only the depth of all the samples tells whether reads are few.
    options.fewer_if_shallow = options_.fewer_if_shallow && (samples_ == 1 || min_samples > 1);
    const std::vector<GeneOutline> genes = outlines(*locus_, evidence);
    const auto found = new_junctions(genes, evidence, options, min_samples);
    for (std::size_t g = 0; g < genes.size(); ++g) {
        junctions_[g].insert(found[g].begin(), found[g].end());
        const auto retained = retained_introns(genes, g, evidence, options);
        retained_[g].insert(retained.begin(), retained.end());
    }
}

void LocusDiscovery::add(Evidence evidence) {
    // The largest of n samples' chance counts grows with log n.
    judge(evidence, options_.min_fragments * (1 + std::log(samples_)), 1);
    if (samples_added_++ == 0) {
        pooled_ = std::move(evidence);
    } else {
        pooled_.add(evidence);
    }
}

std::vector<Extension> LocusDiscovery::finish() {
    std::vector<Extension> extensions(locus_->genes.size());
    if (samples_ > 1 && samples_added_ > 0) {
        const double several = std::max(2.0, std::log(samples_));
        judge(pooled_, options_.min_fragments * several / 2, static_cast<int>(several));
    }
    const auto none = [](const auto& found) {
        return std::ranges::all_of(found, std::ranges::empty);
    };
    if (none(junctions_) && none(retained_) && !needs_strands(*locus_)) return extensions;

    const std::vector<GeneOutline> genes = outlines(*locus_, pooled_);
    for (std::size_t g = 0; g < genes.size(); ++g) {
        if (genes[g].strand == Strand::unknown) continue;
        if (locus_->genes[g].strand == Strand::unknown) extensions[g].strand = genes[g].strand;
        if (pooled_.long_reads && samples_added_ > 1) drop_near_copies(junctions_[g], pooled_);
        extensions[g].carriers = make_carriers(genes[g], junctions_[g], retained_[g], pooled_);
    }
    return extensions;
}

}  // namespace mcsplicer
