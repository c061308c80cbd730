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
template <typename Size>
std::optional<double> invert(double* matrix, Size size) {
    double log_determinant = 0;
    double product = 1;
    for (std::size_t k = 0; k < size; ++k) {
        double* const column = matrix + k * size;
        const double pivot = column[k];
        if (!(pivot > 0.05)) return {};
        const double inverse = 1 / pivot;
        product *= pivot;
        if (product > 1e200) log_determinant += std::log(std::exchange(product, 1));
        for (std::size_t j = 0; j < size; ++j) {
            if (j == k) continue;
            double* const other = matrix + j * size;
            const double factor = other[k] * inverse;
            for (std::size_t i = 0; i < size; ++i) other[i] -= factor * column[i];
            other[k] = factor;
        }
        for (std::size_t i = 0; i < size; ++i) column[i] *= -inverse;
        column[k] = inverse;
    }
    return log_determinant + std::log(product);
}

std::optional<double> invert(SetFitter::Matrix& matrix) {
    constexpr std::size_t most_unrolled = 6;
    const auto size = static_cast<std::size_t>(matrix.rows());
    if (size > most_unrolled) return invert(matrix.data(), size);
    std::optional<double> result;
    with_fixed_size<most_unrolled>(size,
                                   [&](auto fixed) { result = invert(matrix.data(), fixed); });
    return result;
}

// With the members but one, each scaled by its factor, and last the joiner if there is room.
template <typename Factor>
void fill_guess(std::span<Member> guess, const Members& members, Eigen::Index but, Factor factor_of,
                Member joiner) {
    if (guess.empty()) return;
    guess.back() = joiner;
    auto next = guess.begin();
    for (Eigen::Index p = 0; p < std::ssize(members); ++p) {
        const Member& member = members[static_cast<std::size_t>(p)];
        if (p != but) *next++ = {member.candidate, member.amount * std::max(factor_of(p), 0.15)};
    }
}

}  // namespace

SetFitter::SetFitter(const GeneData& data, const Column& weights,
                     const std::vector<Candidate>& candidates)
    : candidates_(candidates), likelihood_(data, weights) {}

double SetFitter::log_likelihood(const Members& members) {
    return likelihood_.evaluate(members, candidates_);
}

