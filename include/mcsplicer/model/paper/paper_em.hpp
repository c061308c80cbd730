#pragma once

#include <array>
#include <cstdint>
#include <vector>

// The model of Alqassem et al. (2021), as its supplement gives it. Section and equation numbers
// are the supplement's; segments count from 0 here.
namespace mcsplicer::paper {

enum State : std::uint8_t { out, in };
// `plain` is a cut at which no exon starts or ends.
enum class Boundary : std::uint8_t { exon_start, exon_end, plain };

// The states of consecutive segments, from `first` on (§2.1). Both outer states are `in`.
struct Subpath {
    std::size_t first = 0;
    std::vector<State> states;

    [[nodiscard]] std::size_t last() const { return first + states.size() - 1; }
};

struct Gene {
    std::vector<double> lengths;       // l(X_i)
    std::vector<Boundary> boundaries;  // boundary i lies after segment i
    std::vector<Subpath> signatures;
    std::vector<double> counts;
};

// π, then p or q of each boundary.
using Parameters = std::vector<double>;

// P(Z_{i+1} = to | Z_i = from), eq. 5-8.
double transition(const Gene& gene, const Parameters& theta, std::size_t i, State from, State to);

// w(s), eq. 75.
double subpath_weight(const Gene& gene, const Parameters& theta, const Subpath& subpath);

// What the EM needs of one set of parameters.
class Tables {
public:
    Tables(const Gene& gene, const Parameters& theta);

    // P(Z_j = b | Z_i = a) for i <= j, §2.5.4.
    [[nodiscard]] double f(State a, State b, std::size_t i, std::size_t j) const {
        return f_[i * size_ + j][a][b];
    }
    // P(Z_i = state), §2.5.3.
    [[nodiscard]] double probability(std::size_t i, State state) const {
        return marginal_[i][state];
    }
    // §2.5.1 and §2.5.2.
    [[nodiscard]] double prefix_length(std::size_t i, State state) const {
        return prefix_[i][state];
    }
    [[nodiscard]] double suffix_length(std::size_t i, State state) const {
        return suffix_[i][state];
    }
    // D, the expected length of a transcript.
    [[nodiscard]] double expected_length() const {
        return probability(0, in) * suffix_length(0, in) +
               probability(0, out) * suffix_length(0, out);
    }

private:
    using ByState = std::array<double, 2>;

    std::size_t size_;
    std::vector<std::array<ByState, 2>> f_;
    std::vector<ByState> marginal_, prefix_, suffix_;
};

// For Accelerator.
class Em {
public:
    explicit Em(const Gene& gene) : gene_(gene) {}

    // One E-step and M-step. Returns the log-likelihood of `theta` (eq. 9).
    double step(const Parameters& theta, Parameters& next, bool score = true) const;
    static void repair(Parameters& theta);
    static double distance(const Parameters& a, const Parameters& b);

private:
    const Gene& gene_;
};

}  // namespace mcsplicer::paper
