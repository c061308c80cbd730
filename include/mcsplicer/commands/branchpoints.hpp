#pragma once

#include <string>

#include "mcsplicer/sequence/branchpoints.hpp"

namespace mcsplicer {

// Either `sequences`, or `genome` and `annotation` and perhaps `variants`.
struct BranchpointsOptions {
    std::string genome;
    std::string annotation;
    std::string variants;
    std::string sequences;
    std::string output = "-";
    double min_probability = default_min_probability;
    int threads = 1;
};

void run_branchpoints(const BranchpointsOptions& options);

}  // namespace mcsplicer
