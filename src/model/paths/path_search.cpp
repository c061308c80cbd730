#include "mcsplicer/model/paths/path_search.hpp"

#include "mcsplicer/model/paths/constants.hpp"
#include "mcsplicer/model/paths/proposals.hpp"
#include "mcsplicer/model/paths/rates.hpp"
#include "mcsplicer/model/paths/set_fitter.hpp"

namespace mcsplicer {
namespace {

// These only bound the time and memory of a very complex gene.
constexpr std::size_t most_known_paths = 250;
constexpr std::size_t most_candidates = 500;
constexpr int most_rounds = 12;
constexpr int most_climbing_fits = 600;
constexpr int most_exploring_fits = 100;
constexpr std::size_t new_candidates_per_round = 12;
// A known path is not tried if no fragment shows one of its junctions, where about this many would.
constexpr double fragments_to_rule_out = 167;

class PathSearch {
public:
    PathSearch(const GeneData& data, std::span<const CohortPath> cohort_paths, Breadth breadth)
        : data_(data),
          breadth_(breadth),
          prior_(data, cohort_paths),
          rates_(data),
          fitter_(data, data.weights, result_.candidates) {}

    PathPosterior run() {
        add_known_paths();
        if (result_.candidates.empty()) add_proposals({}, data_.base);
        if (!start()) return std::move(result_);
        if (breadth_ != Breadth::one_path) search();
        weigh_sets();
        return std::move(result_);
    }

private:
    void search() {
        climb();
        bool explored = false;
        for (int round = 0; round < most_rounds; ++round) {
            const double before = best().log_posterior;
            widen();
            climb();
            if (best().log_posterior > before + 1) continue;
            explore();
            explored = true;
            if (best().log_posterior <= before + 2) break;
            explored = false;
        }
        if (!explored) explore();
    }

    [[nodiscard]] const PathSet& best() const { return result_.sets[best_].set; }
    [[nodiscard]] double floor() const {
        return result_.sets.empty() ? -HUGE_VAL : best().log_posterior - tuned::window;
    }

    [[nodiscard]] double guess_floor() const { return best().log_posterior - tuned::guess_window; }

    std::uint32_t candidate_for(Path path) {
        const std::uint64_t chain = chain_key(data_.graph, path.route);
        const auto is_alike = [&](const Candidate& other) {
            return other.chain == chain &&
                   std::abs(other.path.start - path.start) < least_end_shift &&
                   std::abs(other.path.end - path.end) < least_end_shift;
        };
        const auto index = static_cast<std::size_t>(
            std::ranges::find_if(result_.candidates, is_alike) - result_.candidates.begin());
        if (index == result_.candidates.size()) add_candidate(std::move(path));
        return static_cast<std::uint32_t>(index);
    }

    void add_candidate(Path path) {
        Candidate& candidate = result_.candidates.emplace_back(Candidate{std::move(path)});
        candidate.chain = chain_key(data_.graph, candidate.path.route);
        rates_.follow(candidate.path);
        candidate.fragments = rates_.fill(candidate.rates, candidate.by_piece);
        const PathPrior::Terms terms = prior_.terms_of(candidate.path);
        candidate.log_odds = terms.log_odds;
        candidate.end_costs = terms.end_costs;
        candidate.annotated = terms.annotated;
        candidate.scale = std::pow(std::min(1.0, rates_.length() / 1000.0), tuned::short_scarcity);
        promising_.push_back(1);
    }

