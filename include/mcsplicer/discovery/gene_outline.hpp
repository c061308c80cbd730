#pragma once

#include "mcsplicer/annotation/gene.hpp"

namespace mcsplicer {

// A gene's exons and introns, in genomic coordinates and sorted for lookup.
struct GeneOutline {
    explicit GeneOutline(const Gene& gene);
    // Of a gene that has no exons yet.
    explicit GeneOutline(Strand its_strand) : strand(its_strand) {}

    Strand strand;
    Interval span;
    std::vector<Interval> exons;    // distinct; they may overlap
    std::vector<Interval> exonic;   // merged
    std::vector<Interval> introns;  // distinct; they may overlap
    std::vector<Position> intron_starts;
    std::vector<Position> intron_ends;

    [[nodiscard]] bool is_exonic(Position base) const {
        return any_overlaps(exonic, {base, base + 1});
    }
    // How many of a junction's two ends are splice sites of the gene.
    [[nodiscard]] int known_ends(Interval intron) const;
};

}  // namespace mcsplicer
