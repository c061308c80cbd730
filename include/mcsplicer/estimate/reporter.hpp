#pragma once

#include "mcsplicer/estimate/estimate.hpp"
#include "mcsplicer/estimate/intervals.hpp"
#include "mcsplicer/estimate/shown.hpp"
#include "mcsplicer/model/quantities.hpp"

namespace mcsplicer {

// With fewer, a row is flagged.
inline constexpr double enough_fragments = 10;

// A share without what is left of an absent form, which a fit only nears.
inline double tidied(double share) {
    return share < 1e-6 ? 0 : std::min(share, 1.0);
}

// Turns a fit's quantities into estimates. The fit is empty for a gene without fragments.
class Reporter {
public:
    Reporter(const CountedGene& gene, const ModelFit& fit, const LibraryBias& bias,
             const ModelOptions& options);

    // `shown` counts the fragments that show the choice. They answer where the model cannot.
    [[nodiscard]] Estimate estimate(std::size_t quantity, std::optional<Shown> shown) const;
    [[nodiscard]] bool is_modelled(std::size_t quantity) const;
    [[nodiscard]] std::vector<double> replicates(std::size_t quantity,
                                                 std::optional<Shown> shown) const;
    // Whether another gene took a notable share of the fragments in any of the segments.
    [[nodiscard]] bool is_contested(Route segments) const;

private:
    // The fragments that the paths leave unexplained, and the weight that they have beside them.
    struct Noise {
        double share = 0;
        double weight = 0;
        double fragments = 0;
    };

    [[nodiscard]] bool is_guided() const { return !fit_.variances.empty(); }
    [[nodiscard]] double expected_fragments(std::size_t quantity) const;
    [[nodiscard]] Noise noise_at(std::size_t quantity, std::optional<Shown> shown) const;
    [[nodiscard]] Uncertainty uncertainty(std::size_t quantity, std::optional<Shown> shown,
                                          double estimate) const;
    void check_against_fragments(Estimate& estimate, SiteTally shown) const;
    [[nodiscard]] double replicate_variance(std::size_t quantity, double estimate) const;

    const ModelFit& fit_;
    const LibraryBias& bias_;
    const ModelOptions& options_;
    Calibration calibration_;
    double fragments_;
    std::vector<bool> contested_;
};

}  // namespace mcsplicer
