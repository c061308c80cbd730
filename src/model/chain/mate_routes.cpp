#include "mcsplicer/model/chain/mate_routes.hpp"

#include <tuple>

namespace mcsplicer {
namespace {

constexpr std::size_t most_routes = 48;

}  // namespace

bool merge_mates(std::vector<SegmentId>& route, Route second) {
    const auto [ours, theirs] = std::mismatch(std::ranges::lower_bound(route, second.front()),
                                              route.end(), second.begin(), second.end());
    if (ours != route.end() && theirs != second.end()) return false;
    route.insert(route.end(), theirs, second.end());
    return true;
}

MateRouteFinder::MateRouteFinder(const SpliceGraph& graph, const std::vector<double>& support,
                                 Position longest_gap)
    : graph_(graph),
      longest_gap_(longest_gap),
      by_support_(graph.edges()),
      least_gap_(graph.segments().size()) {
    std::ranges::sort(by_support_, {}, [&](const Edge& edge) {
        return std::tuple(edge.from, -support[graph.edge(edge.from, edge.to)], edge.to);
    });
}

const Ragged<SegmentId>& MateRouteFinder::find(Route first, Route second) {
    found_.clear();
    route_.assign(first.begin(), first.end());
    if (second.empty() || second.front() <= first.back()) {
        if (second.empty() || merge_mates(route_, second)) found_.add_row(route_);
        return found_;
    }
    second_ = second;
    least_gap_[second.front()] = 0;
    for (SegmentId s = second.front(); s-- > first.back();) {
        least_gap_[s] = longest_gap_ + 1;
        for (const Edge& edge : graph_.edges_from(s)) {
            if (edge.to > second.front()) break;
            least_gap_[s] = std::min(least_gap_[s], bases(edge.to) + least_gap_[edge.to]);
        }
    }
    extend(longest_gap_);
    return found_;
}

Position MateRouteFinder::bases(SegmentId segment) const {
    return segment == second_.front() ? 0 : graph_.segments()[segment].span.length();
}

// Every edge that is followed leads to a route, so the work is bounded by what is kept.
// NOLINTNEXTLINE(misc-no-recursion): no deeper than the gap is long
void MateRouteFinder::extend(Position room) {
    if (route_.back() == second_.front()) {
        for (const SegmentId segment : route_) found_.push(segment);
        found_.add_row(second_.subspan(1));
        return;
    }
    for (const Edge& place : graph_.edges_from(route_.back())) {
        if (found_.size() == most_routes) return;
        const SegmentId to = by_support_[graph_.id_of(place)].to;
        if (to > second_.front() || bases(to) + least_gap_[to] > room) continue;
        route_.push_back(to);
        extend(room - bases(to));
        route_.pop_back();
    }
}

}  // namespace mcsplicer
