#pragma once

#include "mcsplicer/pipeline/input_options.hpp"

namespace mcsplicer {

struct DiscoverOptions {
    InputOptions input;
    std::string output = "-";
};

void run_discover(const DiscoverOptions& options);

}  // namespace mcsplicer
