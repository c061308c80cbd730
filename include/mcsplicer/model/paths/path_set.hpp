#pragma once

#include <array>
#include <vector>

#include "mcsplicer/model/column.hpp"
#include "mcsplicer/model/paths/path.hpp"

namespace mcsplicer {

// Past this many paths in one set, a gene's sites are fitted well enough and its time is not.
inline constexpr int most_members = 48;

// Of the Dirichlet prior on the shares of a set's paths: flat.
inline constexpr double share_shape = 1;

// Ends that differ by less are the same.
inline constexpr Position least_end_shift = 24;

// A path that a gene may express.
struct Candidate {
    Path path;
    Column rates;                       // for an amount of 1
    std::vector<float> by_piece;        // the fragments that it then gives each piece
    double fragments = 0;               // in all
    double log_odds = 0;                // that it is expressed
    std::array<double, 2> end_costs{};  // what that pays for a start and an end that are new
    bool annotated = false;             // in its junctions
    std::uint64_t chain = 0;            // the same for those with the same junctions
    double scale = 1;                   // the amount to expect of it, beside the others
};

struct Member {
    std::uint32_t candidate = 0;
    double amount = 0;
};

using Members = std::vector<Member>;

// One answer to which of the candidates are expressed.
struct PathSet {
    Members members;
    double log_posterior = 0;  // with the amounts integrated out
};

}  // namespace mcsplicer
