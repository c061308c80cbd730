#pragma once

#include "mcsplicer/study/answer.hpp"

namespace mcsplicer {

// What neither the tables nor the summaries tell. Each may be empty.
struct MethodsExtras {
    std::string annotation;
    std::string genome;
    bool assembled = false;
    std::vector<std::string> settings;  // options that were typed, as "--min-mapq 10"
};

// A paragraph for a paper, and its references, as Markdown. It names files without their folders.
std::string methods_text(const DiffAnswer& answer, const TestOptions& test,
                         const MethodsExtras& extras);

}  // namespace mcsplicer
