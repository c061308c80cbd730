#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace mcsplicer {

// Numbered items in groups, each led by its lowest.
class DisjointSets {
public:
    explicit DisjointSets(std::size_t size) : leaders_(size) {
        std::iota(leaders_.begin(), leaders_.end(), 0);
    }

    std::size_t leader(std::size_t item) {
        while (leaders_[item] != item) item = leaders_[item] = leaders_[leaders_[item]];
        return item;
    }
    void join(std::size_t one, std::size_t other) {
        const auto [low, high] = std::minmax({leader(one), leader(other)});
        leaders_[high] = low;
    }

private:
    std::vector<std::size_t> leaders_;
};

}  // namespace mcsplicer
