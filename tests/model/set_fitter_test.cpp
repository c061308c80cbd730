#include "mcsplicer/model/paths/set_fitter.hpp"

#include <gtest/gtest.h>

namespace mcsplicer::test {
namespace {

// Two paths, and three entries: of both, of the first alone and of the second alone. There is one
// bin.
class TwoPaths : public testing::Test {
protected:
    TwoPaths() {
        data.first_bin_row = Batch::width;
        data.bins.resize(1);
        data.weights = data.base = Column(data.rows());
        for (Batch& batch : data.base.batches()) batch = 1;
        for (std::size_t p = 0; p < 2; ++p) {
            candidates[p].rates = Column(data.rows());
            candidates[p].chain = static_cast<std::uint32_t>(p);
        }
        for (std::size_t r = 0; r < rows.size(); ++r) {
            const std::size_t row = r == 3 ? data.first_bin_row : r;
            data.weights[row] = rows[r][0];
            data.base[row] = rows[r][1];
            candidates[0].rates[row] = rows[r][2];
            candidates[1].rates[row] = rows[r][3];
        }
    }

    [[nodiscard]] double likelihood(double first, double second) const {
        double log = 0;
        for (const auto& row : rows)
            log += row[0] * std::log(row[1] + first * row[2] + second * row[3]);
        return std::exp(log);
    }

    // The posterior's mass, and that times the second path's share, on a grid. Without `both`, of
    // the first path alone.
    [[nodiscard]] std::array<double, 2> integrals(bool both) const {
        const double k = share_shape;
        const int shares = both ? 400 : 1;
        std::array<double, 2> sums{};
        for (int i = 0; i < 600; ++i) {
            const double level = std::exp(0.01 * i - 3);
            for (int j = 0; j < shares; ++j) {
                const double share = both ? (j + 0.5) / shares : 0;
                const double prior =
                    both ? std::pow(share * (1 - share), k - 1) / std::beta(k, k) : 1;
                const double mass =
                    0.01 / shares * prior * likelihood(level * (1 - share), level * share);
                sums[0] += mass;
                sums[1] += mass * share;
            }
        }
        return sums;
    }

    // The weight, the base, and each path's rate.
    const std::array<std::array<float, 4>, 4> rows = {
        {{30, 0.01F, 1, 1}, {12, 0.01F, 1, 0}, {4, 0.03F, 0, 1}, {-66, 0.3F, 0.7F, 0.6F}}};
    const Gene gene{"G", "", "1", Strand::plus, {{"T", {{100, 200}}}}};
    const CountedGene counted{gene, {}, SpliceGraph(gene)};
    const LibraryBias bias{.long_reads = true};
    GeneData data{counted, counted.counts, bias, {}};
    std::vector<Candidate> candidates{2};
};

TEST_F(TwoPaths, TheOddsOfASecondPathAreThoseOfNumericalIntegration) {
    SetFitter fitter(data, data.weights, candidates);
    PathSet alone{{{0, 5}}};
    PathSet both{{{0, 0.1}, {1, 3}}};
    ASSERT_TRUE(fitter.fit(both));
    ASSERT_TRUE(fitter.converged());
    ASSERT_TRUE(fitter.fit(alone));
    EXPECT_NEAR(both.log_posterior - alone.log_posterior,
                std::log(integrals(true)[0] / integrals(false)[0]), 0.1);
    EXPECT_NEAR(both.members[1].amount / (both.members[0].amount + both.members[1].amount),
                integrals(true)[1] / integrals(true)[0], 0.02);

    SetQueue guesses;
    ASSERT_TRUE(fitter.guess_with(alone, 1, -HUGE_VAL, guesses));
    PathSet guess;
    ASSERT_TRUE(guesses.take(-HUGE_VAL, guess));
    EXPECT_EQ(guess.members.size(), 2);
    EXPECT_NEAR(guess.log_posterior, both.log_posterior, 1.5);
}

}  // namespace
}  // namespace mcsplicer::test
