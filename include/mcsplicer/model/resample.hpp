#pragma once

#include <array>
#include <span>
#include <vector>

#include "mcsplicer/model/batch.hpp"

namespace mcsplicer {

struct Resampling {
    int replicates = 0;
    std::uint64_t seed = 0;  // the gene's own
    bool warm_start = true;

    [[nodiscard]] std::size_t batches() const {
        return (static_cast<std::size_t>(replicates) + Batch::width - 1) / Batch::width;
    }
};

// Redraws a gene's fragments, a batch of replicates at a time.
class Resampler {
public:
    Resampler(std::span<const float> counts, std::uint64_t seed);

    // Each count from a Poisson. For shares that is the multinomial, but for a total that varies.
    const std::vector<Batch>& poisson();
    // With the total kept: fragments are added or removed at random until it is.
    const std::vector<Batch>& multinomial();
    // Standard normal numbers.
    Batch normal();

private:
    std::vector<float> counts_;
    std::vector<float> chance_of_none_;
    std::array<Batch, 4> state_;  // xoshiro128++ in each slot, as bits
    std::uint64_t scalar_state_;
    std::vector<Batch> drawn_;
};

}  // namespace mcsplicer
