#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace mcsplicer {

enum class Effect : std::uint8_t {
    of_levels,
    // Along `Design::position`. Levels 0 and 1 are its two ends, and a sample's is the nearer.
    trend,
    // Whether level 3 differs from 2 as 1 does from 0.
    interaction,
};

// What is known of each sample.
struct Design {
    // The groups that are compared.
    std::size_t levels = 0;
    std::vector<std::size_t> level;
    // One factor to adjust for, taken out by centring within its blocks, so that a hundred donors
    // cost no more than two. With none, all samples are one block.
    std::size_t blocks = 1;
    std::vector<std::size_t> block;
    // Whatever else is adjusted for, a value for each sample: numbers, and factors as 0 and 1.
    std::vector<std::vector<double>> covariates;
    Effect effect = Effect::of_levels;
    std::vector<double> position;  // for a trend: from 0 to 1
};

struct LinearFit {
    // False if fewer than two levels have samples (for an interaction, four), or the covariates
    // can stand in for a level.
    // Only `level_weights` is then set.
    bool estimable = false;
    std::vector<double> level_weights;
    // At the mean of the covariates. NaN for a level without samples.
    std::vector<double> level_means;
    // Weighted sums of squares: what the levels explain beyond the covariates, and what is left.
    double effect_squares = 0;
    double residual_squares = 0;
    int effect_df = 0;
    int residual_df = 0;
    // Of the levels' offsets from the first (for an interaction, from the first of their pair),
    // levels by levels, if the weights are 1 / variance.
    std::vector<double> covariance;

    [[nodiscard]] double variance_of_difference(std::size_t a, std::size_t b) const;
};

// Weighted least squares. A sample of weight 0 is left out, whatever its value.
LinearFit fit_linear_model(const Design& design, std::span<const double> values,
                           std::span<const double> weights);

}  // namespace mcsplicer
