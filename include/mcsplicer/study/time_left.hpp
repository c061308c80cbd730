#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "mcsplicer/core/log.hpp"

namespace mcsplicer {

// Makes the bars of a run's passes into one bar for the whole run, with the time left.
class TimeLeft {
public:
    using Clock = std::chrono::steady_clock;

    // `costs` are of each pass that will show a bar, in order and in any unit.
    TimeLeft(std::vector<double> costs, Clock::time_point start);

    // The next bar is that pass's. Otherwise a pass begins with each new label.
    void skip_to(std::size_t pass);
    log::Bar whole(const log::Bar& of_pass, Clock::time_point now);

private:
    std::vector<double> costs_;
    Clock::time_point start_;
    std::size_t pass_ = 0;
    std::string label_;
    double share_ = 0;  // of the pass
};

}  // namespace mcsplicer
