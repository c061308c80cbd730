#pragma once

#include "mcsplicer/library/bias_evidence.hpp"

namespace mcsplicer {

// Fragments of each kind by their length, and by their distance from each end, in Curve's steps.
class FragmentHistograms {
public:
    FragmentHistograms();

    void add(const BiasEvidence::Fragment& fragment);

    // Sets the length curves to the lengths as they were seen.
    void fit_lengths(LibraryBias& bias) const;
    // Refits the curves at both ends, and the pairs' lengths, given the molecules that the
    // fragments came from. With an `evidence` below 1 the ends stay nearer to even coverage.
    void fit_curves(const std::vector<BiasEvidence::Molecule>& molecules, double evidence,
                    LibraryBias& bias) const;

private:
    struct Counts {
        std::vector<float> length, from_5p, from_3p;
    };

    std::array<Counts, read_kinds> kinds_;
};

}  // namespace mcsplicer
