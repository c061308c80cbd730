#pragma once

#include <string_view>

namespace mcsplicer {

// Of a column of the changes or of a diff table, or of a sample's figure; empty for any other.
std::string_view meaning_of_column(std::string_view heading);

}  // namespace mcsplicer
