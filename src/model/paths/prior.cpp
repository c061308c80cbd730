#include "mcsplicer/model/paths/prior.hpp"

#include <cmath>

#include "mcsplicer/model/paths/constants.hpp"

namespace mcsplicer {
namespace {

double log_odds(double chance) {
    return std::log(chance / (1 - chance));
}

// An end that is off by a few dozen bases is the annotated one.
double shift_cost(Position shift) {
    const double x = static_cast<double>(shift * shift) / (60.0 * 60.0);
    return tuned::moved_end_cost * x / (1 + x);
}

// Few molecules are short, and a short path gives so few fragments that it could hide many of them.
double shortness_cost(Position length) {
    if (static_cast<double>(length) >= tuned::usual_length) return 0;
    const double shortfall = std::log(tuned::usual_length / static_cast<double>(length));
    return tuned::length_cost * shortfall * shortfall;
}

}  // namespace

PathPrior::PathPrior(const GeneData& data, std::span<const CohortPath> cohort_paths)
    : data_(data), graph_(data.graph) {
    for (const CohortPath& known : cohort_paths) {
        if (const std::optional<Path> path = path_of(graph_, known.exons))
            cohort_[*path] = log_odds(std::clamp(known.confidence, 0.01, 0.97));
    }
    if (!cohort_.empty()) beyond_cohort_ = -tuned::beyond_cohort_cost;
    new_ =
        std::log(graph_.transcripts().empty() ? 2 : data.bias.missing_paths / 2) + beyond_cohort_;
    weigh_transcripts();
    weigh_edges();
    mark_outer_exons();
}

// Annotations hold many fragments of transcripts, which are seldom molecules.
void PathPrior::weigh_transcripts() {
    const Ragged<SegmentId>& transcripts = graph_.transcripts();
    std::vector<Path> paths;
    for (std::size_t t = 0; t < transcripts.size(); ++t)
        paths.push_back(whole_path(graph_, transcripts[t]));
    std::sort(paths.begin(), paths.end());
    paths.erase(std::unique(paths.begin(), paths.end()), paths.end());
    std::vector<double> weights;
    double total = 0;
    for (const Path& path : paths) {
        weights.push_back(
            std::pow(static_cast<double>(graph_.length(path.route)), tuned::length_preference));
        total += weights.back();
    }
    const auto count = static_cast<double>(paths.size());
    const double expressed = count * data_.bias.transcript_prior(count);
    for (std::size_t t = 0; t < paths.size(); ++t) {
        const std::uint64_t chain = chain_key(graph_, paths[t].route);
        const double shortness = shortness_cost(graph_.length(paths[t].route));
        const double chance = std::min(0.9, expressed * weights[t] / total);
        annotated_.push_back(
            {std::move(paths[t]), chain, log_odds(chance) + beyond_cohort_, shortness});
    }
}

// At each choice, half by the annotated transcripts and half by the reads.
void PathPrior::weigh_edges() {
    std::vector<double> annotated(graph_.edges().size());
    for (const Known& known : annotated_) {
        const Route route = known.path.route;
        for (std::size_t i = 1; i < route.size(); ++i)
            ++annotated[graph_.edge(route[i - 1], route[i])];
    }
    edges_.assign(graph_.edges().size(), -tuned::intronic_cost);
    for (SegmentId s = 0; s < graph_.segments().size(); ++s) {
        double transcripts = 1e-9;
        double fragments = 0;
        int choices = 0;
        for (const Edge& edge : graph_.edges_from(s)) {
            if (!edge.exonic) continue;
            transcripts += annotated[graph_.id_of(edge)] + 0.2;
            fragments += data_.edge_fragments[graph_.id_of(edge)] + 0.5;
            ++choices;
        }
        for (const Edge& edge : graph_.edges_from(s)) {
            if (!edge.exonic) continue;
            const EdgeId id = graph_.id_of(edge);
            edges_[id] =
                choices == 1
                    ? 0
                    : std::log(std::lerp((annotated[id] + 0.2) / transcripts,
                                         (data_.edge_fragments[id] + 0.5) / fragments, 0.5));
        }
    }
}

// Also where no junction leads in, or out, and in the intron or flank beyond such an exon.
void PathPrior::mark_outer_exons() {
    const std::vector<Segment>& segments = graph_.segments();
    const auto size = static_cast<SegmentId>(segments.size());
    in_first_exon_.assign(size, 0);
    in_last_exon_.assign(size, 0);
    std::vector<char> entered(size);
    std::vector<char> left(size);
    for (const Edge& edge : graph_.edges()) {
        if (edge.exonic) entered[edge.to] = left[edge.from] = 1;
    }
    for (const Known& known : annotated_) {
        const Route route = known.path.route;
        for (const SegmentId s : route.first(first_exon_size(graph_, route))) in_first_exon_[s] = 1;
        for (const SegmentId s : route.last(last_exon_size(graph_, route))) in_last_exon_[s] = 1;
    }
    for (SegmentId s = 0; s < size; ++s) {
        if (!segments[s].exonic) continue;
        if (entered[s] == 0) in_first_exon_[s] = 1;
        if (left[s] == 0) in_last_exon_[s] = 1;
        if (entered[s] == 0 && s > 0 && !segments[s - 1].exonic) {
            in_first_exon_[s - 1] = 1;
            edges_[graph_.edge(s - 1, s)] = 0;
        }
        if (left[s] == 0 && s + 1 < size && !segments[s + 1].exonic) {
            in_last_exon_[s + 1] = 1;
            edges_[graph_.edge(s, s + 1)] = 0;
        }
    }
}

std::vector<Path> PathPrior::known_paths() const {
    std::vector<Path> paths;
    paths.reserve(annotated_.size() + cohort_.size());
    for (const Known& known : annotated_) paths.push_back(known.path);
    for (const auto& [path, odds] : cohort_) paths.push_back(path);
    return paths;
}

double PathPrior::of_start(SegmentId segment, Position start) const {
    const Segment& first = graph_.segments()[segment];
    if (first.starts && start == first.span.start) return -tuned::known_end_cost;
    return in_first_exon_[segment] != 0 ? -tuned::moved_end_cost : -tuned::new_start_cost;
}

double PathPrior::of_end(SegmentId segment, Position end) const {
    const Segment& last = graph_.segments()[segment];
    if (last.ends && end == last.span.end) return -tuned::known_end_cost;
    return in_last_exon_[segment] != 0 ? -tuned::moved_end_cost : -tuned::new_end_cost;
}

PathPrior::Terms PathPrior::as_annotated(const Path& path, double shortness) const {
    Terms best{-HUGE_VAL};
    const std::uint64_t chain = chain_key(graph_, path.route);
    for (const Known& known : annotated_) {
        if (known.chain != chain || known.path.start >= path.end || path.start >= known.path.end)
            continue;
        const double shorter = std::max(0.0, shortness - known.shortness);
        const std::array costs = {shift_cost(path.start - known.path.start),
                                  shift_cost(path.end - known.path.end)};
        const double odds = known.log_odds - shorter - costs[0] - costs[1];
        if (odds > best.log_odds) best = {odds, costs, true};
    }
    return best;
}

PathPrior::Terms PathPrior::terms_of(const Path& path) const {
    const double shortness = shortness_cost(length_of(graph_, path));
    const Terms known = as_annotated(path, shortness);
    if (const auto found = cohort_.find(path); found != cohort_.end())
        return {found->second, {}, known.annotated};
    const double start = of_start(path.route.front(), path.start);
    const double end = of_end(path.route.back(), path.end);
    Terms as_new{new_ - shortness + start + end,
                 {-start - tuned::known_end_cost, -end - tuned::known_end_cost},
                 known.annotated};
    for (std::size_t i = 1; i < path.route.size(); ++i)
        as_new.log_odds += edges_[graph_.edge(path.route[i - 1], path.route[i])];
    return std::ranges::max(as_new, known, {}, &Terms::log_odds);
}

}  // namespace mcsplicer
