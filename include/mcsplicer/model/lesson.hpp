#pragma once

#include "mcsplicer/library/profile.hpp"

namespace mcsplicer {

// A gene teaches as if it had at most this many fragments.
inline constexpr double fragments_per_teacher = 300;

// The weight of a count in a measure of overdispersion: a small one shows little but sampling.
inline double trust_in_count(double mean) {
    return 1 / ((1 + 20 / mean) * (1 + 20 / mean));
}

// What one gene's fit says about the library.
struct Lesson {
    struct Fragment {
        ReadKind kind = ReadKind::pair;
        float from_5p = 0, length = 0, from_3p = 0, weight = 0;
    };
    struct Molecule {
        float length = 0;
        double fragments = 0;
    };

    std::vector<Fragment> fragments;
    std::vector<Molecule> molecules;  // none if the gene has nothing to teach
    double excess_variance = 0;       // of the bins' counts, summed with the weights below
    double variance_weight = 0;
    double transcripts = 0;
    double expressed = 0;
    double missing = 0;
};

Lesson study_gene(const CountedGene& gene, const Profile& profile);

}  // namespace mcsplicer
