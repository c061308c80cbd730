#pragma once

#include "mcsplicer/pipeline/input_options.hpp"

namespace mcsplicer {

// Throws UsageError for a pipe, since a run reads each input more than once. Empty names and
// missing files are passed over.
void refuse_pipes(const std::vector<std::string>& paths);

// Opens every file and reads its header. Throws DataError for a bad one, and for one that shares no
// contig with the annotation, or without an annotation with the first sample.
void check_headers(const InputOptions& input);

}  // namespace mcsplicer