    // Without those that the junction counts alone rule out.
    void add_known_paths() {
        const SpliceGraph& graph = data_.graph;
        std::vector<double> leaving(graph.segments().size());
        std::vector<double> entering(graph.segments().size());
        for (const Edge& edge : graph.edges()) {
            leaving[edge.from] += data_.edge_fragments[graph.id_of(edge)];
            entering[edge.to] += data_.edge_fragments[graph.id_of(edge)];
        }
        std::vector<std::pair<double, Path>> ranked;
        for (Path& path : prior_.known_paths()) {
            double most_share = 1;
            bool unseen = false;
            for (std::size_t i = 1; i < path.route.size(); ++i) {
                if (!graph.splices(path.route[i - 1], path.route[i])) continue;
                const double own =
                    data_.edge_fragments[graph.edge(path.route[i - 1], path.route[i])];
                const double share =
                    (own + 1) / (std::max(leaving[path.route[i - 1]], entering[path.route[i]]) + 1);
                most_share = std::min(most_share, share);
                unseen = unseen || (own == 0 && share * fragments_to_rule_out < 1);
            }
            if (!unseen) ranked.emplace_back(-most_share, std::move(path));
        }
        std::sort(ranked.begin(), ranked.end());
        ranked.erase(std::unique(ranked.begin(), ranked.end()), ranked.end());
        ranked.resize(std::min(ranked.size(), most_known_paths));
        result_.candidates.reserve(ranked.size() + 8);
        for (auto& [share, path] : ranked) add_candidate(std::move(path));
    }

    void add_proposals(const Members& members, const Column& rates) {
        const CurrentFit fit{data_, prior_, result_.candidates, members, rates};
        std::vector<Proposal> proposals;
        propose_by_coverage(fit, proposals);
        propose_by_fragments(fit, proposals);
        std::ranges::stable_sort(proposals, std::greater{}, &Proposal::gain);
        const std::size_t most = std::min(
            most_candidates, result_.candidates.size() + new_candidates_per_round + members.size());
        for (Proposal& proposal : proposals) {
            if (result_.candidates.size() < most) candidate_for(std::move(proposal.path));
        }
    }

    void add_amount(PathSet& set, Path path, double amount) {
        const std::uint32_t candidate = candidate_for(std::move(path));
        const auto member = std::ranges::find(set.members, candidate, &Member::candidate);
        (member == set.members.end() ? set.members.emplace_back(Member{candidate}) : *member)
            .amount += amount;
    }

    void guess_trimmed(const PathSet& set, bool at_5p) {
        std::optional<Trimming> trimming = propose_trimming(
            {data_, prior_, result_.candidates, set.members, fitter_.rates()}, at_5p);
        if (!trimming) return;
        PathSet guess{{}, set.log_posterior + trimming->gain};
        for (std::size_t m = 0; m < set.members.size(); ++m) {
            if (!trimming->paths[m].route.empty())
                add_amount(guess, std::move(trimming->paths[m]), set.members[m].amount);
        }
        if (!guess.members.empty()) guesses_.offer(guess);
    }

    // The lesser member gives way to both new paths, and the greater keeps what is left of it.
    void guess_recombinations(const PathSet& set) {
        for (Recombination& one : propose_recombinations(
                 {data_, prior_, result_.candidates, set.members, fitter_.rates()})) {
            if (set.members.size() == most_members || result_.candidates.size() >= most_candidates)
                break;
            const double amount = set.members[one.lesser].amount;
            PathSet guess{set.members, set.log_posterior + one.gain};
            guess.members[one.greater].amount -= amount;
            guess.members[one.lesser].amount = 0;
            for (Path& path : one.paths) {
                add_amount(guess, std::move(path), amount);
            }
            PathSet without = guess;
            without.members[one.greater].amount = 0;
            for (PathSet* next : {&guess, &without}) {
                std::erase_if(next->members,
                              [](const Member& member) { return member.amount <= 0; });
                if (next == &guess || set.members[one.greater].amount < 3 * amount)
                    guesses_.offer(*next);
            }
        }
    }

    // From the path that is best alone.
    bool start() {
        PathSet first{{}, -HUGE_VAL};
        double fragments = 0;
        for (const GeneData::Bin& bin : data_.bins)
            fragments += std::max(0.2 * bin.fragments, bin.fragments - bin.background);
        for (std::uint32_t c = 0; c < result_.candidates.size(); ++c) {
            const Candidate& candidate = result_.candidates[c];
            if (!(candidate.fragments > 0)) continue;
            const Members alone{{c, std::min(3.0, (fragments + 1e-3) / candidate.fragments)}};
            const double value = result_.candidates.size() == 1
                                     ? 0
                                     : fitter_.log_likelihood(alone) + candidate.log_odds;
            if (value > first.log_posterior) first = {alone, value};
        }
        if (first.members.empty()) return false;
        guesses_.offer(first);
        visit_next(-HUGE_VAL);
        return !result_.sets.empty();
    }

