#pragma once

#include <Eigen/Core>

#include "mcsplicer/model/paths/gene_data.hpp"
#include "mcsplicer/model/paths/likelihood.hpp"
#include "mcsplicer/model/paths/path_set.hpp"
#include "mcsplicer/model/paths/set_queue.hpp"

namespace mcsplicer {

// Fits the amounts of a set of paths by Newton's method, and integrates them out by Laplace's.
class SetFitter {
public:
    using Vector = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, most_members, 1>;
    using Matrix =
        Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, most_members, most_members>;

    // The weights are the data's, or a replicate's. Candidates may be added later.
    SetFitter(const GeneData& data, const Column& weights,
              const std::vector<Candidate>& candidates);

    // From the set's amounts. Gives up, with false, once its log posterior cannot reach the floor.
    bool fit(PathSet& set, double floor = -HUGE_VAL);
    // Without the prior, and without a fit.
    [[nodiscard]] double log_likelihood(const Members& members);

    // The rest is of the latest fit.
    [[nodiscard]] bool converged() const { return converged_; }
    [[nodiscard]] const Column& rates() const { return likelihood_.rates(); }
    // Of the logarithms of the amounts.
    [[nodiscard]] const Matrix& covariance() const { return covariance_; }

    // Guesses at the sets that differ by one path, from the curvature alone. Each offers those that
    // may reach the floor. A candidate may join the set, or take the place of one member; false if
    // neither may.
    bool guess_with(const PathSet& set, std::uint32_t candidate, double floor,
                    SetQueue& guesses) const;
    void guess_without(const PathSet& set, double floor, SetQueue& guesses) const;

private:
    double objective(const Members& members);
    void differentiate(const Members& members);
    void prepare_guesses(const Members& members);
    // A second path with the same junctions is rarer than the first, and one with the same new
    // start or end is commoner.
    [[nodiscard]] double log_odds_among(std::uint32_t candidate, std::span<const Member> members,
                                        std::uint32_t but = no_id) const;
    static double log_prior_of_joining(std::size_t others, double share, double precision);

    const std::vector<Candidate>& candidates_;
    Likelihood likelihood_;
    Vector amounts_;   // before the last step
    Vector shares_;    // of the level, likewise
    Vector log_odds_;  // of each member, among the others
    std::uint64_t key_ = 0;
    Vector step_;  // the last, as shares of the amounts
    Vector gradient_;
    Matrix curvature_;
    Matrix covariance_;
    Vector precisions_;  // one over each member's standard deviation
    double level_ = 0;   // the sum of the amounts over their scales
    bool converged_ = true;
};

}  // namespace mcsplicer
