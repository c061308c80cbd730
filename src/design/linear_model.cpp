#include "mcsplicer/design/linear_model.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <limits>

namespace mcsplicer {
namespace {

// A column that keeps less of its length than this is a combination of those before it.
constexpr double dependence_tolerance = 1e-7;

// Takes the blocks, and the columns added so far, out of other columns (Gram-Schmidt). Columns
// are scaled by the roots of the weights, so that plain sums of squares are the weighted ones.
class Adjuster {
public:
    Adjuster(const Design& design, std::span<const double> weights)
        : block_(design.block), weights_(weights), block_weights_(design.blocks) {
        for (std::size_t i = 0; i < weights.size(); ++i) block_weights_[block_[i]] += weights[i];
    }

    template <typename ValueOfSample>
    [[nodiscard]] Eigen::VectorXd adjusted(ValueOfSample value) const {
        std::vector<double> sums(block_weights_.size());
        for (std::size_t i = 0; i < weights_.size(); ++i) {
            if (weights_[i] > 0) sums[block_[i]] += weights_[i] * value(i);
        }
        Eigen::VectorXd column = Eigen::VectorXd::Zero(std::ssize(weights_));
        for (std::size_t i = 0; i < weights_.size(); ++i) {
            if (weights_[i] == 0) continue;
            column[static_cast<Eigen::Index>(i)] =
                std::sqrt(weights_[i]) * (value(i) - sums[block_[i]] / block_weights_[block_[i]]);
        }
        for (const Eigen::VectorXd& axis : axes_) column -= axis.dot(column) * axis;
        return column;
    }

    void add_covariate(const std::vector<double>& values) {
        const Eigen::VectorXd column = adjusted([&](std::size_t i) { return values[i]; });
        double squares = 0;
        for (std::size_t i = 0; i < values.size(); ++i)
            squares += weights_[i] * values[i] * values[i];
        if (column.norm() > dependence_tolerance * std::sqrt(squares))
            axes_.emplace_back(column.normalized());
    }

    [[nodiscard]] int df_left() const {
        const auto positive = [](double weight) { return weight > 0; };
        return static_cast<int>(std::ranges::count_if(weights_, positive) -
                                std::ranges::count_if(block_weights_, positive) -
                                std::ssize(axes_));
    }

private:
    const std::vector<std::size_t>& block_;
    std::span<const double> weights_;
    std::vector<double> block_weights_;
    std::vector<Eigen::VectorXd> axes_;
};

// How much of a sample belongs to a level.
double membership(const Design& design, std::size_t sample, std::size_t level) {
    if (design.effect != Effect::trend) return design.level[sample] == level ? 1 : 0;
    return level == 1 ? design.position[sample] : 1 - design.position[sample];
}

// The levels that get a column; none if too few have samples.
std::vector<std::size_t> offset_levels(const Design& design, std::span<const double> weights) {
    std::vector<bool> seen(design.levels);
    for (std::size_t i = 0; i < weights.size(); ++i) {
        if (weights[i] > 0) seen[design.level[i]] = true;
    }
    std::vector<std::size_t> levels;
    for (std::size_t level = 0; level < design.levels; ++level) {
        if (seen[level]) levels.push_back(level);
    }
    if (design.effect == Effect::interaction) {
        if (levels.size() < design.levels) return {};
        return {1, 3};
    }
    if (!levels.empty()) levels.erase(levels.begin());
    return levels;
}

// Shifts the offsets of the levels from `first` to before `end` so that, weighted, they average to
// the mean of their samples.
void centre_level_means(const Design& design, std::size_t first, std::size_t end,
                        std::span<const double> values, std::span<const double> weights,
                        LinearFit& fit) {
    double gap = 0;
    double total = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
        if (weights[i] == 0 || design.level[i] < first || design.level[i] >= end) continue;
        gap += weights[i] * values[i];
        total += weights[i];
    }
    for (std::size_t level = first; level < end; ++level)
        gap -= fit.level_weights[level] * fit.level_means[level];
    for (std::size_t level = first; level < end; ++level) {
        fit.level_means[level] +=
            fit.level_weights[level] > 0 ? gap / total : std::numeric_limits<double>::quiet_NaN();
    }
}

}  // namespace

