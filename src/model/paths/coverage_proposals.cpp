#include <array>

#include "mcsplicer/model/paths/constants.hpp"
#include "mcsplicer/model/paths/end_scan.hpp"
#include "mcsplicer/model/paths/proposals.hpp"

namespace mcsplicer {
namespace {

constexpr std::size_t most_rivals = 5;
// A new path is tried beside each member, at several amounts at once: the share of the member that
// it takes away, and the share that it gives back along its own route. The first replaces the
// member.
constexpr std::array<float, Batch::width> shares_taken = {1,     0.6F,  0.3F, 0.12F,
                                                          0.04F, 0.15F, 0,    0.6F};
constexpr std::array<float, Batch::width> shares_given = {1,     0.6F, 0.3F, 0.12F,
                                                          0.04F, 0.5F, 0.1F, 1.5F};
// What a junction's count is expected to be is only roughly known here.
constexpr double most_edge_shape = 15;
constexpr double impossible = -1e9;

Batch slots_of(const std::array<float, Batch::width>& values) {
    Batch batch;
    for (std::size_t slot = 0; slot < Batch::width; ++slot) batch.slots[slot] = values[slot];
    return batch;
}

std::size_t slot_with(const Batch& batch, float value) {
    std::size_t slot = 0;
    for (std::size_t k = Batch::width; k-- > 0;) slot = batch[k] == value ? k : slot;
    return slot;
}

// A count that a path may add to: a piece's fragments, or an edge's.
struct Tally {
    float observed = 0;
    float expected = 0;
    float trust = 0;
    float shape = 1;
    float from_member = 0;
    float from_new = 0;  // at the member's amount
};

// The negative binomial's log likelihood ratio for each tally, if the new path has it against if
// not. Gives that of only taking from the member.
MCSPLICER_VECTORISED void weigh_tallies(const std::vector<Tally>& tallies,
                                        std::vector<Batch>& gains, Batch& of_taking) {
    const Batch taken = slots_of(shares_taken);
    const Batch given = slots_of(shares_given);
    gains.resize(tallies.size());
    for (std::size_t i = 0; i < tallies.size(); ++i) {
        const Tally& tally = tallies[i];
        gains[i] = 0;
        if (tally.trust == 0) continue;
        const auto ratio = [&](const Batch& to, const Batch& from) {
            const float observed = tally.trust * tally.observed;
            const float room = tally.shape / tally.trust;
            const Batch spread = (tally.shape + observed) * logarithm((room + to) / (room + from));
            return observed > 0 ? observed * logarithm(to / from) - spread : 0 - spread;
        };
        const Batch without =
            larger<Batch>(tally.expected - taken * tally.from_member, 1e-4 * tally.expected);
        gains[i] = ratio(without + given * tally.from_new, without);
        if (tally.from_member > 0) of_taking += ratio(without, tally.expected);
    }
}

// The best path through each edge, start and end, by the chain's recursion with max for sum.
class CoverageProposer {
public:
    CoverageProposer(const CurrentFit& fit, std::vector<Proposal>& proposals)
        : fit_(fit),
          data_(fit.data),
          graph_(data_.graph),
          pieces_(data_.pieces),
          scanner_(fit),
          proposals_(proposals) {
        link_pieces();
        expect();
        heads_.resize(pieces_.size());
        tails_.resize(pieces_.size());
        gains_before_.resize(pieces_.size() + 1);
        link_gains_.resize(links_.size());
    }

    void propose_beside(std::size_t member);

private:
    // From one piece to another, over an edge unless they are of one segment.
    struct Link {
        std::uint32_t from = 0;
        std::uint32_t to = 0;
        EdgeId edge = no_id;
    };
    // A link, or a piece at which to start or to end.
    struct Anchor {
        float score = 0;
        std::size_t slot = 0;
        std::uint32_t before = no_id;
        std::uint32_t after = no_id;
    };

    struct Best {
        float score = 0;
        std::size_t slot = 0;
    };

