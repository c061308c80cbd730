#pragma once

#include "mcsplicer/commands/diff.hpp"
#include "mcsplicer/commands/quant.hpp"

namespace mcsplicer {

struct RunOptions {
    QuantOptions quant;  // without its outputs; the annotation and the reads may be empty
    DiffOptions diff;    // only the sheet, the question and the test
    std::size_t plots = 50;
    std::string title = "Splicing report";
    std::string output;

    // The options as they were typed, by the first step that each bears on. They tell what is
    // stale.
    std::vector<std::string> typed_for_transcripts;
    std::vector<std::string> typed_for_tables;
    std::vector<std::string> typed_for_answer;
};

void run_study(const RunOptions& options);

}  // namespace mcsplicer
