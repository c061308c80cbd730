#include <numeric>

#include "mcsplicer/model/paths/constants.hpp"
#include "mcsplicer/model/paths/proposals.hpp"
#include "mcsplicer/model/paths/rates.hpp"

namespace mcsplicer {
namespace {

constexpr std::size_t most_short_leads = 4;
constexpr std::size_t most_long_leads = 10;
// A long read's end this near an annotated one is taken for it.
constexpr Position snap_to_end = 40;

// A pattern that a path of its own would explain better.
struct Lead {
    const GeneData::Pattern* pattern = nullptr;
    double gain = 0;
    Position start = 0;
    Position end = 0;
};

// The middle of the stretch, as wide as the slack, that has the most weight.
float densest(std::vector<std::pair<float, float>>& places) {
    std::ranges::sort(places);
    double best = -1;
    double middle = 0;
    double weight = 0;
    double moment = 0;
    for (std::size_t first = 0, last = 0; last < places.size(); ++last) {
        weight += places[last].second;
        moment += places[last].second * places[last].first;
        for (; places[last].first - places[first].first > long_read_slack; ++first) {
            weight -= places[first].second;
            moment -= places[first].second * places[first].first;
        }
        if (weight > best) {
            best = weight;
            middle = weight > 1e-6 ? moment / weight : places[last].first;
        }
    }
    return static_cast<float>(middle);
}

class FragmentProposer {
public:
    FragmentProposer(const CurrentFit& fit, std::vector<Proposal>& proposals)
        : fit_(fit), data_(fit.data), graph_(data_.graph), proposals_(proposals) {}

    void propose() {
        std::vector<Lead> leads;
        const bool long_reads = data_.bias.long_reads;
        for (const GeneData::Pattern& pattern : data_.patterns) {
            const Lead lead = long_reads ? long_lead(pattern) : short_lead(pattern);
            if (lead.gain > -fit_.prior.of_being_new() + 1 || (long_reads && fit_.members.empty()))
                leads.push_back(lead);
        }
        if (leads.empty()) return;
        std::ranges::stable_sort(leads, std::greater{}, &Lead::gain);
        leads.resize(std::min(leads.size(), long_reads ? most_long_leads : most_short_leads));
        rank_guides();
        for (const Lead& lead : leads) long_reads ? follow_long(lead) : follow_short(lead);
    }

private:
    // The members by amount, then the other candidates by their odds.
    void rank_guides() {
        std::vector<double> rank;
        for (const Candidate& candidate : fit_.candidates) rank.push_back(candidate.log_odds - 100);
        for (const Member& member : fit_.members) rank[member.candidate] = member.amount;
        guides_.resize(rank.size());
        std::iota(guides_.begin(), guides_.end(), 0);
        std::ranges::stable_sort(guides_, std::greater{}, [&](std::size_t c) { return rank[c]; });
    }

    // The first few that have the segment.
    [[nodiscard]] std::vector<const Path*> guides_through(SegmentId segment,
                                                          std::size_t most) const {
        std::vector<const Path*> paths;
        for (std::size_t i = 0; i < guides_.size() && paths.size() < most; ++i) {
            const Path& path = fit_.candidates[guides_[i]].path;
            if (std::ranges::binary_search(path.route, segment)) paths.push_back(&path);
        }
        return paths;
    }

    [[nodiscard]] Lead short_lead(const GeneData::Pattern& pattern) const {
        double unexplained = 0;
        for (std::uint32_t e = pattern.begin; e < pattern.end; ++e) {
            if (fit_.rates[e] < 1.5F * data_.base[e]) unexplained += data_.weights[e];
        }
        if (unexplained < 1 ||
            (data_.is_unspliced(pattern.first) && data_.is_unspliced(pattern.second)))
            return {};
        const double amount = unexplained / data_.bias.junction_places() / data_.unit;
        return {&pattern, unexplained * (std::log1p(amount / data_.base[pattern.begin]) - 1)};
    }

