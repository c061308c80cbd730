#pragma once

#include <Eigen/Core>

#include "mcsplicer/model/paths/path_search.hpp"
#include "mcsplicer/model/resample.hpp"

namespace mcsplicer {

// The posterior of the amounts, over all the sets.
class PathAmounts {
public:
    PathAmounts(const GeneData& data, const PathPosterior& posterior);

    // The candidates that some set has. All else is in their order.
    std::vector<const Candidate*> paths;
    Eigen::VectorXd means;
    Eigen::VectorXd presence;  // the chance that each is expressed
    Column rates;              // of each row, at the means

    [[nodiscard]] Eigen::VectorXd fragments() const;
    // Spliced fragments that no path explains.
    [[nodiscard]] double noise_fragments() const;
    // To be expected, unspliced RNA included.
    [[nodiscard]] std::vector<double> fragments_by_bin() const;
    // The variance of observed over expected coverage, beyond sampling.
    [[nodiscard]] double misfit() const;

    [[nodiscard]] Eigen::MatrixXd covariance() const;
    // How the means would vary between draws of the fragments: a sandwich around `covariance`.
    [[nodiscard]] Eigen::MatrixXd sampling_covariance(const Eigen::MatrixXd& covariance) const;
    // The means, a column for each replicate, from refits of the sets to redrawn fragments.
    [[nodiscard]] Eigen::MatrixXd replicates(const Resampling& resampling) const;

private:
    const GeneData& data_;
    const PathPosterior& posterior_;
    std::vector<Eigen::Index> index_;  // of each candidate among the paths
};

}  // namespace mcsplicer
