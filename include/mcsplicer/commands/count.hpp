#pragma once

#include "mcsplicer/pipeline/input_options.hpp"

namespace mcsplicer {

struct CountOptions {
    InputOptions input;
    std::string output = "-";
};

void run_count(const CountOptions& options);

}  // namespace mcsplicer