    // Fits the likeliest guess, and if it is good enough, guesses at its neighbours. False if no
    // guess is above `least`.
    bool visit_next(double least) {
        PathSet& set = trial_;
        if (!guesses_.take(least, set)) return false;
        if (!fitter_.fit(set, floor())) return true;
        const bool is_best = result_.sets.empty() || set.log_posterior > best().log_posterior;
        if (is_best) {
            best_ = result_.sets.size();
            result_.converged = fitter_.converged();
        }
        const auto covariance = fitter_.covariance().reshaped();
        result_.sets.push_back({set, {covariance.begin(), covariance.end()}});
        if (breadth_ != Breadth::wide &&
            set.log_posterior < best().log_posterior - tuned::branching_window)
            return true;
        fitter_.guess_without(set, guess_floor(), guesses_);
        guess_with(set, 0, is_best);
        return true;
    }

    // A candidate that is far from paying in the best set is not tried in that set's rivals.
    void guess_with(const PathSet& set, std::size_t first_candidate, bool is_best) {
        constexpr char is_member = 2;
        const double least = guess_floor() - (is_best ? 3 : 0);
        for (const Member& member : set.members) promising_[member.candidate] = is_member;
        for (auto c = static_cast<std::uint32_t>(first_candidate); c < promising_.size(); ++c) {
            if (promising_[c] == is_member || (!is_best && promising_[c] == 0)) continue;
            const bool may_pay = fitter_.guess_with(set, c, least, guesses_);
            if (is_best) promising_[c] = may_pay ? 1 : 0;
        }
        for (const Member& member : set.members) promising_[member.candidate] = 1;
    }

    void climb() {
        while (climbing_fits_ < most_climbing_fits && visit_next(best().log_posterior))
            ++climbing_fits_;
    }

    void explore() {
        const int most = most_exploring_fits * (breadth_ == Breadth::wide ? 3 : 1);
        for (int fits = 0; fits < most && visit_next(guess_floor()); ++fits) {
        }
    }

    void widen() {
        PathSet set = best();
        if (!fitter_.fit(set)) return;
        const std::size_t candidates = result_.candidates.size();
        add_proposals(set.members, fitter_.rates());
        guess_recombinations(set);
        for (const bool at_5p : {true, false}) guess_trimmed(set, at_5p);
        guess_with(set, candidates, true);
    }

    void weigh_sets() {
        std::vector<FittedSet>& sets = result_.sets;
        std::swap(sets.front(), sets[best_]);
        double total = 0;
        for (FittedSet& one : sets)
            total += one.weight =
                rival_weight(one.set.log_posterior, sets.front().set.log_posterior);
        std::erase_if(sets, [](const FittedSet& one) { return one.weight == 0; });
        for (FittedSet& one : sets) one.weight /= total;
    }

    const GeneData& data_;
    Breadth breadth_;
    PathPrior prior_;
    PathRates rates_;
    PathPosterior result_;
    SetFitter fitter_;
    std::vector<char> promising_;  // of each candidate
    std::size_t best_ = 0;
    int climbing_fits_ = 0;
    SetQueue guesses_;
    PathSet trial_;
};

}  // namespace

double rival_weight(double log_posterior, double best) {
    const double room = log_posterior - best + tuned::window;
    return room <= 0 ? 0 : std::exp(log_posterior - best) * std::min(room, 1.0);
}

PathPosterior search_paths(const GeneData& data, std::span<const CohortPath> cohort_paths,
                           Breadth breadth) {
    if (data.entries.empty()) return {};
    return PathSearch(data, cohort_paths, breadth).run();
}

}  // namespace mcsplicer
