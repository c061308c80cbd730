#pragma once

#include <set>
#include <string>
#include <vector>

#include "mcsplicer/discovery/discovery.hpp"
#include "mcsplicer/reads/read_options.hpp"

namespace mcsplicer {

class RecordCache;

// What every command that reads alignments takes.
struct InputOptions {
    std::string annotation;
    std::string genome;  // optional
    std::vector<std::string> reads;
    std::vector<std::string> sample_names;  // none, or one for each of `reads`
    ReadOptions reading;
    DiscoveryOptions discovery;
    std::set<std::string> given;  // the options of those two that were typed, as `--min-mapq`
    std::vector<std::string> genes;
    std::vector<std::string> regions;
    int threads = 1;
    bool names_may_collide = false;  // for a command whose results name no sample
    RecordCache* cache = nullptr;    // which must outlive the run

    [[nodiscard]] std::vector<std::string> paths() const {
        std::vector<std::string> all = reads;
        for (const std::string& path : {annotation, genome}) {
            if (!path.empty()) all.push_back(path);
        }
        return all;
    }
};

}  // namespace mcsplicer
