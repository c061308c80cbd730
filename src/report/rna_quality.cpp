#include "mcsplicer/report/rna_quality.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace mcsplicer {
namespace {

// Two groups differ if their geometric means lie this many standard errors apart, and by a factor
// that is large for the figure. Smaller values would warn of what the model allows for well.
constexpr double least_standard_errors = 2;
constexpr double least_coverage_factor = 1.5;
constexpr double least_unspliced_factor = 2;
// Below this, no figure matters, and their ratios are noise.
constexpr double negligible_figure = 0.005;

struct GroupFigure {
    std::string name;
    double samples = 0;
    double mean_log = 0;
};

// The lowest group and the highest, if they differ.
std::optional<std::pair<GroupFigure, GroupFigure>> groups_apart(
    const std::map<std::string, std::vector<const SampleQuality*>>& groups,
    std::optional<double> SampleQuality::*figure, double least_factor) {
    std::vector<GroupFigure> known;
    double squares = 0;
    double spare_samples = 0;
    for (const auto& [name, samples] : groups) {
        GroupFigure group{name};
        for (const SampleQuality* sample : samples) {
            if (!(sample->*figure)) continue;
            const double value = std::log(std::max(*(sample->*figure), negligible_figure));
            const double step = value - group.mean_log;
            group.mean_log += step / ++group.samples;
            squares += step * (value - group.mean_log);
        }
        if (group.samples == 0) continue;
        spare_samples += group.samples - 1;
        known.push_back(group);
    }
    if (known.size() < 2) return std::nullopt;
    const auto [low, high] = std::ranges::minmax(known, {}, &GroupFigure::mean_log);
    const double error =
        std::sqrt(squares / std::max(spare_samples, 1.0) * (1 / low.samples + 1 / high.samples));
    const double gap = high.mean_log - low.mean_log;
    if (gap < std::max(std::log(least_factor), least_standard_errors * error)) return std::nullopt;
    return std::pair(low, high);
}

}  // namespace

std::vector<std::string> unlike_rna(
    const std::map<std::string, std::vector<const SampleQuality*>>& groups) {
    std::vector<std::string> warnings;
    const auto figures = [](const std::pair<GroupFigure, GroupFigure>& apart) {
        const auto& [low, high] = apart;
        return fmt::format("{:.1f}% in {} and {:.1f}% in {}", 100 * std::exp(low.mean_log),
                           low.name, 100 * std::exp(high.mean_log), high.name);
    };
    if (const auto apart =
            groups_apart(groups, &SampleQuality::far_coverage, least_coverage_factor))
        warnings.push_back(fmt::format(
            "the groups differ in RNA quality: the depth 2,500 bases from the 3' end, over that at "
            "500, is {}; treat changes of first and last exons and of isoforms with care",
            figures(*apart)));
    if (const auto apart = groups_apart(groups, &SampleQuality::unspliced, least_unspliced_factor))
        warnings.push_back(fmt::format(
            "the groups differ in unspliced RNA: a typical intron's depth, over its gene's, is {}; "
            "treat retained introns with care",
            figures(*apart)));
    return warnings;
}

}  // namespace mcsplicer
