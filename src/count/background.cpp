#include "mcsplicer/count/background.hpp"

#include <cmath>

namespace mcsplicer {
namespace {

struct Window {
    double fragments = 0;
    double bases = 0;
};

// An upper bound on the typical density that a few busy windows cannot move.
double median_density(std::vector<Window>& windows) {
    const auto density = [](const Window& w) { return (w.fragments + 1) / w.bases; };
    const auto middle = windows.begin() + (std::ssize(windows) - 1) / 2;
    std::ranges::nth_element(windows, middle, {}, density);
    return density(*middle);
}

}  // namespace

Background::Background(const LocusSegments& segments)
    : segments_(&segments), first_window_(segments.size() + 1) {
    for (std::uint32_t segment = 0; segment < segments.size(); ++segment) {
        const auto bases = segments.is_intronic(segment)
                               ? static_cast<std::size_t>(segments.span(segment).length())
                               : 0;
        first_window_[segment + 1] =
            first_window_[segment] + (bases + window_width - 1) / window_width;
    }
    windows_.resize(first_window_.back());
}

double Background::density(Interval gene, Strand strand) const {
    std::vector<Window> windows;
    double bases = 0;
    const std::uint32_t last = segments_->at(gene.end - 1);
    for (std::uint32_t segment = segments_->at(gene.start); segment <= last; ++segment) {
        auto left = static_cast<double>(segments_->span(segment).length());
        for (std::size_t w = first_window_[segment]; w < first_window_[segment + 1]; ++w) {
            Window window{0, std::min<double>(left, window_width)};
            for (const Strand read : {Strand::plus, Strand::minus, Strand::unknown}) {
                if (strands_fit(read, strand)) {
                    window.fragments += windows_[w][static_cast<std::size_t>(read)] / 2;
                }
            }
            windows.push_back(window);
            bases += window.bases;
            left -= window.bases;
        }
    }
    if (windows.empty()) return 0;

    double density = median_density(windows);
    for (int round = 0; round < 3; ++round) {
        double fragments = 0;
        for (const Window& window : windows) {
            const double expected = density * window.bases;
            fragments += std::min(window.fragments, 1 + 2 * expected + 2 * std::sqrt(expected));
        }
        density = fragments / bases;
    }
    return static_cast<float>(density);
}

}  // namespace mcsplicer