double LinearFit::variance_of_difference(std::size_t a, std::size_t b) const {
    const std::size_t levels = level_means.size();
    return covariance[a * levels + a] + covariance[b * levels + b] - 2 * covariance[a * levels + b];
}

LinearFit fit_linear_model(const Design& design, std::span<const double> values,
                           std::span<const double> weights) {
    LinearFit fit;
    fit.level_weights.resize(design.levels);
    for (std::size_t i = 0; i < weights.size(); ++i) {
        if (design.effect == Effect::trend) {
            for (const std::size_t end : {0, 1})
                fit.level_weights[end] += weights[i] * membership(design, i, end);
        } else {
            fit.level_weights[design.level[i]] += weights[i];
        }
    }
    const std::vector<std::size_t> others = offset_levels(design, weights);
    if (others.empty()) return fit;
    const Eigen::Index effects = std::ssize(others);

    Adjuster adjuster(design, weights);
    for (const std::vector<double>& covariate : design.covariates)
        adjuster.add_covariate(covariate);
    if (design.effect == Effect::interaction) {
        // Donors may stand in for this column, which takes nothing from the interaction.
        std::vector<double> second_pair;
        for (const std::size_t level : design.level) second_pair.push_back(level >= 2 ? 1 : 0);
        adjuster.add_covariate(second_pair);
    }
    Eigen::MatrixXd columns(std::ssize(weights), effects);
    for (Eigen::Index k = 0; k < effects; ++k) {
        columns.col(k) =
            adjuster.adjusted([&](std::size_t i) { return membership(design, i, others[k]); });
    }
    const Eigen::LLT<Eigen::MatrixXd> factor(columns.transpose().lazyProduct(columns));
    if (factor.info() != Eigen::Success) return fit;
    for (Eigen::Index k = 0; k < effects; ++k) {
        // The factor's diagonal is worked out from squares, so it has half the digits.
        const double kept = std::pow(factor.matrixLLT()(k, k), 2) / fit.level_weights[others[k]];
        if (kept < dependence_tolerance) return fit;
    }

    const Eigen::VectorXd response = adjuster.adjusted([&](std::size_t i) { return values[i]; });
    const Eigen::MatrixXd covariance = factor.solve(Eigen::MatrixXd::Identity(effects, effects));
    const Eigen::VectorXd moments = columns.transpose().lazyProduct(response);
    const Eigen::VectorXd offsets = covariance.lazyProduct(moments);
    const Eigen::VectorXd explained = columns.lazyProduct(offsets);
    fit.estimable = true;
    fit.effect_squares = explained.squaredNorm();
    fit.residual_squares = (response - explained).squaredNorm();
    fit.effect_df = static_cast<int>(effects);
    fit.residual_df = adjuster.df_left() - fit.effect_df;
    fit.level_means.resize(design.levels);
    fit.covariance.resize(design.levels * design.levels);
    for (Eigen::Index k = 0; k < effects; ++k) {
        fit.level_means[others[k]] = offsets[k];
        for (Eigen::Index j = 0; j < effects; ++j)
            fit.covariance[others[k] * design.levels + others[j]] = covariance(k, j);
    }
    const std::size_t together = design.effect == Effect::interaction ? 2 : design.levels;
    for (std::size_t first = 0; first < design.levels; first += together)
        centre_level_means(design, first, first + together, values, weights, fit);
    if (design.effect == Effect::interaction) {
        fit.effect_squares =
            std::pow(offsets[1] - offsets[0], 2) / fit.variance_of_difference(1, 3);
        fit.effect_df = 1;
    }
    return fit;
}

}  // namespace mcsplicer
