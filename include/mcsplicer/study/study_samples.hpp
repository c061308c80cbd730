#pragma once

#include <span>

#include "mcsplicer/design/plan.hpp"
#include "mcsplicer/pipeline/input_options.hpp"

namespace mcsplicer {

struct StudySample {
    std::string name;
    std::vector<std::string> lanes;
};

// Those that are `as_typed` are not looked for, and may be relative to the sheet's folder.
enum class SheetPaths : std::uint8_t { found, as_typed };

// The files under `alignments` in each of these rows, with | between lanes. Paths start from the
// sheet's folder. Throws DataError for a missing file, and for one that is listed twice.
std::vector<StudySample> samples_in_sheet(const SampleSheet& sheet,
                                          const std::vector<std::size_t>& rows,
                                          SheetPaths paths = SheetPaths::found);

struct Study {
    std::vector<StudySample> samples;  // all that --select leaves, in natural order
    Plan plan;                         // which may compare only some
};

// The alignments are `input`'s if it has any, and else the sheet's. Throws DataError if they and
// the question do not fit the sheet, which only an outlier can do without.
Study plan_study(const std::optional<SampleSheet>& sheet, Question question,
                 const InputOptions& input);

// `input` with just these samples.
InputOptions with_samples(InputOptions input, std::span<const StudySample> samples);

}  // namespace mcsplicer
