#pragma once

#include <string_view>

namespace mcsplicer {

// The source column marks what mcsplicer wrote, because tools that rewrite a GTF keep it.
inline constexpr std::string_view assembled_source = "mcsplicer_assembled";
// It begins as a carrier's does, so that one `grep -v` removes both.
inline constexpr std::string_view path_source = "mcsplicer_reads_path";
// A path's id ends with this and its confidence in percent, which such tools keep too.
inline constexpr std::string_view path_confidence_mark = "_p";

}  // namespace mcsplicer
