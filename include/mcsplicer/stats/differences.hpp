#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "mcsplicer/core/worker_pool.hpp"
#include "mcsplicer/design/comparison.hpp"
#include "mcsplicer/stats/measurements.hpp"

namespace mcsplicer {

struct TestOptions {
    double min_delta = 0;
    double min_fragments = 1;
    double confidence = 0.95;
};

enum class Verdict { tested, no_reads, low_coverage, confounded, no_replicates, constant };

struct Difference {
    static constexpr double none = std::numeric_limits<double>::quiet_NaN();

    Verdict verdict = Verdict::tested;
    // By level; for an interaction, each pair's effect and its samples.
    std::vector<double> means;
    std::vector<int> samples;  // those that were used
    std::size_t reference = 0;
    std::size_t test = 1;
    double delta = none;
    double delta_low = none;
    double delta_high = none;
    double log2_odds_ratio = none;
    double p_value = none;
    double q_value = none;
    double gene_q_value = none;
};

struct Differences {
    std::vector<Difference> sites;
    double biological_variance = 0;  // of a typical site's log odds
};

// The share that stands for these samples of one site, as `find_differences` weighs them where it
// has no covariates and nothing to learn from. `level` is of each sample, and NaN is for a level
// without reads.
std::vector<double> level_shares(std::span<const Measurement> samples,
                                 std::span<const std::size_t> level, std::size_t levels);

// `genes` numbers each site's gene.
Differences find_differences(const Measurements& measurements, std::span<const std::uint32_t> genes,
                             const Comparison& comparison, const TestOptions& options,
                             WorkerPool& pool);

}  // namespace mcsplicer
