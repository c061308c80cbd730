#pragma once

#include <array>
#include <string>
#include <string_view>

#include "mcsplicer/sequence/annotator.hpp"

namespace mcsplicer {

// The columns that `annotate` adds.
inline constexpr std::array<std::string_view, 9> note_columns = {
    "transcript_id", "exon",          "region", "motif", "strength",
    "branchpoint",   "length_change", "frame",  "nmd"};

// NA where unknown. Several sites' values are listed with commas.
std::array<std::string, note_columns.size()> note_cells(const SubjectNotes& notes);

}  // namespace mcsplicer
