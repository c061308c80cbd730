#pragma once

#include <string>
#include <vector>

#include "mcsplicer/design/sample_sheet.hpp"

// Names and levels in a sample sheet that are nearly, but not quite, the ones looked for.
namespace mcsplicer {

// quant names a sample after its file, which often adds to the name, as in SRR1.sorted. Where the
// sheet lacks some of `names`, but has a column whose cells each begin just one of them, up to a _
// or a ., this gives those rows their samples' names, and logs it. Another column than that of the
// names is tried only if that one is called `sample` and has none of them.
void match_sample_names(SampleSheet& sheet, const std::vector<std::string>& names);

// Whether a row of the sheet could be matched so to this sample.
bool may_name(const SampleSheet& sheet, std::size_t row, const std::string& sample);

// The end of a message on a sample that the sheet lacks: "which has S_1; spell it one way".
// `source` is what the sample came from.
std::string advice_on_unlisted(const SampleSheet& sheet, const std::string& name,
                               std::string_view source = "table");

// Warns of each level of the column that looks like a slip for one of those `meant`.
void warn_of_near_misses(const SampleSheet& sheet, std::size_t column,
                         const std::vector<std::string>& meant);

}  // namespace mcsplicer
