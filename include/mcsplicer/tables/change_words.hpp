#pragma once

#include <string>
#include <string_view>

#include "mcsplicer/stats/changes.hpp"

namespace mcsplicer {

// In an interaction, a description goes on with this and the contrast.
inline constexpr std::string_view effect_words = ", in the effect of ";

// What the test group does, beside the reference: "a new exon of 21 bases is skipped more". `type`
// is the event's, or `complex`, and `delta` the lead row's.
std::string describe_change(const Change& change, std::string_view type, const TestedRows& sites,
                            double delta);

}  // namespace mcsplicer
