#pragma once

#include "mcsplicer/estimate/estimate.hpp"
#include "mcsplicer/pipeline/input_options.hpp"

namespace mcsplicer {

struct QuantOptions {
    InputOptions input;
    ModelOptions model;  // which extra results it asks for follows from the paths below
    bool transcript_ends = false;

    std::string output = "-";
    std::string events;  // each empty unless wanted
    std::string isoforms;
    std::string introns;
    std::string replicates;
    std::string summary;
};

void run_quant(const QuantOptions& options);

}  // namespace mcsplicer
