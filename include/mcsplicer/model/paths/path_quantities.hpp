#pragma once

#include "mcsplicer/model/paths/path_amounts.hpp"
#include "mcsplicer/model/quantities.hpp"

namespace mcsplicer {

// What each path adds to each quantity's part and whole, for an amount of 1: a row for each path.
struct PathRoles {
    Eigen::MatrixXf parts;
    Eigen::MatrixXf wholes;
};

// In each site's usage, then in each event's PSI.
PathRoles roles_in_splicing(const SpliceGraph& graph, const std::vector<const Candidate*>& paths,
                            const std::vector<Event>& events);

// In each transcript's share. A path counts for the transcript with its intron chain and the
// nearest ends, one of one exon for the one that it overlaps most, and a tie is split.
PathRoles roles_in_transcripts(const SpliceGraph& graph,
                               const std::vector<const Candidate*>& paths);

// How far the amounts may be off. Each is empty unless it is wanted.
struct AmountErrors {
    Eigen::MatrixXd covariance;
    Eigen::MatrixXd sampling;
    Eigen::MatrixXd replicates;
};

// Each quantity is a ratio of mean amounts, so that all tables agree.
ModelFit read_quantities(const PathRoles& roles, const Eigen::VectorXd& means,
                         const AmountErrors& errors);

}  // namespace mcsplicer
