#pragma once

#include <CLI/CLI.hpp>
#include <string>

namespace mcsplicer {

// A subcommand with the options that all share: --quiet and --verbose.
CLI::App& add_command(CLI::App& parent, const std::string& name, const std::string& description);

// Each adds one subcommand, whose callback runs it.
void add_run(CLI::App& app);
void add_samples(CLI::App& app);
void add_quant(CLI::App& app);
void add_count(CLI::App& app);
void add_discover(CLI::App& app);
void add_assemble(CLI::App& app);
void add_plot(CLI::App& app);
void add_diff(CLI::App& app);
void add_matrix(CLI::App& app);
void add_legacy(CLI::App& app);
void add_report(CLI::App& app);
void add_branchpoints(CLI::App& app);
void add_annotate(CLI::App& app);

}  // namespace mcsplicer
