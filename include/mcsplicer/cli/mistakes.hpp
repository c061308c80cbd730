#pragma once

#include <CLI/CLI.hpp>
#include <span>
#include <string>

namespace mcsplicer {

// What is wrong with a command line that CLI11 refused, and the nearest word to a mistyped one.
std::string explain_mistake(const CLI::App& app, const CLI::ParseError& error,
                            std::span<const char* const> arguments);

}  // namespace mcsplicer
