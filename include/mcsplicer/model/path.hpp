#pragma once

#include "mcsplicer/model/chain/observations.hpp"

namespace mcsplicer {

// A kind of molecule: one component of the mixture.
struct Path {
    std::vector<SegmentId> route;
    // Bases missing from its last segment, where coverage shows it to end before the annotation.
    float cut = 0;
    std::uint32_t transcript = no_id;  // the annotated one that it is, or is a shortening of
    double prior = 0;                  // the chance that it is expressed

    // For one molecule: the rate of each entry, and the fragments to expect in each bin and in all.
    Column rates;
    Column bin_exposure;
    double exposure = 0;
    Column holds;  // 1 for each pattern that lies on the route
};

// Calls `visit` with each of a path's edges, and the fragments to expect on it from one molecule:
// fewer near the molecule's ends.
template <typename Visit>
void for_each_edge(const Path& path, const Observations& data, Visit visit) {
    const auto places = static_cast<float>(data.profile.junction_places());
    const float reach = places / 4;
    const float length = static_cast<float>(data.graph.length(path.route)) - path.cut;
    float at = 0;
    for (std::size_t i = 1; i < path.route.size(); ++i) {
        const EdgeId edge = data.graph.edge(path.route[i - 1], path.route[i]);
        if (data.profile.long_reads) {
            visit(edge, places);
            continue;
        }
        at += static_cast<float>(data.graph.segments()[path.route[i - 1]].span.length());
        const float before = at > reach ? data.profile.density(at - reach, length) : 0;
        const float after = at + reach < length ? data.profile.density(at + reach, length) : 0;
        visit(edge, places * (before + after) / 2);
    }
}

// Fills in a path's rates and exposures.
class PathWeigher {
public:
    explicit PathWeigher(const Observations& data);

    void weigh(Path& path);

    // Of the path last weighed.
    [[nodiscard]] float offset(SegmentId segment) const { return offset_[segment]; }
    [[nodiscard]] float length() const { return length_; }

private:
    [[nodiscard]] bool holds(Route signature) const;

    const Observations& data_;
    std::vector<std::uint32_t> rank_;  // of each segment in the route, or no_id
    std::vector<float> offset_;
    float length_ = 0;
};

}  // namespace mcsplicer
