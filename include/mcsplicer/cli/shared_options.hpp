#pragma once

#include <CLI/CLI.hpp>

#include "mcsplicer/estimate/estimate.hpp"
#include "mcsplicer/pipeline/input_options.hpp"

namespace mcsplicer {

// The annotation, the reads (as positional arguments), and how they are read.
void add_input_options(CLI::App& command, InputOptions& options);

void add_model_options(CLI::App& command, ModelOptions& options);
void warn_of_few_replicates(const ModelOptions& options);

// Refuses an empty name, as an unset shell variable gives.
CLI::Option* add_file_option(CLI::App& command, const std::string& name, std::string& path,
                             const std::string& description);

CLI::Option* add_sample_column_option(CLI::App& command, std::string& column, CLI::Option* sheet);

void add_threads_option(CLI::App& command, int& threads);

// A decimal number in a closed range. Unlike CLI::Range, it refuses NaN. It drops leading zeros, so
// give it to `transform`, not to `check`.
CLI::Validator between(double least, double most);

}  // namespace mcsplicer
