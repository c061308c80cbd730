#pragma once

#include "mcsplicer/library/lesson.hpp"

namespace mcsplicer {

// Fragments of each kind by their length, and by their distance from each end, in Curve's steps.
class FragmentHistograms {
public:
    FragmentHistograms();

    void add(const Lesson::Fragment& fragment);

    // Sets the profile's length curves to the lengths as they were seen.
    void fit_lengths(Profile& profile) const;
    // Refits the curves at both ends, and the pairs' lengths, given the molecules that the
    // fragments came from. With an `evidence` below 1 the ends stay nearer to even coverage.
    void fit_curves(const std::vector<Lesson::Molecule>& molecules, double evidence,
                    Profile& profile) const;

private:
    struct Counts {
        std::vector<float> length, from_5p, from_3p;
    };

    std::array<Counts, read_kinds> kinds_;
};

}  // namespace mcsplicer
