#pragma once

#include <string>

namespace mcsplicer {

struct SamplesOptions {
    std::string sheet;
    std::string sample_column = "sample";
    bool as_typed = false;
};

// A row for each lane of each sample, on standard output.
void run_samples(const SamplesOptions& options);

}  // namespace mcsplicer
