#pragma once

#include <optional>
#include <vector>

#include "mcsplicer/library/bias.hpp"

namespace mcsplicer {

struct Bounds {
    double low = 0;
    double high = 1;
};

// The paper's interval: percentiles of the replicates, widened if need be to hold the estimate.
Bounds percentile_interval(std::vector<double> replicates, double estimate, double confidence);

// What bears on how far an estimated share may be from the truth.
struct Uncertainty {
    double estimate = 0;
    double sampling_variance = 0;
    double expected_fragments = 0;             // that would show the choice
    double misfit = 0;                         // see ModelFit
    std::optional<SiteTally> shown;            // none where no one fragment can show the choice
    std::optional<double> posterior_variance;  // none for the chains
};

// An interval that allows for systematic error and for few reads.
class Calibration {
public:
    Calibration(const LibraryBias& bias, double confidence);
    [[nodiscard]] Bounds interval(const Uncertainty& uncertainty) const;

private:
    [[nodiscard]] double error_variance(const Uncertainty& uncertainty) const;
    [[nodiscard]] Bounds score_interval(double estimate, double variance, double scatter) const;

    const LibraryBias& bias_;
    double z_;
};

}  // namespace mcsplicer
