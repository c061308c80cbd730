#pragma once

#include <CLI/CLI.hpp>

#include "mcsplicer/commands/diff.hpp"

namespace mcsplicer {

// The sheet, the design and the options of the test; --confidence if the command has no other.
void add_question_options(CLI::App& command, DiffOptions& options, bool with_confidence = true);

// After `--contrast condition treated control`, the levels would be taken for inputs. Throws
// UsageError for such a one among the `tables`, which it calls by `noun`.
void refuse_spaced_lists(const DiffOptions& options, const std::string& noun);

// Throws UsageError if those options ask nothing, or what cannot be.
void check_question(const Question& question);

}  // namespace mcsplicer
