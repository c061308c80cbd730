#include "mcsplicer/model/paper/paper_em.hpp"

#include <algorithm>
#include <cmath>

namespace mcsplicer::paper {
namespace {

constexpr std::array<State, 2> both_states = {out, in};
// Keeps every signature possible, and every conditional expectation defined.
constexpr double margin = 1e-9;

// The state in which a boundary offers a choice.
State choosing_state(Boundary boundary) {
    return boundary == Boundary::exon_start ? out : in;
}

// P(Z_i = from, Z_{i+1} = to | S = s), §2.5.6-9. Dividing by P(S = s) cancels w(s).
double passage(const Gene& gene, const Parameters& theta, const Tables& tables, const Subpath& s,
               std::size_t i, State from, State to) {
    const double step = transition(gene, theta, i, from, to);
    if (i < s.first) {
        return tables.probability(i, from) * step * tables.f(to, in, i + 1, s.first) /
               tables.probability(s.first, in);
    }
    if (i >= s.last()) return tables.f(in, from, s.last(), i) * step;
    return s.states[i - s.first] == from && s.states[i + 1 - s.first] == to ? 1 : 0;
}

double share_of(double chosen, double other, double otherwise) {
    return chosen + other > 0 ? chosen / (chosen + other) : otherwise;
}

}  // namespace

double transition(const Gene& gene, const Parameters& theta, std::size_t i, State from, State to) {
    const Boundary boundary = gene.boundaries[i];
    if (boundary == Boundary::plain || from != choosing_state(boundary)) return from == to ? 1 : 0;
    return from == to ? 1 - theta[i + 1] : theta[i + 1];
}

double subpath_weight(const Gene& gene, const Parameters& theta, const Subpath& subpath) {
    double weight = 1;
    for (std::size_t k = 0; k + 1 < subpath.states.size(); ++k) {
        weight *=
            transition(gene, theta, subpath.first + k, subpath.states[k], subpath.states[k + 1]);
    }
    return weight;
}

Tables::Tables(const Gene& gene, const Parameters& theta)
    : size_(gene.lengths.size()),
      f_(size_ * size_),
      marginal_(size_),
      prefix_(size_),
      suffix_(size_) {
    const auto step = [&](std::size_t i, State from, State to) {
        return transition(gene, theta, i, from, to);
    };
    const auto own_length = [&](std::size_t i, State state) {
        return state == in ? gene.lengths[i] : 0;
    };

    for (std::size_t i = 0; i < size_; ++i) {
        f_[i * size_ + i] = {{{1, 0}, {0, 1}}};  // eq. 61-64
        for (std::size_t j = i + 1; j < size_; ++j) {
            for (const State a : both_states) {
                for (const State b : both_states) {  // eq. 65-73
                    f_[i * size_ + j][a][b] = f(a, out, i, j - 1) * step(j - 1, out, b) +
                                              f(a, in, i, j - 1) * step(j - 1, in, b);
                }
            }
        }
    }

    marginal_[0] = {1 - theta[0], theta[0]};  // eq. 53-54
    prefix_[0] = {0, gene.lengths[0]};        // eq. 35-36
    for (std::size_t i = 1; i < size_; ++i) {
        for (const State state : both_states) {  // eq. 55-56 and 37-38
            double before = 0;
            for (const State previous : both_states) {
                const double joint = marginal_[i - 1][previous] * step(i - 1, previous, state);
                marginal_[i][state] += joint;
                before += joint * prefix_[i - 1][previous];
            }
            prefix_[i][state] =
                own_length(i, state) + (before > 0 ? before / marginal_[i][state] : 0);
        }
    }

    suffix_.back() = {0, gene.lengths.back()};  // eq. 51-52
    for (std::size_t i = size_ - 1; i-- > 0;) {
        for (const State state : both_states) {  // eq. 49-50
            suffix_[i][state] = own_length(i, state) + suffix_[i + 1][in] * step(i, state, in) +
                                suffix_[i + 1][out] * step(i, state, out);
        }
    }
}

double Em::step(const Parameters& theta, Parameters& next, bool /*score*/) const {
    const Tables tables(gene_, theta);
    const std::size_t signatures = gene_.signatures.size();
    const auto per_length = [](double count, double length) {
        return length > 0 ? count / length : 0;
    };

    double likelihood = 0;
    std::array<double, 2> first_state{};
    for (std::size_t j = 0; j < signatures; ++j) {
        const Subpath& s = gene_.signatures[j];
        const double reach = tables.probability(s.first, in);
        likelihood += gene_.counts[j] *
                      std::log(reach * subpath_weight(gene_, theta, s) / tables.expected_length());
        for (const State state : both_states) {  // eq. 29-30 and 96-97
            first_state[state] += gene_.counts[j] * tables.probability(0, state) *
                                  tables.f(state, in, 0, s.first) / reach;
        }
    }
    next[0] = share_of(per_length(first_state[in], tables.suffix_length(0, in)),  // eq. 22-24
                       per_length(first_state[out], tables.suffix_length(0, out)), theta[0]);

    for (std::size_t i = 0; i < gene_.boundaries.size(); ++i) {
        next[i + 1] = theta[i + 1];
        if (gene_.boundaries[i] == Boundary::plain) continue;
        const State from = choosing_state(gene_.boundaries[i]);
        std::array<double, 2> rate{};
        for (const State to : both_states) {  // eq. 17, 19 and 20
            double count = 0;
            for (std::size_t j = 0; j < signatures; ++j) {
                count += gene_.counts[j] *
                         passage(gene_, theta, tables, gene_.signatures[j], i, from, to);
            }
            rate[to] =
                per_length(count, tables.prefix_length(i, from) + tables.suffix_length(i + 1, to));
        }
        next[i + 1] =
            share_of(rate[from == in ? out : in], rate[from], theta[i + 1]);  // eq. 16, 21
    }
    repair(next);
    return likelihood;
}

void Em::repair(Parameters& theta) {
    for (double& value : theta) value = std::clamp(value, margin, 1 - margin);
}

double Em::distance(const Parameters& a, const Parameters& b) {
    double most = 0;
    for (std::size_t i = 0; i < a.size(); ++i) most = std::max(most, std::abs(a[i] - b[i]));
    return most;
}

}  // namespace mcsplicer::paper
