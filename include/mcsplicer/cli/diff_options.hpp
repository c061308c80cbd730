#pragma once

#include <CLI/CLI.hpp>

#include "mcsplicer/commands/diff.hpp"

namespace mcsplicer {

// The sheet, the design and the options of the test.
void add_question_options(CLI::App& command, DiffOptions& options);

// Throws UsageError if those options ask nothing, or what cannot be.
void check_question(const Question& question);

}  // namespace mcsplicer
