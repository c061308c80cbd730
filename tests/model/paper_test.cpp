#include <gtest/gtest.h>

#include "mcsplicer/model/chain/accelerate.hpp"
#include "model/random_genes.hpp"

namespace mcsplicer::test {
namespace {

using paper::State;

constexpr unsigned random_genes = 60;

double length_between(const paper::Gene& gene, const ListedPath& path, std::size_t first,
                      std::size_t last) {
    double length = 0;
    for (std::size_t i = first; i <= last; ++i) {
        if (path.states[i] == paper::in) length += gene.lengths[i];
    }
    return length;
}

// Up to the signatures' own lengths, which no parameter touches.
double listed_likelihood(const paper::Gene& gene, const paper::Parameters& theta) {
    const std::vector<ListedPath> paths = list_paths(gene, theta);
    double mean_length = 0;
    for (const ListedPath& path : paths) {
        mean_length += path.chance * length_between(gene, path, 0, gene.lengths.size() - 1);
    }
    double likelihood = 0;
    for (std::size_t j = 0; j < gene.signatures.size(); ++j) {
        const paper::Subpath& signature = gene.signatures[j];
        double chance = 0;
        for (const ListedPath& path : paths) {
            if (std::equal(signature.states.begin(), signature.states.end(),
                           &path.states[signature.first])) {
                chance += path.chance;
            }
        }
        likelihood += gene.counts[j] * std::log(chance / mean_length);
    }
    return likelihood;
}

void expect_tables_at(const RandomGene& made, std::size_t i, State state) {
    const paper::Tables tables(made.gene, made.theta);
    const std::size_t segments = made.gene.lengths.size();
    double chance = 0;
    double prefix = 0;
    double suffix = 0;
    std::vector<double> later_in(segments);
    for (const ListedPath& path : list_paths(made.gene, made.theta)) {
        if (path.states[i] != state) continue;
        chance += path.chance;
        prefix += path.chance * length_between(made.gene, path, 0, i);
        suffix += path.chance * length_between(made.gene, path, i, segments - 1);
        for (std::size_t j = i; j < segments; ++j) {
            if (path.states[j] == paper::in) later_in[j] += path.chance;
        }
    }
    EXPECT_NEAR(tables.probability(i, state), chance, 1e-12);
    EXPECT_NEAR(tables.prefix_length(i, state), prefix / chance, 1e-8);
    EXPECT_NEAR(tables.suffix_length(i, state), suffix / chance, 1e-8);
    for (std::size_t j = i; j < segments; ++j) {
        EXPECT_NEAR(tables.f(state, paper::in, i, j), later_in[j] / chance, 1e-12);
        EXPECT_NEAR(tables.f(state, paper::out, i, j), 1 - later_in[j] / chance, 1e-12);
    }
}

TEST(PaperModel, TablesEqualThoseFromListingAllPaths) {
    for (unsigned seed = 0; seed < random_genes; ++seed) {
        SCOPED_TRACE(seed);
        const RandomGene made(seed);
        for (std::size_t i = 0; i < made.gene.lengths.size(); ++i) {
            expect_tables_at(made, i, paper::in);
            expect_tables_at(made, i, paper::out);
        }
    }
}

TEST(PaperModel, LikelihoodEqualsThatFromListingAllPaths) {
    for (unsigned seed = 0; seed < random_genes; ++seed) {
        const RandomGene made(seed);
        paper::Parameters next(made.theta.size());
        EXPECT_NEAR(paper::Em(made.gene).step(made.theta, next),
                    listed_likelihood(made.gene, made.theta), 1e-8)
            << seed;
    }
}

TEST(PaperModel, LikelihoodNeverFalls) {
    for (unsigned seed = 0; seed < random_genes; ++seed) {
        RandomGene made(seed);
        const paper::Em em(made.gene);
        double before = listed_likelihood(made.gene, made.theta);
        for (int cycle = 0; cycle < 15; ++cycle) {
            Accelerator<double>().run(em, made.theta, {0, 1});
            const double after = listed_likelihood(made.gene, made.theta);
            ASSERT_GE(after, before - 1e-6) << "seed " << seed << ", cycle " << cycle;
            before = after;
        }
    }
}

TEST(PaperModel, NoSmallChangeImprovesTheFit) {
    for (unsigned seed = 0; seed < random_genes; ++seed) {
        RandomGene made(seed);
        const paper::Em em(made.gene);
        Accelerator<double>().run(em, made.theta, {1e-8, 2000});
        const double best = listed_likelihood(made.gene, made.theta);
        for (std::size_t i = 0; i < made.theta.size(); ++i) {
            for (const double change : {-0.01, 0.01}) {
                paper::Parameters other = made.theta;
                other[i] = std::clamp(other[i] + change, 1e-9, 1 - 1e-9);
                EXPECT_LE(listed_likelihood(made.gene, other), best + 1e-3) << seed;
            }
        }
    }
}

}  // namespace
}  // namespace mcsplicer::test
