#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mcsplicer/discovery/discovery.hpp"
#include "mcsplicer/reads/read_options.hpp"

namespace mcsplicer {

// An option that shapes a sample's counts, with its value as it would be typed.
struct CountingSetting {
    std::string option;
    std::string value;

    friend bool operator==(const CountingSetting&, const CountingSetting&) = default;
};

using CountingSettings = std::vector<CountingSetting>;

// Those that choose the reads, and so should be alike in all samples.
CountingSettings filter_settings(const ReadOptions& options);
// With the strandedness in use, which should be alike in all lanes.
CountingSettings lane_settings(const ReadOptions& options, Strandedness strandedness);
CountingSettings threshold_settings(const DiscoveryOptions& options);

// Of two lists of one sort, as in "--min-mapq (30 and 0)".
std::optional<std::string> first_difference(const CountingSettings& one,
                                            const CountingSettings& other);

}  // namespace mcsplicer
