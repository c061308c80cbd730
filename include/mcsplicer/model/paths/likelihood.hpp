#pragma once

#include "mcsplicer/model/paths/gene_data.hpp"
#include "mcsplicer/model/paths/path_set.hpp"

namespace mcsplicer {

// GeneData's sum over rows for one set of paths, and its derivatives by the amounts.
class Likelihood {
public:
    // Sums of weight × (a path's rate / the total rate) to the powers 1 and 2, and over the entries
    // alone 2 and 3.
    struct Moments {
        double slope = 0;
        double curvature = 0;
        double entry_squares = 0;
        double entry_cubes = 0;
    };

    // The weights are the data's, or a replicate's.
    Likelihood(const GeneData& data, const Column& weights);

    // Its logarithm. All that follows is at these amounts.
    double evaluate(const Members& members, const std::vector<Candidate>& candidates);

    [[nodiscard]] const Column& rates() const { return rates_; }
    // A slope for each member, and the upper triangle of their curvatures, by columns.
    void differentiate(double* slopes, double* curvatures) const;
    // Of a path that is no member. `cross` gets its curvature with each member.
    Moments moments_of(const Column& path, double* cross) const;

private:
    const GeneData& data_;
    const Column& weights_;
    std::vector<const Batch*> columns_;  // the members'
    Column rates_;
    Column over_rates_;    // the weights over the rates
    Column over_squares_;  // and over their squares
    Column inverses_;      // one over the rates
};

}  // namespace mcsplicer
