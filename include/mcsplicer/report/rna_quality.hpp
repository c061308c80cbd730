#pragma once

#include <map>

#include "mcsplicer/report/quality.hpp"

namespace mcsplicer {

// Warnings where groups differ in how intact their RNA is, or in how much of it is unspliced.
// Either can pass for a change in splicing.
std::vector<std::string> unlike_rna(
    const std::map<std::string, std::vector<const SampleQuality*>>& groups);

}  // namespace mcsplicer
