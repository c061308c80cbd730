#pragma once

#include <string>

namespace mcsplicer {

// Whether the file is BAM or CRAM, with no index beside it that AlignmentFile would use.
bool wants_index(const std::string& alignments);

// Writes `index` in place, under any name. Throws DataError.
void make_index(const std::string& alignments, const std::string& index, int threads);

}  // namespace mcsplicer
