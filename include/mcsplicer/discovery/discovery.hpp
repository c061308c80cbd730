#pragma once

#include <set>

#include "mcsplicer/discovery/evidence.hpp"

namespace mcsplicer {

struct DiscoveryOptions {
    bool annotated_only = false;
    double min_fragments = 3;
    int min_overhang = 10;
    double min_share = 0.02;     // of the depth in the exons beside a junction
    double min_retention = 0.1;  // the same for an intron's depth, above the gene's background
    // Whether fewer fragments will do for a junction from a known site, where they are much of the
    // depth. Not if the user has set `min_fragments`.
    bool fewer_if_shallow = true;

    friend bool operator==(const DiscoveryOptions&, const DiscoveryOptions&) = default;
};

// What the reads add to one gene.
struct Extension {
    Strand strand = Strand::unknown;  // for a gene that has none
    std::vector<std::vector<Interval>> carriers;

    [[nodiscard]] bool empty() const { return strand == Strand::unknown && carriers.empty(); }
    friend bool operator==(const Extension&, const Extension&) = default;
};

Gene extended(Gene gene, const Extension& extension);

// Whether the locus has a spliced gene whose strand only the reads can tell.
bool needs_strands(const Locus& locus);

// Finds new junctions, exons and retained introns in one locus, from one sample or from many. A
// feature is kept if the samples together support it, or one sample does strongly; the more
// samples there are, the more strongly.
class LocusDiscovery {
public:
    // `samples` counts those without reads here too.
    LocusDiscovery(const Locus& locus, const DiscoveryOptions& options, int samples);

    void add(Evidence evidence);

    // One for each of the locus's genes.
    [[nodiscard]] std::vector<Extension> finish();

private:
    void judge(const Evidence& evidence, double min_fragments, int min_samples);

    const Locus* locus_;
    DiscoveryOptions options_;
    int samples_;
    int samples_added_ = 0;
    Evidence pooled_;
    std::vector<std::set<Interval>> junctions_;  // for each gene
    std::vector<std::set<Interval>> retained_;
};

}  // namespace mcsplicer
