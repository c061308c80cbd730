#include "mcsplicer/pipeline/progress_bar.hpp"

#include "mcsplicer/core/log.hpp"

namespace mcsplicer {

ProgressBar::~ProgressBar() {
    log::clear_progress();
}

void ProgressBar::show(const AlignmentFile& file) {
    const auto now = std::chrono::steady_clock::now();
    if (now - shown_ < std::chrono::milliseconds(200)) return;
    shown_ = now;
    log::progress(label_, file.progress());
}

}  // namespace mcsplicer
