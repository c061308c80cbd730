#pragma once

#include <Eigen/Core>
#include <vector>

#include "mcsplicer/count/gene_counts.hpp"

namespace mcsplicer {

// In training, a gene counts as if it had at most this many fragments.
inline constexpr double fragments_per_training_gene = 300;

// The weight of a count in a measure of overdispersion: a small one shows little but sampling.
inline double trust_in_count(double mean) {
    return 1 / ((1 + 20 / mean) * (1 + 20 / mean));
}

// The terms in which the logarithm of a fragment's yield is linear.
inline Eigen::Vector3d gc_terms(double percent) {
    const double x = (std::clamp(percent, 25.0, 80.0) - 50) / 20;
    return {x, x * x, x * x * x};
}

// What one gene's fit says about the library.
struct BiasEvidence {
    struct Fragment {
        ReadKind kind = ReadKind::pair;
        float from_5p = 0, length = 0, from_3p = 0, weight = 0;
    };
    struct Molecule {
        float length = 0;
        double fragments = 0;
    };

    std::vector<Fragment> fragments;
    std::vector<Molecule> molecules;  // none if the gene says nothing
    double excess_variance = 0;       // of the bins' counts, summed with the weights below
    double variance_weight = 0;
    // The normal equations of the bins' excess over the fit, on their `gc_terms`.
    Eigen::Matrix3d gc_squares = Eigen::Matrix3d::Zero();
    Eigen::Vector3d gc_products = Eigen::Vector3d::Zero();
    // Long reads, their bases, and those that are broken at their 5' end and at their 3' end.
    Eigen::Array4d long_reads = Eigen::Array4d::Zero();
    double transcripts = 0;
    double expressed = 0;
    double missing = 0;
};

}  // namespace mcsplicer
