#include "mcsplicer/model/resample.hpp"

#include <gtest/gtest.h>

namespace mcsplicer::test {
namespace {

TEST(Resampler, DrawsHaveAPoissonsMeanAndVariance) {
    const std::vector<float> counts = {0.3F, 4, 11, 13, 900};
    Resampler resampler(counts, 7);
    std::vector<double> sums(counts.size());
    std::vector<double> squares(counts.size());
    constexpr double draws = 4000.0 * Batch::width;
    for (int batch = 0; batch < 4000; ++batch) {
        const std::vector<Batch>& drawn = resampler.poisson();
        for (std::size_t i = 0; i < counts.size(); ++i) {
            const Batch off = drawn[i] - counts[i];
            sums[i] += sum_of_slots(off);
            squares[i] += sum_of_slots(off * off);
        }
    }
    for (std::size_t i = 0; i < counts.size(); ++i) {
        EXPECT_NEAR(sums[i] / draws, 0, 4 * std::sqrt(counts[i] / draws));
        EXPECT_NEAR(squares[i] / draws / counts[i], 1, 0.05);
    }
}

TEST(Resampler, AMultinomialKeepsTheTotal) {
    const std::vector<float> counts = {1, 5, 44};
    Resampler resampler(counts, 7);
    for (int batch = 0; batch < 50; ++batch) {
        const std::vector<Batch>& drawn = resampler.multinomial();
        EXPECT_EQ(largest_slot(magnitude(drawn[0] + drawn[1] + drawn[2] - 50)), 0);
    }
}

}  // namespace
}  // namespace mcsplicer::test
