#include "mcsplicer/study/time_left.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace mcsplicer {
namespace {

// Before this much of the work, the time so far says little.
constexpr double least_share_to_forecast = 0.02;

std::string duration_words(double seconds) {
    if (seconds < 90) return fmt::format("{:.0f} s", std::max(seconds, 1.0));
    if (seconds < 90 * 60) return fmt::format("{:.0f} min", seconds / 60);
    return fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

TimeLeft::TimeLeft(std::vector<double> costs, Clock::time_point start)
    : costs_(std::move(costs)), start_(start) {}

void TimeLeft::skip_to(std::size_t pass) {
    pass_ = pass;
    label_.clear();
    share_ = 0;
}

log::Bar TimeLeft::whole(const log::Bar& of_pass, Clock::time_point now) {
    if (!label_.empty() && label_ != of_pass.label) skip_to(pass_ + 1);
    label_ = of_pass.label;
    share_ = std::clamp(of_pass.share, share_, 1.0);
    if (pass_ >= costs_.size()) return {label_, -1};
    const auto current = costs_.begin() + static_cast<std::ptrdiff_t>(pass_);
    const double done = std::accumulate(costs_.begin(), current, share_ * *current) /
                        std::accumulate(costs_.begin(), costs_.end(), 1e-9);
    if (done < least_share_to_forecast) return {label_, done};
    const double seconds = std::chrono::duration<double>(now - start_).count();
    return {fmt::format("about {} left; {}", duration_words(seconds * (1 - done) / done), label_),
            done};
}

}  // namespace mcsplicer
