#pragma once

#include <chrono>
#include <string>

#include "mcsplicer/io/alignment_file.hpp"

namespace mcsplicer {

// Redraws the progress bar a few times a second, and removes it at the end.
class ProgressBar {
public:
    explicit ProgressBar(std::string label) : label_(std::move(label)) {}
    ~ProgressBar();
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;

    void show(const AlignmentFile& file);

private:
    std::string label_;
    std::chrono::steady_clock::time_point shown_;
};

}  // namespace mcsplicer
