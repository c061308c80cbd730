#pragma once

#include <optional>

#include "mcsplicer/annotation/annotation.hpp"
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

// `annotation` spares reading that of the options again.
void run_quant(const QuantOptions& options, std::optional<Annotation> annotation = {});

}  // namespace mcsplicer
