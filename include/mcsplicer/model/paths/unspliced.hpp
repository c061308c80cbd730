#pragma once

#include <vector>

#include "mcsplicer/library/fragment_ends.hpp"

namespace mcsplicer {

// Fragments per base from RNA that is yet to be spliced, at the two edges of a segment.
struct UnsplicedDensity {
    float at_5p = 0;
    float at_3p = 0;

    [[nodiscard]] float at(float part) const { return at_5p + part * (at_3p - at_5p); }
};

// The depth along the introns of a gene's commonest form, and in its flanks.
class IntronSurvey {
public:
    // What one gene says of the library's unspliced RNA.
    struct Summary {
        double intronic = 0;  // fragments
        double at_depth = 0;  // as many as there would be at the depth of the exons
        double slope_products = 0;
        double slope_squares = 0;
    };

    IntronSurvey(const SpliceGraph& graph, const GeneCounts& counts, const FragmentEnds& ends,
                 const LibraryBias& bias);

    [[nodiscard]] Summary summary() const;
    // For each segment, the posterior mean. An intron's depth is unspliced RNA as far as the gene's
    // other introns, the library's level and its slope make that likely; the rest is left to paths.
    [[nodiscard]] std::vector<UnsplicedDensity> densities() const;

private:
    struct Window {
        double fragments = 0;
        double bases = 0;
        double lean = 0;  // 1 at the intron's start, −1 at its end
    };
    struct Stretch {
        SegmentId first = 0;
        SegmentId end = 0;
        bool intron = false;        // else a flank, or a gap that no common junction spans
        bool known_kept = false;    // by a transcript
        double fragments = 0;       // with peaks capped
        double bases = 0;           // weighted by the slope
        double level_evidence = 0;  // the log odds of a level depth, against the library's slope
    };

    void find_stretches(const std::vector<double>& edge_fragments);
    void measure(Stretch& stretch);
    [[nodiscard]] double shape(double lean) const;
    [[nodiscard]] std::vector<double> levels() const;

    const SpliceGraph& graph_;
    const FragmentEnds& ends_;
    const LibraryBias& bias_;
    double depth_ = 0;  // fragments per base of spliced molecules
    std::vector<Stretch> stretches_;
    Summary summary_;
};

// The library's level and slope from many genes. With few, and where the introns are level and far
// too deep for unspliced RNA, the level stays near its prior.
void learn_unspliced(const std::vector<IntronSurvey::Summary>& genes, LibraryBias& bias);

}  // namespace mcsplicer
