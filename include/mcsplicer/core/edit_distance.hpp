#pragma once

#include <cstddef>
#include <string_view>

namespace mcsplicer {

// The fewest letters to add, drop or change that turn one text into the other.
std::size_t edit_distance(std::string_view a, std::string_view b);

}  // namespace mcsplicer