    void follow_short(const Lead& lead) {
        const GeneData::Pattern& pattern = *lead.pattern;
        const std::vector<const Path*> heads = guides_through(pattern.first.front(), 2);
        const std::vector<const Path*> tails = guides_through(pattern.last_segment, 2);
        if (heads.empty() || tails.empty()) return;
        std::vector<SegmentId> route;
        std::ranges::set_union(pattern.first, pattern.second, std::back_inserter(route));
        if (!pattern.second.empty() && pattern.first.back() < pattern.second.front() &&
            graph_.edge(pattern.first.back(), pattern.second.front()) == no_id) {
            // What lies between the mates is the first guide's that has both.
            for (const Path* guide : guides_through(pattern.first.back(), 4)) {
                if (!std::ranges::binary_search(guide->route, pattern.second.front())) continue;
                route.insert(std::ranges::upper_bound(route, pattern.first.back()),
                             std::ranges::upper_bound(guide->route, pattern.first.back()),
                             std::ranges::lower_bound(guide->route, pattern.second.front()));
                break;
            }
        }
        for (std::size_t i = 1; i < route.size(); ++i) {
            if (graph_.edge(route[i - 1], route[i]) == no_id) return;
        }
        const Path seen = whole_path(graph_, route);
        for (std::size_t i = 0; i < std::max(heads.size(), tails.size()); ++i) {
            offer(crossed(crossed(*heads[i % heads.size()], seen, route.front()),
                          *tails[i % tails.size()], route.back()),
                  lead.gain);
        }
    }

    // With the ends at which its worst explained reads gather.
    [[nodiscard]] Lead long_lead(const GeneData::Pattern& pattern) {
        double reads = 0;
        for (std::uint32_t e = pattern.begin; e < pattern.end; ++e)
            reads += data_.entries[e].fragments;
        const auto rate_at = [&](float off_start, float off_end) {
            return long_read_rate(data_.bias, long_read_trim + off_start, long_read_trim + off_end);
        };
        const double peak = rate_at(0, 0) / data_.unit;
        const auto want = [&](std::uint32_t e) {
            return static_cast<float>(data_.weights[e] * std::log1p(peak / fit_.rates[e]));
        };
        places_.clear();
        for (std::uint32_t e = pattern.begin; e < pattern.end; ++e)
            places_.emplace_back(data_.entries[e].end, want(e));
        const float end = densest(places_);
        places_.clear();
        for (std::uint32_t e = pattern.begin; e < pattern.end; ++e) {
            if (std::abs(data_.entries[e].end - end) <= 2 * long_read_slack)
                places_.emplace_back(data_.entries[e].start, want(e));
        }
        const float start = densest(places_);
        double gain = 0;
        for (const double part : {1.0, 0.3}) {
            double sum = 0;
            for (std::uint32_t e = pattern.begin; e < pattern.end; ++e) {
                const GeneData::Entry& entry = data_.entries[e];
                sum += data_.weights[e] *
                       (std::log1p(part * reads / data_.unit *
                                   rate_at(entry.start - start, end - entry.end) / fit_.rates[e]) -
                        part);
            }
            gain = std::max(gain, sum);
        }
        const std::vector<Segment>& segments = graph_.segments();
        return {&pattern, gain,
                segments[pattern.first.front()].span.start + static_cast<Position>(start) -
                    long_read_trim,
                segments[pattern.last_segment].span.start + static_cast<Position>(end) +
                    long_read_trim};
    }

    void follow_long(const Lead& lead) {
        const Route route = lead.pattern->first;
        Path seen = whole_path(graph_, route);
        const Segment& first = graph_.segments()[route.front()];
        const Segment& last = graph_.segments()[route.back()];
        if (!first.starts || lead.start > seen.start + snap_to_end)
            seen.start = std::clamp(lead.start, seen.start, first.span.end - 1);
        if (!last.ends || lead.end < seen.end - snap_to_end)
            seen.end = std::max(std::min(lead.end, seen.end - 1), last.span.start + 1);
        offer(seen, lead.gain);
        // It may be broken at either end.
        const std::vector<const Path*> tails = guides_through(route.back(), 1);
        for (const Path* tail : tails) offer(crossed(seen, *tail, route.back()), lead.gain);
        for (const Path* head : guides_through(route.front(), 3)) {
            const Path longer = crossed(*head, seen, route.front());
            offer(longer, lead.gain);
            for (const Path* tail : tails) offer(crossed(longer, *tail, route.back()), lead.gain);
        }
    }

    void offer(Path path, double gain) {
        if (path.start >= path.end) return;
        gain += fit_.prior.of(path);
        if (gain > -tuned::proposal_margin - 3 || fit_.members.empty())
            proposals_.push_back({std::move(path), gain});
    }

    const CurrentFit& fit_;
    const GeneData& data_;
    const SpliceGraph& graph_;
    std::vector<Proposal>& proposals_;
    std::vector<std::size_t> guides_;
    std::vector<std::pair<float, float>> places_;
};

}  // namespace

void propose_by_fragments(const CurrentFit& fit, std::vector<Proposal>& proposals) {
    FragmentProposer(fit, proposals).propose();
}

}  // namespace mcsplicer