double SetFitter::objective(const Members& members) {
    shares_.resize(std::ssize(members));
    level_ = 0;
    for (Eigen::Index p = 0; p < shares_.size(); ++p) {
        const Member& member = members[static_cast<std::size_t>(p)];
        shares_[p] = member.amount / candidates_[member.candidate].scale;
        level_ += shares_[p];
    }
    const double per_level = 1 / level_;
    double log_shares = 0;
    double product = 1;
    for (double& share : shares_) {
        share *= per_level;
        product *= share;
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
    amounts_.resize(size);
    likelihood_.differentiate(gradient_.data(), curvature_.data());
    for (Eigen::Index p = 0; p < size; ++p) {
        amounts_[p] = members[static_cast<std::size_t>(p)].amount;
        gradient_[p] = amounts_[p] * gradient_[p] + share_shape - shapes * shares_[p];
        for (Eigen::Index q = 0; q <= p; ++q) {
            curvature_(p, q) = curvature_(q, p) =
                curvature_(q, p) * amounts_[p] * amounts_[q] - shapes * shares_[p] * shares_[q];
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
    const auto move = [&](double length) {
        for (Eigen::Index p = 0; p < step_.size(); ++p) {
            members[static_cast<std::size_t>(p)].amount =
                amounts_[p] * std::max(least_step_factor, 1 + length * step_[p]);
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
        move(1);
        if (converged_ || steps == most_newton_steps) {
            if (!(set.log_posterior > floor)) return false;
            prepare_guesses(members);
            return true;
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
        repeats |= other.chain == own.chain;
        const std::array apart = {other.path.start - own.path.start, other.path.end - own.path.end};
        for (std::size_t side = 0; side < 2; ++side) {
            paid[side] =
                std::max(paid[side], other.end_costs[side] *
                                         static_cast<int>(std::abs(apart[side]) < least_end_shift));
        }
    }
    for (std::size_t side = 0; side < 2; ++side)
        paid[side] = std::min(paid[side], std::max(0.0, own.end_costs[side]));
    return own.log_odds - tuned::repeat_cost * static_cast<int>(repeats) +
           tuned::shared_end_refund * (paid[0] + paid[1]);
}

// The Dirichlet's factor for one more path, on the scale of its amount's logarithm, with that
// amount integrated out.
double SetFitter::log_prior_of_joining(std::size_t others, double share, double precision) {
    return log_dirichlet_constant(others + 1) - log_dirichlet_constant(others) + log_root_two_pi +
           std::log(std::pow(share, 2 * share_shape) / precision) / 2;
}

void SetFitter::prepare_guesses(const Members& members) {
    precisions_ = covariance_.diagonal().array().sqrt().inverse();
    key_ = SetQueue::key_of(members);
    log_odds_.resize(std::ssize(members));
    double* next = log_odds_.data();
    for (const Member& member : members) *next++ = log_odds_among(member.candidate, members);
}

bool SetFitter::guess_with(const PathSet& set, std::uint32_t candidate, double floor,
                           SetQueue& guesses) const {
    const Candidate& joiner = candidates_[candidate];
    const Members& members = set.members;
    const auto size = static_cast<Eigen::Index>(members.size());
    constexpr double shape = share_shape;
    Vector cross(size);
    const Likelihood::Moments moments = likelihood_.moments_of(joiner.rates, cross.data());
    if (!(moments.entry_squares > 0)) return false;
    const double most = joiner.scale * level_;
    const double crowding = static_cast<double>(size) * shape / most;
    for (Eigen::Index p = 0; p < size; ++p)
        cross[p] = amounts_[p] * cross[p] - crowding * shares_[p];
    // The share of each member that a unit of the candidate displaces.
    Vector displaced(size);
    double slope = moments.slope - crowding;
    double curvature = moments.curvature;
    Eigen::Index out = 0;  // the one that it displaces most, given how sure that member is
    double closeness = 0;
    for (Eigen::Index p = 0; p < size; ++p) {
        double sum = 0;
        for (Eigen::Index q = 0; q < size; ++q) sum += covariance_(q, p) * cross[q];
        displaced[p] = sum;
        slope -= cross[p] * step_[p];
        curvature -= cross[p] * sum;
        out = sum * precisions_[p] > closeness ? p : out;
        closeness = std::max(closeness, sum * precisions_[p]);
    }
    curvature = std::max(curvature, 0.1 / (most * most));

    // The gain from an amount t is taken as b log(1 + c t) − a t, which has the right slope and
    // curvature, and also holds for fragments that nothing else explains.
    const double c = moments.entry_cubes / moments.entry_squares;
    const double b = curvature / (c * c);
    const double a = std::max(b * c - slope, (b + shape) / (2 * most));
    const double half = ((b + shape) * c - a) / (2 * a * c);
    const double amount = half + std::sqrt(half * half + shape / (a * c));
    const double filled = c * amount / (1 + c * amount);
    const auto gain_from = [&](double t) { return b * std::log(1 + c * t) + (slope - b * c) * t; };
    const double joined = set.log_posterior + gain_from(amount) +
                          log_odds_among(candidate, members) +
                          log_prior_of_joining(members.size(), std::min(1.0, amount / most),
                                               shape + b * filled * filled);
    const std::uint64_t key = key_ + SetQueue::key_of(candidate);
    const bool may_join = size < most_members && joined > floor;
    if (may_join) {
        fill_guess(guesses.offer(key, members.size() + 1, joined), members, size,
                   [&](Eigen::Index p) { return 1 - amount * displaced[p]; }, {candidate, amount});
    }

    if (closeness <= 0) return may_join;
    const Member& leaver = members[static_cast<std::size_t>(out)];
    const double variance = covariance_(out, out);
    const double whole = std::min(3 * most, 1 / displaced[out]);
    // The member's own barrier is part of that curvature, and leaves with it.
    const double change = gain_from(whole) + 1.5 * shape;
    const double eased = change / (1 + curvature * whole * whole * variance);
    const double swapped = set.log_posterior + std::max(change, eased) +
                           log_odds_among(candidate, members, leaver.candidate) - log_odds_[out] +
                           shape * std::log(whole * candidates_[leaver.candidate].scale /
                                            (joiner.scale * leaver.amount));
    if (swapped <= floor) return may_join;
    const double missing = std::clamp(-eased * 2 * variance, 0.0, 0.8);
    const double taken = whole * (1 - missing);
    fill_guess(guesses.offer(key - SetQueue::key_of(leaver.candidate), members.size(), swapped),
               members, out,
               [&](Eigen::Index p) {
                   return 1 - taken * displaced[p] - missing * covariance_(p, out) / variance;
               },
               {candidate, taken});
    return true;
}

// As if the likelihood of its amount were a gamma's, whose shape gives the same variance.
void SetFitter::guess_without(const PathSet& set, double floor, SetQueue& guesses) const {
    const Members& members = set.members;
    for (Eigen::Index out = 0; members.size() > 1 && out < std::ssize(members); ++out) {
        const Member& leaver = members[static_cast<std::size_t>(out)];
        const double precision = 1 / covariance_(out, out);
        const double share = leaver.amount / (candidates_[leaver.candidate].scale * level_);
        const double without = set.log_posterior - (precision - share_shape) / 2 + share_shape -
                               log_odds_[out] -
                               log_prior_of_joining(members.size() - 1, share, precision);
        if (without <= floor) continue;
        fill_guess(
            guesses.offer(key_ - SetQueue::key_of(leaver.candidate), members.size() - 1, without),
            members, out, [&](Eigen::Index p) { return 1 - covariance_(p, out) * precision; }, {});
    }
}

}  // namespace mcsplicer