    void link_pieces();
    void expect();
    void add_member(std::size_t member, float Tally::*field);
    void weigh(std::size_t member);
    void recurse();
    void find_anchors(std::vector<Anchor>& found) const;
    [[nodiscard]] Best best_score(const Path& path) const;
    [[nodiscard]] Path trace(const Anchor& anchor) const;
    void offer(Path path);
    void offer_each_change(const Path& path);
    [[nodiscard]] Tally& of_edge(EdgeId edge) { return tallies_[pieces_.size() + edge]; }

    const CurrentFit& fit_;
    const GeneData& data_;
    const SpliceGraph& graph_;
    const std::vector<GeneData::Piece>& pieces_;
    EndScanner scanner_;
    std::vector<Proposal>& proposals_;
    std::vector<Link> links_;  // in order of `from`
    std::vector<float> usual_start_priors_, usual_end_priors_;
    std::vector<Tally> tallies_;  // the pieces', then the edges'

    // Beside the member in hand.
    const Candidate* member_ = nullptr;
    double amount_ = 1;
    std::uint32_t first_piece_ = no_id;
    std::uint32_t last_piece_ = no_id;
    std::vector<char> has_edge_;
    std::vector<float> start_priors_, end_priors_;
    std::vector<Batch> gains_, link_gains_;
    std::vector<Batch> gains_before_;  // each piece
    Batch of_taking_;
    std::vector<Batch> heads_, tails_;  // the best scores up to, and from, each piece, with its own
    std::vector<Anchor> anchors_;
    std::vector<Path> offered_;
};

void CoverageProposer::link_pieces() {
    links_.reserve(pieces_.size() + graph_.edges().size());
    usual_start_priors_.reserve(pieces_.size());
    usual_end_priors_.reserve(pieces_.size());
    for (std::uint32_t i = 0; i < pieces_.size(); ++i) {
        const GeneData::Piece& piece = pieces_[i];
        usual_start_priors_.push_back(
            static_cast<float>(fit_.prior.of_start(piece.segment, piece.span.start)));
        usual_end_priors_.push_back(
            static_cast<float>(fit_.prior.of_end(piece.segment, piece.span.end)));
        if (piece.span.end < graph_.segments()[piece.segment].span.end) {
            if (i + 1 < pieces_.size() && pieces_[i + 1].span.start == piece.span.end)
                links_.push_back({i, i + 1});
            continue;
        }
        for (const Edge& edge : graph_.edges_from(piece.segment)) {
            const std::uint32_t next = data_.first_piece[edge.to];
            if (next < pieces_.size() &&
                pieces_[next].span.start == graph_.segments()[edge.to].span.start)
                links_.push_back({i, next, graph_.id_of(edge)});
        }
    }
}

void CoverageProposer::expect() {
    const auto places = static_cast<float>(data_.bias.junction_places());
    tallies_.resize(pieces_.size() + graph_.edges().size());
    for (std::size_t i = 0; i < pieces_.size(); ++i) {
        const GeneData::Bin& bin = data_.bins[pieces_[i].bin];
        const double part =
            pieces_[i].own * static_cast<double>(pieces_[i].span.length()) / (bin.bases + 1);
        if (part > 0)
            tallies_[i] = {pieces_[i].fragments, pieces_[i].background + 1e-6F, bin.trust,
                           static_cast<float>(data_.bin_shape * part)};
    }
    for (const Link& link : links_) {
        if (link.edge == no_id) continue;
        const Edge& edge = graph_.edges()[link.edge];
        if (graph_.site(edge.from, SiteType::donor) == no_id &&
            graph_.site(edge.to, SiteType::acceptor) == no_id)
            continue;
        const auto observed = static_cast<float>(data_.edge_fragments[link.edge]);
        const float unspliced = edge.junction ? 0 : data_.unspliced[edge.to].at_5p;
        of_edge(link.edge) = {
            observed,
            places * (unspliced + static_cast<float>(tuned::noise_share * 0.3 * data_.unit)) +
                1e-6F,
            data_.bins[pieces_[link.from].bin].trust + data_.junctions[link.edge].more_trust,
            static_cast<float>(std::min(most_edge_shape, data_.bin_shape))};
    }
    for (std::size_t member = 0; member < fit_.members.size(); ++member)
        add_member(member, &Tally::expected);
}

void CoverageProposer::add_member(std::size_t member, float Tally::*field) {
    const Candidate& candidate = fit_.candidates[fit_.members[member].candidate];
    const auto amount = static_cast<float>(fit_.members[member].amount);
    const std::vector<float>& fragments = candidate.by_piece;
    for (std::size_t i = 0; i < pieces_.size(); ++i) tallies_[i].*field += amount * fragments[i];
    const float places = amount * static_cast<float>(data_.bias.junction_places());
    const Route route = candidate.path.route;
    for (std::size_t i = 1; i < route.size(); ++i) {
        const std::uint32_t after = data_.first_piece[route[i]];
        if (after == 0 || after == pieces_.size()) continue;
        const std::uint32_t before = std::max(1U, data_.first_piece[route[i - 1] + 1]) - 1;
        of_edge(graph_.edge(route[i - 1], route[i])).*field +=
            places * (fragments[before] + fragments[after]) /
            static_cast<float>(pieces_[before].span.length() + pieces_[after].span.length());
    }
}

void CoverageProposer::weigh(std::size_t member) {
    for (Tally& tally : tallies_) tally.from_member = 0;
    has_edge_.assign(graph_.edges().size(), 0);
    start_priors_ = usual_start_priors_;
    end_priors_ = usual_end_priors_;
    if (member < fit_.members.size()) {
        member_ = &fit_.candidates[fit_.members[member].candidate];
        amount_ = fit_.members[member].amount;
        add_member(member, &Tally::from_member);
        const Path& path = member_->path;
        for (std::size_t i = 1; i < path.route.size(); ++i)
            has_edge_[graph_.edge(path.route[i - 1], path.route[i])] = 1;
        const auto last = static_cast<std::uint32_t>(pieces_.size() - 1);
        first_piece_ = std::min(last, piece_from(data_, path.start));
        last_piece_ = std::min(last, piece_from(data_, path.end - 1));
        start_priors_[first_piece_] = end_priors_[last_piece_] = 0;
    }
    // Off the member, the depth that it has as far from its 3' end.
    constexpr float inside = 500;
    const auto depth_at = [&](float from_3p) {
        return static_cast<float>(amount_ * data_.unit) *
               data_.bias.density(inside, inside + std::max(inside, from_3p));
    };
    const auto places = static_cast<float>(data_.bias.junction_places());
    float from_3p = 0;
    float depth = depth_at(0);
    auto link = links_.rbegin();
    for (std::size_t i = pieces_.size(); i-- > 0;) {
        Tally& tally = tallies_[i];
        const auto bases = static_cast<float>(pieces_[i].span.length());
        if (tally.from_member > 0 || (member_ == nullptr && tally.observed > bases * depth / 2)) {
            from_3p += bases;
            depth = depth_at(from_3p);
        }
        tally.from_new = tally.from_member > 0 ? tally.from_member : depth * bases * pieces_[i].own;
        for (; link != links_.rend() && link->from == i; ++link) {
            if (link->edge == no_id) continue;
            Tally& edge = of_edge(link->edge);
            edge.from_new = edge.from_member > 0 ? edge.from_member : depth * places * 0.8F;
        }
    }
    of_taking_ = 0;
    weigh_tallies(tallies_, gains_, of_taking_);
}

MCSPLICER_VECTORISED void CoverageProposer::recurse() {
    const std::size_t size = pieces_.size();
    const std::span<const Link> links = links_;
    const Batch* const gains = gains_.data();
    Batch* const heads = heads_.data();
    Batch* const tails = tails_.data();
    Batch* const link_gains = link_gains_.data();
    Batch sum;
    for (std::size_t i = 0; i < size; ++i) {
        heads[i] = gains[i] + start_priors_[i];
        tails[i] = gains[i] + end_priors_[i];
        gains_before_[i + 1] = sum += gains[i];
    }
    // A piece's links all come after those that lead to it.
    for (std::size_t l = 0; l < links.size(); ++l) {
        const auto [from, to, edge] = links[l];
        link_gains[l] = edge == no_id ? 0
                                      : gains[size + edge] +
                                            (has_edge_[edge] != 0 ? 0 : fit_.prior.of_edge(edge));
        heads[to] = larger(heads[to], heads[from] + (link_gains[l] + gains[to]));
    }
    for (std::size_t l = links.size(); l-- > 0;) {
        const auto [from, to, edge] = links[l];
        tails[from] = larger(tails[from], tails[to] + (link_gains[l] + gains[from]));
    }
}

// Those that the member lacks and that may pay.
MCSPLICER_VECTORISED void CoverageProposer::find_anchors(std::vector<Anchor>& found) const {
    found.clear();
    const auto least =
        static_cast<float>(member_ == nullptr ? impossible : -tuned::proposal_margin);
    const auto consider = [&](const Batch& part, std::uint32_t before, std::uint32_t after) {
        const Batch score = part + of_taking_;
        const auto best = static_cast<float>(largest_slot(score));
        if (best < least) return;
        // Of a run of starts, or of ends, only the best.
        if (!found.empty() &&
            (before == no_id ? found.back().before == no_id && after - found.back().after <= 3
                             : after == no_id && found.back().after == no_id &&
                                   before - found.back().before <= 3)) {
            if (best <= found.back().score) return;
            found.pop_back();
        }
        found.push_back({best, slot_with(score, best), before, after});
    };
    for (std::size_t l = 0; l < links_.size(); ++l) {
        const Link& link = links_[l];
        if (link.edge != no_id && has_edge_[link.edge] == 0)
            consider(heads_[link.from] + link_gains_[l] + tails_[link.to], link.from, link.to);
    }
    for (std::uint32_t i = 0; i < pieces_.size(); ++i) {
        if (i != first_piece_) consider(tails_[i] + start_priors_[i], no_id, i);
    }
    for (std::uint32_t i = 0; i < pieces_.size(); ++i) {
        if (i != last_piece_) consider(heads_[i] + end_priors_[i], i, no_id);
    }
}

Path CoverageProposer::trace(const Anchor& anchor) const {
    const std::size_t slot = anchor.slot;
    Path path;
    path.route.reserve(graph_.segments().size());
    const auto visit = [&](std::uint32_t piece) {
        if (path.route.empty() || path.route.back() != pieces_[piece].segment)
            path.route.push_back(pieces_[piece].segment);
    };
    std::uint32_t first = anchor.after;
    // The same sums as in the recursion, so that they compare equal.
    std::size_t l = links_.size();
    for (std::uint32_t at = anchor.before; at != no_id;) {
        visit(first = at);
        const float reached = heads_[first][slot];
        at = no_id;
        if (start_priors_[first] + gains_[first][slot] >= reached) break;
        while (at == no_id && l-- > 0) {
            if (links_[l].to == first &&
                heads_[links_[l].from][slot] + (link_gains_[l][slot] + gains_[first][slot]) >=
                    reached)
                at = links_[l].from;
        }
    }
    std::ranges::reverse(path.route);
    std::uint32_t last = anchor.before;
    l = 0;
    for (std::uint32_t at = anchor.after; at != no_id;) {
        visit(last = at);
        const float reached = tails_[last][slot];
        at = no_id;
        if (end_priors_[last] + gains_[last][slot] >= reached) break;
        for (; at == no_id && l < links_.size(); ++l) {
            if (links_[l].from == last &&
                tails_[links_[l].to][slot] + (link_gains_[l][slot] + gains_[last][slot]) >= reached)
                at = links_[l].to;
        }
    }
    const auto is_own = [&](std::uint32_t piece, Position base) {
        return pieces_[piece].span.contains(base);
    };
    path.start = first == first_piece_ && is_own(first, member_->path.start)
                     ? member_->path.start
                     : pieces_[first].span.start;
    path.end = last == last_piece_ && is_own(last, member_->path.end - 1) ? member_->path.end
                                                                          : end_after(data_, last);
    return path;
}

MCSPLICER_VECTORISED CoverageProposer::Best CoverageProposer::best_score(const Path& path) const {
    const std::uint32_t first = piece_from(data_, path.start);
    std::uint32_t end = piece_from(data_, path.end - 1);
    if (end < pieces_.size() && pieces_[end].span.start < path.end) ++end;
    const auto before = [&](SegmentId segment) {
        return gains_before_[std::clamp(data_.first_piece[segment], first, end)];
    };
    Batch score = of_taking_;
    for (std::size_t i = 0; i < path.route.size(); ++i) {
        if (i > 0) score += gains_[pieces_.size() + graph_.edge(path.route[i - 1], path.route[i])];
        score += before(path.route[i] + 1) - before(path.route[i]);
    }
    if (member_ != nullptr) score.slots[0] -= static_cast<float>(member_->log_odds);
    const auto best = static_cast<float>(largest_slot(score));
    return {best, slot_with(score, best)};
}

void CoverageProposer::offer(Path path) {
    if (path.start >= path.end || (member_ != nullptr && path == member_->path) ||
        std::ranges::find(offered_, path) != offered_.end())
        return;
    const auto [score, slot] = best_score(offered_.emplace_back(std::move(path)));
    const double gain = score + fit_.prior.of(offered_.back());
    if (member_ != nullptr && gain < -tuned::proposal_margin - 3) return;
    path = offered_.back();
    const EndScanner::Trade trade{member_, shares_taken[slot] * amount_,
                                  shares_given[slot] * amount_};
    if (member_ == nullptr || path.start != member_->path.start) scanner_.settle(path, true, trade);
    if (member_ == nullptr || path.end != member_->path.end) scanner_.settle(path, false, trade);
    proposals_.push_back({std::move(path), gain});
}

// Changes that are far apart need not be of one molecule.
void CoverageProposer::offer_each_change(const Path& path) {
    const Path& member = member_->path;
    SegmentId shared = no_id;  // the last segment so far that both have
    bool differ = false;       // since then
    for (auto own = path.route.begin(), its = member.route.begin();
         own != path.route.end() && its != member.route.end();) {
        if (*own != *its) {
            differ = true;
            ++(*own < *its ? own : its);
            continue;
        }
        if (shared == no_id) {
            if (path.start != member.start) offer(crossed(path, member, *own));
        } else if (differ) {
            offer(crossed(crossed(member, path, shared), member, *own));
        }
        shared = *own++;
        ++its;
        differ = false;
    }
    if (shared != no_id && path.end != member.end) offer(crossed(member, path, shared));
}

void CoverageProposer::propose_beside(std::size_t member) {
    weigh(member);
    recurse();
    offered_.clear();
    find_anchors(anchors_);
    for (std::size_t rivals = 0; rivals < most_rivals && !anchors_.empty(); ++rivals) {
        const auto best = std::ranges::max_element(anchors_, {}, &Anchor::score);
        const Path path = trace(*best);
        anchors_.erase(best);
        std::erase_if(anchors_, [&](const Anchor& anchor) {
            if (anchor.before == no_id) return pieces_[anchor.after].span.contains(path.start);
            if (anchor.after == no_id) return pieces_[anchor.before].span.contains(path.end - 1);
            return runs_through(path.route, std::array{pieces_[anchor.before].segment,
                                                       pieces_[anchor.after].segment});
        });
        offer(path);
        if (member_ != nullptr) offer_each_change(path);
    }
    if (member_ == nullptr) return;
    Path moved = member_->path;
    const EndScanner::Trade all{member_, amount_, amount_};
    double gain = scanner_.settle(moved, true, all);
    gain += scanner_.settle(moved, false, all);
    if (gain > 1) proposals_.push_back({std::move(moved), gain});
}

}  // namespace

void propose_by_coverage(const CurrentFit& fit, std::vector<Proposal>& proposals) {
    if (fit.data.pieces.empty()) return;
    CoverageProposer proposer(fit, proposals);
    for (std::size_t member = 0; member < std::max<std::size_t>(1, fit.members.size()); ++member)
        proposer.propose_beside(member);
}

}  // namespace mcsplicer
