#include "mcsplicer/pipeline/counting_settings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace mcsplicer {

CountingSettings filter_settings(const ReadOptions& options) {
    return {{"--multimappers", options.fractional_multimappers ? "fraction" : "drop"},
            {"--min-mapq", std::to_string(options.min_mapq)},
            {"--drop-duplicates", options.drop_duplicates ? "on" : "off"}};
}

CountingSettings lane_settings(const ReadOptions& options, Strandedness strandedness) {
    CountingSettings settings = filter_settings(options);
    settings.push_back({"--strandedness", std::string(name_of(strandedness))});
    return settings;
}

CountingSettings threshold_settings(const DiscoveryOptions& options) {
    return {{"--new-min-fragments", fmt::format("{}", options.min_fragments)},
            {"--new-min-overhang", fmt::format("{}", options.min_overhang)},
            {"--new-min-share", fmt::format("{}", options.min_share)},
            {"--new-min-retention", fmt::format("{}", options.min_retention)}};
}

std::optional<std::string> first_difference(const CountingSettings& one,
                                            const CountingSettings& other) {
    const auto [a, b] = std::ranges::mismatch(one, other);
    if (a == one.end() || b == other.end()) return std::nullopt;
    return fmt::format("{} ({} and {})", a->option, a->value, b->value);
}

}  // namespace mcsplicer
