#pragma once

#include "mcsplicer/pipeline/input_options.hpp"
#include "mcsplicer/tables/assembled_gtf.hpp"

namespace mcsplicer {

struct AssembleOptions {
    InputOptions input;  // the annotation may be empty
    TranscriptChoice choice;
    std::string output = "-";
    std::string abundance;  // empty unless wanted
    std::string cohort;     // likewise: see write_assembled_cohort
};

void run_assemble(const AssembleOptions& options);

}  // namespace mcsplicer
