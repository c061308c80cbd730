#include <gtest/gtest.h>

#include "mcsplicer/model/chain/chain_em.hpp"
#include "mcsplicer/model/paper/paper_model.hpp"
#include "model/random_genes.hpp"

namespace mcsplicer::test {
namespace {

struct ChainPath {
    std::vector<std::uint32_t> links;
    double chance = 1;
    double length = 0;
};

std::vector<ChainPath> list_chain_paths(const Chain& chain, const ChainParameters& x) {
    std::vector<std::vector<ChainPath>> ending_at(chain.lengths.size());
    ending_at[0].emplace_back();
    for (std::uint32_t l = 0; l < chain.links.size(); ++l) {
        for (ChainPath path : ending_at[chain.links[l].from]) {
            path.links.push_back(l);
            path.chance *= x[l];
            path.length += chain.lengths[chain.links[l].to];
            ending_at[chain.links[l].to].push_back(path);
        }
    }
    return ending_at.back();
}

// Any graph, with classes that have two readings and a background.
Chain random_chain(unsigned seed) {
    std::mt19937 random(seed);
    const auto sink = static_cast<std::uint32_t>(4 + random() % 5);
    Chain chain;
    for (std::uint32_t from = 0; from < sink; ++from) {
        chain.lengths.push_back(from == 0 ? 0 : static_cast<double>(20 + random() % 300));
        for (std::uint32_t to = from + 1; to <= sink - (from == 0 ? 1 : 0); ++to) {
            if (to == from + 1 || random() % 3 == 0) chain.links.push_back({from, to});
        }
    }
    chain.lengths.push_back(0);
    for (std::uint32_t c = 0; chain.class_ends.size() < 12; ++c) {
        while (chain.readings.size() < 2 * (std::size_t{c} + 1)) {
            const auto l = static_cast<std::uint32_t>(random() % chain.links.size());
            const auto [from, to] = chain.links[l];
            if (from == 0) continue;
            const auto weight = static_cast<float>(1 + random() % 9);
            chain.readings.push_back({from, to == sink ? from : to, weight});
            if (to != sink) chain.reading_links.push(l);
            chain.reading_links.end_row();
        }
        chain.class_ends.push_back(2 * (c + 1));
        chain.class_background.push_back(0.01F);
        chain.draws.push_back({{c, Chain::none}, {}});
        chain.draw_counts.push_back(static_cast<float>(20 + random() % 100));
    }
    return chain;
}

// Poisson counts, with every path's part worked out by itself.
double listed_objective(const Chain& chain, const ChainParameters& x) {
    const double abundance = x.back() * chain.unit;
    std::vector<double> rates(chain.class_background.begin(), chain.class_background.end());
    double objective = 0;
    for (const ChainPath& path : list_chain_paths(chain, x)) {
        objective -= abundance * path.chance * path.length;
        for (std::size_t r = 0; r < chain.readings.size(); ++r) {
            const bool enters = std::ranges::any_of(path.links, [&](std::uint32_t l) {
                return chain.links[l].to == chain.readings[r].first;
            });
            if (enters && std::ranges::includes(path.links, chain.reading_links[r])) {
                rates[r / 2] += abundance * path.chance * chain.readings[r].weight;
            }
        }
    }
    for (std::size_t c = 0; c < rates.size(); ++c) {
        objective += chain.draw_counts[c] * std::log(rates[c]);
    }
    return objective;
}

ChainParameters uneven_start(Chain& chain) {
    std::vector<double> weights;
    for (std::size_t l = 0; l < chain.links.size(); ++l) {
        weights.push_back(static_cast<double>(1 + l * 7 % 5));
    }
    return start_chain(chain, weights);
}

TEST(ChainEngine, LikelihoodEqualsThatFromListingAllPaths) {
    for (unsigned seed = 0; seed < 40; ++seed) {
        Chain chain = random_chain(seed);
        const ChainParameters x = uneven_start(chain);
        ChainEm<double> em(chain);
        em.observe(chain.draw_counts);
        ChainParameters next(x.size());
        EXPECT_NEAR(em.step(x, next, true), listed_objective(chain, x), 1e-7) << seed;
    }
}

TEST(ChainEngine, NoSmallChangeImprovesTheFit) {
    for (unsigned seed = 0; seed < 40; ++seed) {
        Chain chain = random_chain(seed);
        ChainParameters x = uneven_start(chain);
        EXPECT_TRUE(fit_chain(chain, x, {1e-7, 2000})) << seed;
        const double best = listed_objective(chain, x);
        for (std::size_t i = 0; i < x.size(); ++i) {
            for (const double factor : {0.95, 1.05}) {
                ChainParameters other = x;
                other[i] *= factor;
                ChainEm<double>(chain).repair(other);
                EXPECT_LE(listed_objective(chain, other), best + 1e-3) << seed;
            }
        }
    }
}

TEST(ChainEngine, TakesThePapersStepOnThePapersChain) {
    for (unsigned seed = 0; seed < 60; ++seed) {
        const RandomGene made(seed);
        paper::Parameters theta(made.theta.size());
        paper::Em(made.gene).step(made.theta, theta);

        Chain chain = as_chain(made.gene);
        const ChainParameters x = start_chain(chain, as_link_weights(made.gene, chain, made.theta));
        ChainEm<double> em(chain);
        em.observe(chain.draw_counts);
        ChainParameters next(x.size());
        em.step(x, next, false);

        const ChainParameters expected = as_link_weights(made.gene, chain, theta);
        for (std::size_t l = 0; l < expected.size(); ++l) {
            EXPECT_NEAR(next[l], expected[l], 1e-7) << "seed " << seed << ", link " << l;
        }
    }
}

// One of two equally long exons, seen 300 and 700 times.
TEST(ChainEngine, ReplicatesSpreadAsABinomialFromWarmAndColdStarts) {
    Chain chain{{0, 100, 100, 0}, {{0, 1}, {0, 2}, {1, 3}, {2, 3}}, {{1, 1}, {2, 2}}};
    chain.reading_links.end_row();
    chain.reading_links.end_row();
    chain.class_ends = {1, 2};
    chain.class_background = {0, 0};
    chain.draws = {{{0, Chain::none}, {}}, {{1, Chain::none}, {}}};
    chain.draw_counts = {300, 700};
    ChainParameters x = start_chain(chain, {1, 1, 1, 1});
    fit_chain(chain, x);
    for (const bool warm : {true, false}) {
        double squares = 0;
        for (const std::vector<Batch>& row : replicate_chain(chain, x, {4000, 1, warm})) {
            squares += sum_of_slots((row[0] - 0.3) * (row[0] - 0.3));
        }
        EXPECT_NEAR(std::sqrt(squares / 4000), std::sqrt(0.3 * 0.7 / 1000), 0.0007);
    }
}

}  // namespace
}  // namespace mcsplicer::test
