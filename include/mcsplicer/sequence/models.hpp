#pragma once

#include <string_view>

// The files in src/sequence/models, which the build makes part of the program.
namespace mcsplicer::models {

extern const std::string_view branchpoint_weights;
extern const std::string_view human_site_counts;

}  // namespace mcsplicer::models
