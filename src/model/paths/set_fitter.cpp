#include "mcsplicer/model/paths/set_fitter.hpp"

#include <array>
#include <numbers>
#include <utility>

#include "mcsplicer/model/paths/constants.hpp"

namespace mcsplicer {
namespace {

constexpr int most_newton_steps = 60;
// Twice the gain that is left, at which one more step is taken on trust.
constexpr double newton_tolerance = 0.03;
constexpr double least_step_factor = 0.05;
const double log_root_two_pi = std::log(2 * std::numbers::pi) / 2;

// The Dirichlet's normalising constant for each number of paths.
double log_dirichlet_constant(std::size_t paths) {
    static const auto table = [] {
        std::array<double, most_members + 2> values{};
        for (std::size_t n = 1; n < values.size(); ++n) {
            const auto count = static_cast<double>(n);
            values[n] = std::log(std::tgamma(count * share_shape)) -
                        count * std::log(std::tgamma(share_shape));
        }
        return values;
    }();
    return table[paths];
}

// Inverts a symmetric matrix in place by sweeps, which for so small a one beat a factorisation.
// Gives its determinant's logarithm, or nothing if it is not positive definite.
std::optional<double> invert(SetFitter::Matrix& matrix) {
    const Eigen::Index size = matrix.rows();
    double log_determinant = 0;
    double product = 1;
    for (Eigen::Index k = 0; k < size; ++k) {
        const double pivot = matrix(k, k);
        if (!(pivot > 0.05)) return {};
        product *= pivot;
        if (product > 1e200) log_determinant += std::log(std::exchange(product, 1));
        double* const column = &matrix(0, k);
        for (Eigen::Index j = 0; j < size; ++j) {
            if (j == k) continue;
            double* const other = &matrix(0, j);
            const double factor = other[k] / pivot;
            for (Eigen::Index i = 0; i < size; ++i) other[i] -= factor * column[i];
            other[k] = factor;
        }
        for (Eigen::Index i = 0; i < size; ++i) column[i] /= -pivot;
        column[k] = 1 / pivot;
    }
    return log_determinant + std::log(product);
}

MCSPLICER_VECTORISED double weighted_logs(const Column& weights, const Column& rates,
                                          Column& inverse) {
    constexpr std::size_t block = 16;  // few enough for a float's sum
    double total = 0;
    const std::span<const Batch> all = rates.batches();
    for (std::size_t first = 0; first < all.size(); first += block) {
        Batch part;
        for (std::size_t i = first; i < std::min(first + block, all.size()); ++i) {
            part += weights.batches()[i] * logarithm(all[i]);
            inverse.batches()[i] = 1 / all[i];
        }
        total += sum_of_slots(part);
    }
    return total;
}

// Sums of weight × (rate / total rate) to the powers 1 and 2, and over the entries alone 2 and 3.
struct Moments {
    double slope, curvature, entry_squares, entry_cubes;
};

// Leaves in `scaled` what gives the curvature between this column and another by a dot product.
MCSPLICER_VECTORISED Moments moments_of(const Column& rates, const Column& weights,
                                        const Column& inverse, std::size_t first_bin_row,
                                        Column& scaled) {
    Batch slope;
    Batch squares;
    Batch cubes;
    const auto add = [&](std::size_t i) {
        const Batch ratio = rates.batches()[i] * inverse.batches()[i];
        const Batch weighted = weights.batches()[i] * ratio;
        scaled.batches()[i] = weighted * inverse.batches()[i];
        slope += weighted;
        squares += weighted * ratio;
        return weighted * ratio * ratio;
    };
    const std::size_t entries = first_bin_row / Batch::width;
    for (std::size_t i = 0; i < entries; ++i) cubes += add(i);
    const double entry_squares = sum_of_slots(squares);
    for (std::size_t i = entries; i < rates.batches().size(); ++i) add(i);
    return {sum_of_slots(slope), sum_of_slots(squares), entry_squares, sum_of_slots(cubes)};
}

}  // namespace

SetFitter::SetFitter(const GeneData& data, const Column& weights,
                     const std::vector<Candidate>& candidates)
    : data_(data),
      weights_(weights),
      candidates_(candidates),
      rates_(data.rows()),
      inverse_rates_(data.rows()),
      scratch_(data.rows()) {}

double SetFitter::log_likelihood(const Members& members) {
    std::array<double, most_members> amounts;  // NOLINT: filled as far as it is read
    columns_.clear();
    for (const Member& member : members) {
        amounts[columns_.size()] = member.amount;
        columns_.push_back(&candidates_[member.candidate].rates);
    }
    combine(data_.base, columns_, amounts.data(), rates_);
    return weighted_logs(weights_, rates_, inverse_rates_);
}

double SetFitter::objective(const Members& members) {
    level_ = 0;
    for (const Member& member : members)
        level_ += member.amount / candidates_[member.candidate].scale;
    double log_shares = 0;
    double product = 1;
    for (const Member& member : members) {
        product *= member.amount / candidates_[member.candidate].scale / level_;
        if (product < 1e-200) log_shares += std::log(std::exchange(product, 1));
    }
    return log_likelihood(members) + share_shape * (log_shares + std::log(product));
}

// With respect to the amounts, each as a share of what it is now.
void SetFitter::differentiate(const Members& members) {
    const auto size = static_cast<Eigen::Index>(members.size());
    const double shapes = static_cast<double>(size) * share_shape;
    gradient_.resize(size);
    curvature_.resize(size, size);
    Vector shares(size);
    for (Eigen::Index p = 0; p < size; ++p) {
        const Member& member = members[static_cast<std::size_t>(p)];
        const Candidate& candidate = candidates_[member.candidate];
        shares[p] = member.amount / candidate.scale / level_;
        const Moments moments =
            moments_of(candidate.rates, weights_, inverse_rates_, data_.first_bin_row, scratch_);
        gradient_[p] = member.amount * moments.slope + share_shape - shapes * shares[p];
        dots(scratch_, std::span(columns_).first(static_cast<std::size_t>(p)), &curvature_(0, p));
        curvature_(p, p) = moments.curvature;
        for (Eigen::Index q = 0; q <= p; ++q) {
            curvature_(p, q) = curvature_(q, p) =
                curvature_(q, p) * member.amount * members[static_cast<std::size_t>(q)].amount -
                shapes * shares[p] * shares[q];
        }
        // The second term keeps a falling amount above 0, and is gone at the optimum.
        curvature_(p, p) += share_shape + std::max(0.0, -gradient_[p]);
    }
}

bool SetFitter::fit(PathSet& set, double floor) {
    Members& members = set.members;
    double constant = log_dirichlet_constant(members.size()) +
                      static_cast<double>(members.size()) * log_root_two_pi;
    for (std::size_t p = 0; p < members.size(); ++p)
        constant += log_odds_among(members[p].candidate, std::span(members).first(p));
    double value = objective(members);
    Members before;
    const auto move = [&](double length) {
        for (std::size_t p = 0; p < members.size(); ++p) {
            members[p].amount =
                before[p].amount *
                std::max(least_step_factor, 1 + length * step_[static_cast<Eigen::Index>(p)]);
        }
    };
    for (int steps = 1;; ++steps) {
        differentiate(members);
        covariance_ = curvature_;
        std::optional<double> log_determinant = invert(covariance_);
        for (double ridge = 0.3; !log_determinant && ridge < 1e30; ridge *= 4) {
            covariance_ = curvature_;
            covariance_.diagonal().array() += ridge;
            log_determinant = invert(covariance_);
        }
        if (!log_determinant) return false;
        step_.noalias() = covariance_.lazyProduct(gradient_);
        const double left = step_.dot(gradient_);
        set.log_posterior = value + constant + left / 2 - *log_determinant / 2;
        converged_ = left < newton_tolerance;
        before = members;
        move(1);
        if (converged_ || steps == most_newton_steps) {
            precisions_ = covariance_.diagonal().array().sqrt().inverse();
            return set.log_posterior > floor;
        }
        // An amount that is far too small only doubles in a step, and gains as much in the next.
        if (step_.maxCoeff() < 0.7 && set.log_posterior + left + 1 < floor) return false;
        double next = objective(members);
        for (double length = 0.4; next < value - newton_tolerance && length > 0.01; length *= 0.4) {
            move(length);
            next = objective(members);
        }
        value = next;
    }
}

double SetFitter::log_odds_among(std::uint32_t candidate, std::span<const Member> members,
                                 std::uint32_t but) const {
    const Candidate& own = candidates_[candidate];
    bool repeats = false;
    std::array<double, 2> paid{};
    for (const Member& member : members) {
        if (member.candidate == candidate || member.candidate == but) continue;
        const Candidate& other = candidates_[member.candidate];
        repeats = repeats || other.chain == own.chain;
        const std::array apart = {other.path.start - own.path.start, other.path.end - own.path.end};
        for (std::size_t side = 0; side < 2; ++side) {
            if (own.end_costs[side] > paid[side] && std::abs(apart[side]) < least_end_shift)
                paid[side] =
                    std::max(paid[side], std::min(own.end_costs[side], other.end_costs[side]));
        }
    }
    return own.log_odds - (repeats ? tuned::repeat_cost : 0) +
           tuned::shared_end_refund * (paid[0] + paid[1]);
}

// The Dirichlet's factor for one more path, on the scale of its amount's logarithm.
double SetFitter::log_prior_of_joining(std::size_t others, double share) const {
    return log_dirichlet_constant(others + 1) - log_dirichlet_constant(others) +
           share_shape * std::log(share) + log_root_two_pi;
}

void SetFitter::guess_with(const PathSet& set, std::uint32_t candidate, double floor,
                           std::vector<PathSet>& guesses) {
    const Candidate& joiner = candidates_[candidate];
    const Members& members = set.members;
    const auto size = static_cast<Eigen::Index>(members.size());
    constexpr double shape = share_shape;
    const Moments moments =
        moments_of(joiner.rates, weights_, inverse_rates_, data_.first_bin_row, scratch_);
    if (!(moments.entry_squares > 0)) return;
    const double most = joiner.scale * level_;
    Vector cross(size);
    dots(scratch_, columns_, cross.data());
    for (Eigen::Index p = 0; p < size; ++p) {
        const Member& member = members[static_cast<std::size_t>(p)];
        const double amount = member.amount / std::max(least_step_factor, 1 + step_[p]);
        cross[p] = amount * (cross[p] - static_cast<double>(size) * shape /
                                            (most * level_ * candidates_[member.candidate].scale));
    }
    // The share of each member that a unit of the candidate displaces.
    const Vector displaced = covariance_.lazyProduct(cross);
    const double slope =
        moments.slope - static_cast<double>(size) * shape / most - cross.dot(step_);
    const double curvature =
        std::max(moments.curvature - cross.dot(displaced), 0.1 / (most * most));
    const auto offer = [&](double log_posterior, double amount, const auto& factor_of) {
        PathSet& guess = guesses.emplace_back(PathSet{{}, log_posterior});
        guess.members.reserve(members.size() + 1);
        for (Eigen::Index p = 0; p < size; ++p) {
            const Member& member = members[static_cast<std::size_t>(p)];
            if (const std::optional<double> factor = factor_of(p))
                guess.members.push_back(
                    {member.candidate, member.amount * std::max(*factor, 0.15)});
        }
        guess.members.push_back({candidate, amount});
    };

    // The gain from an amount t is taken as b log(1 + c t) − a t, which has the right slope and
    // curvature, and also holds for fragments that nothing else explains.
    const double c = moments.entry_cubes / moments.entry_squares;
    const double b = curvature / (c * c);
    const double a = std::max(b * c - slope, (b + shape) / (2 * most));
    const double half = ((b + shape) * c - a) / (2 * a * c);
    const double amount = half + std::sqrt(half * half + shape / (a * c));
    const double filled = c * amount / (1 + c * amount);
    const double gain = b * std::log1p(c * amount) + (slope - b * c) * amount +
                        log_odds_among(candidate, members) +
                        log_prior_of_joining(members.size(), std::min(1.0, amount / most)) -
                        std::log(shape + b * filled * filled) / 2;
    if (size < most_members && set.log_posterior + gain > floor) {
        offer(set.log_posterior + gain, amount,
              [&](Eigen::Index p) { return std::optional(1 - amount * displaced[p]); });
    }

    // In place of the member that it displaces most, given how sure that member is.
    Eigen::Index out = 0;
    const double closeness = (displaced.array() * precisions_.array()).maxCoeff(&out);
    if (closeness <= 0) return;
    const Member& leaver = members[static_cast<std::size_t>(out)];
    const Candidate& old = candidates_[leaver.candidate];
    const double variance = covariance_(out, out);
    const double whole = std::min(3 * most, 1 / displaced[out]);
    // The member's own barrier is part of that curvature, and leaves with it.
    const double change = b * std::log1p(c * whole) + (slope - b * c) * whole + 1.5 * shape;
    const double swap_gain = std::max(change, 0.0) +
                             std::min(change, 0.0) / (1 + curvature * whole * whole * variance) +
                             log_odds_among(candidate, members, leaver.candidate) -
                             log_odds_among(leaver.candidate, members) +
                             shape * std::log(whole / joiner.scale * old.scale / leaver.amount);
    if (set.log_posterior + swap_gain <= floor) return;
    const double missing =
        std::clamp(-change / (1 + curvature * whole * whole * variance) * 2 * variance, 0.0, 0.8);
    const double taken = whole * (1 - missing);
    offer(set.log_posterior + swap_gain, taken, [&](Eigen::Index p) {
        return p == out ? std::nullopt
                        : std::optional(1 - taken * displaced[p] -
                                        missing * covariance_(p, out) / variance);
    });
}

// As if the likelihood of its amount were a gamma's, whose shape gives the same variance.
void SetFitter::guess_without(const PathSet& set, double floor,
                              std::vector<PathSet>& guesses) const {
    const Members& members = set.members;
    for (std::size_t out = 0; members.size() > 1 && out < members.size(); ++out) {
        const auto at = static_cast<Eigen::Index>(out);
        const Candidate& old = candidates_[members[out].candidate];
        const double precision = 1 / covariance_(at, at);
        const double gain =
            -(precision - share_shape) / 2 + share_shape -
            log_odds_among(members[out].candidate, members) + std::log(precision) / 2 -
            log_prior_of_joining(members.size() - 1, members[out].amount / old.scale / level_);
        if (set.log_posterior + gain <= floor) continue;
        PathSet& guess = guesses.emplace_back(PathSet{{}, set.log_posterior + gain});
        guess.members.reserve(members.size());
        for (std::size_t p = 0; p < members.size(); ++p) {
            if (p == out) continue;
            const double factor = 1 - covariance_(static_cast<Eigen::Index>(p), at) * precision;
            guess.members.push_back(
                {members[p].candidate, members[p].amount * std::max(factor, 0.15)});
        }
    }
}

}  // namespace mcsplicer
