#include "mcsplicer/estimate/intervals.hpp"

#include <gtest/gtest.h>

#include <numeric>

namespace mcsplicer::test {
namespace {

LibraryBias flawless_library() {
    LibraryBias bias;
    bias.missing_paths = 0;
    return bias;
}

TEST(Intervals, PercentilesOfTheReplicates) {
    std::vector<double> replicates(101);
    std::iota(replicates.rbegin(), replicates.rend(), 0);
    const Bounds bounds = percentile_interval(replicates, 50, 0.95);
    EXPECT_NEAR(bounds.low, 2.5, 1e-9);
    EXPECT_NEAR(bounds.high, 97.5, 1e-9);
    EXPECT_EQ(percentile_interval(replicates, 99, 0.95).high, 99);
}

TEST(Intervals, AreNormalWhereOnlySamplingIsInDoubt) {
    const LibraryBias bias = flawless_library();
    const Uncertainty deep{0.4, 1e-4, 1e6, 0, SiteTally{4e5, 6e5}, 0.0};
    EXPECT_NEAR(Calibration(bias, 0.95).interval(deep).low, 0.4 - 0.0196, 1e-5);
    EXPECT_NEAR(Calibration(bias, 0.8).interval(deep).high, 0.4 + 0.012816, 1e-5);
}

TEST(Intervals, AreWilsonsWhereNoOtherFormIsKnown) {
    const LibraryBias bias = flawless_library();
    const Uncertainty uncertainty{1, 0, 45, 0, SiteTally{45, 0}, 0.0};
    EXPECT_NEAR(Calibration(bias, 0.95).interval(uncertainty).low, 45 / (45 + 3.8415), 1e-4);
}

TEST(Intervals, ManyFragmentsOneWayOutweighAPoorFitElsewhere) {
    const LibraryBias bias = flawless_library();
    const Uncertainty uncertainty{1, 0, 600, 2, SiteTally{600, 0}, 0.0};
    const Bounds bounds = Calibration(bias, 0.95).interval(uncertainty);
    EXPECT_GT(bounds.low, 0.97);
    EXPECT_LT(bounds.low, 1 - 3.0 / 600);  // the rule of three
    EXPECT_EQ(bounds.high, 1);
}

TEST(Intervals, WidenWithEachSourceOfDoubt) {
    const auto width = [](const LibraryBias& bias, const Uncertainty& uncertainty) {
        const Bounds bounds = Calibration(bias, 0.95).interval(uncertainty);
        return bounds.high - bounds.low;
    };
    const Uncertainty plain{0.4, 1e-4, 1000, 0, SiteTally{400, 600}, 4e-4};
    const double least = 1.2 * width(flawless_library(), plain);

    LibraryBias uneven = flawless_library();
    uneven.unevenness = 0.05;
    EXPECT_GT(width(uneven, plain), least);
    LibraryBias unannotated = flawless_library();
    unannotated.missing_paths = 1;
    EXPECT_GT(width(unannotated, plain), least);

    Uncertainty other = plain;
    other.posterior_variance = 1e-3;
    EXPECT_GT(width(flawless_library(), other), least);
    other = plain;
    other.misfit = 0.2;
    EXPECT_GT(width(flawless_library(), other), least);
    other = plain;
    other.shown = SiteTally{2, 3};
    EXPECT_GT(width(flawless_library(), other), least);
}

}  // namespace
}  // namespace mcsplicer::test
