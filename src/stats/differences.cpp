#include "mcsplicer/stats/differences.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "mcsplicer/stats/angle_gap.hpp"
#include "mcsplicer/stats/distributions.hpp"
#include "mcsplicer/stats/false_discovery.hpp"
#include "mcsplicer/stats/like_sites.hpp"

namespace mcsplicer {
namespace {

constexpr std::size_t sites_per_task = 1024;
// Never 0, whose logarithm no plot can show.
constexpr double least_p_value = 1e-300;

struct Study {
    const Measurements& measurements;
    const Comparison& comparison;
    const TestOptions& options;
};

struct FittedSite {
    FittedSite(const Study& study, std::size_t site, double biological_variance)
        : samples(study.measurements, site, study.options.min_fragments),
          weights(samples.weights(biological_variance)),
          fit(fit_linear_model(study.comparison.design, samples.angles, weights)) {}

    [[nodiscard]] Scatter scatter(std::uint32_t gene) const {
        if (!fit.estimable || fit.residual_df == 0) return {};
        double sampling = 0;
        double used = 0;
        for (std::size_t i = 0; i < weights.size(); ++i) {
            if (weights[i] == 0) continue;
            sampling += weights[i] * samples.sampling_variances[i];
            ++used;
        }
        const double df = samples.is_worth_testing ? fit.residual_df : 0;
        return {{fit.residual_squares / fit.residual_df, df},
                sampling / used,
                samples.mixing,
                samples.depth,
                gene};
    }

    SiteSamples samples;
    std::vector<double> weights;
    LinearFit fit;
};

void for_each_site(WorkerPool& pool, std::size_t sites,
                   const std::function<void(std::size_t)>& body) {
    pool.for_each((sites + sites_per_task - 1) / sites_per_task, [&](std::size_t task) {
        const std::size_t end = std::min(sites, (task + 1) * sites_per_task);
        for (std::size_t site = task * sites_per_task; site < end; ++site) body(site);
    });
}

// Why a site has no fit.
Verdict obstacle(const Study& study, std::size_t site, const std::vector<int>& samples_used) {
    const int needed = study.comparison.design.effect == Effect::interaction ? 4 : 2;
    const auto several = [needed](const std::vector<int>& by_level) {
        return std::ranges::count_if(by_level, [](int count) { return count > 0; }) >= needed;
    };
    if (several(samples_used)) return Verdict::confounded;
    std::vector<int> with_reads(samples_used.size());
    for (std::size_t i = 0; i < study.measurements.size(); ++i) {
        if (!std::isnan(study.measurements[i][site].share))
            ++with_reads[study.comparison.design.level[i]];
    }
    return several(with_reads) ? Verdict::low_coverage : Verdict::no_reads;
}

// Each level's samples and mean, and which two levels stand as reference and test.
Difference describe_levels(const Study& study, const FittedSite& site) {
    const Design& design = study.comparison.design;
    Difference result;
    result.samples.resize(design.levels);
    std::vector<double> angles(design.levels);
    std::vector<double> weights(design.levels);
    for (std::size_t i = 0; i < site.weights.size(); ++i) {
        if (site.weights[i] == 0) continue;
        const std::size_t level = design.level[i];
        ++result.samples[level];
        weights[level] += site.weights[i];
        angles[level] +=
            site.weights[i] / weights[level] * (site.samples.angles[i] - angles[level]);
    }
    if (site.fit.estimable) angles = site.fit.level_means;
    std::vector<std::size_t> present;
    result.means.assign(design.levels, Difference::none);
    for (std::size_t level = 0; level < design.levels; ++level) {
        if (result.samples[level] == 0) continue;
        result.means[level] = site.samples.scale.share(angles[level]);
        present.push_back(level);
    }
    if (study.comparison.any_level && !present.empty()) {
        const auto [lowest, highest] =
            std::ranges::minmax(present, {}, [&](std::size_t level) { return angles[level]; });
        result.reference = lowest;
        result.test = present.size() > 1 ? highest : (lowest + 1) % design.levels;
    }
    return result;
}

AngleGap gap_between(const FittedSite& site, std::size_t reference, std::size_t test,
                     Variance spread) {
    const LinearFit& fit = site.fit;
    return {
        site.samples.scale,
        fit.level_means[reference],
        fit.level_means[test],
        {spread.value * fit.variance_of_difference(reference, test), spread.df},
        fit.level_weights[reference] / (fit.level_weights[reference] + fit.level_weights[test])};
}

bool has_interval(const Study& study, const FittedSite& site) {
    return site.fit.residual_df > 0 || site.samples.has_standard_errors ||
           study.comparison.counts_give_noise;
}

double any_effect_p(const LinearFit& fit, Variance spread) {
    return f_upper_tail(fit.effect_squares / fit.effect_df / spread.value, fit.effect_df,
                        spread.df);
}

void add_interaction(const Study& study, const FittedSite& site, Variance spread,
                     Difference& result) {
    const std::vector<double>& means = result.means;
    const auto odds = [&](std::size_t level) { return site.samples.scale.log2_odds(means[level]); };
    result.delta = (means[3] - means[2]) - (means[1] - means[0]);
    result.log2_odds_ratio = (odds(3) - odds(2)) - (odds(1) - odds(0));
    if (!has_interval(study, site)) return;

    const AngleGap first = gap_between(site, 0, 1, spread);
    const AngleGap second = gap_between(site, 2, 3, spread);
    // The less certain effect moves more.
    const double part = second.variance.value / (first.variance.value + second.variance.value);
    const auto delta_moved_by = [&](double angle) {
        return second.delta_at(second.test - second.reference + part * angle) -
               first.delta_at(first.test - first.reference - (1 - part) * angle);
    };
    const double error = std::sqrt(spread.value * site.fit.variance_of_difference(1, 3));
    const double reach = error * t_upper_quantile((1 - study.options.confidence) / 2, spread.df);
    result.delta_low = std::min(result.delta, delta_moved_by(-reach));
    result.delta_high = std::max(result.delta, delta_moved_by(reach));
    if (result.verdict != Verdict::tested) return;

    double p = any_effect_p(site.fit, spread);
    if (const double least = study.options.min_delta; least > 0) {
        const double size = std::abs(result.delta);
        const double in_shares = (delta_moved_by(error) - delta_moved_by(-error)) / 2;
        p = in_shares > 0 ? std::max(p, t_upper_tail((size - least) / in_shares, spread.df) +
                                            t_upper_tail((size + least) / in_shares, spread.df))
                          : 1;
    }
    result.p_value = std::clamp(p, least_p_value, 1.0);
}

// `spread` is the factor by which the samples' variances exceed what the weights stand for.
void add_change(const Study& study, const FittedSite& site, Variance spread, Difference& result) {
    if (study.comparison.design.effect == Effect::interaction) {
        add_interaction(study, site, spread, result);
        return;
    }
    const LinearFit& fit = site.fit;
    const AngleScale& scale = site.samples.scale;
    const std::size_t reference = result.reference;
    const std::size_t test = result.test;
    result.delta = result.means[test] - result.means[reference];
    result.log2_odds_ratio =
        scale.log2_odds(result.means[test]) - scale.log2_odds(result.means[reference]);
    if (!has_interval(study, site)) return;

    const AngleGap change = gap_between(site, reference, test, spread);
    // The two levels were picked as the farthest apart of this many pairs.
    const double pairs = fit.effect_df * (fit.effect_df + 1) / 2.0;
    const double tail = (1 - study.options.confidence) / 2 / pairs;
    result.delta_low = std::min(result.delta, change.delta_bound(tail, -1));
    result.delta_high = std::max(result.delta, change.delta_bound(tail, 1));
    if (result.verdict != Verdict::tested) return;

    double p = any_effect_p(fit, spread);
    if (study.options.min_delta > 0) {
        const double of_pair = std::min(1.0, change.p_value(study.options.min_delta));
        p = std::max(p, -std::expm1(pairs * std::log1p(-of_pair)));  // Sidak
    }
    result.p_value = std::max(p, least_p_value);
}

// Replicates that agree closely show that biology varies little, not that few reads are precise.
// So a `spread` below 1 may take away only the biological part of the difference's variance,
// which is small where one side is much shallower than the samples that set the spread.
double least_spread(const Study& study, const FittedSite& site, const Difference& sides,
                    double usual_sampling_part, double spread) {
    double sampling = 0;
    double total = 0;
    for (std::size_t i = 0; i < site.weights.size(); ++i) {
        const std::size_t level = study.comparison.design.level[i];
        const bool compared =
            !study.comparison.any_level || level == sides.reference || level == sides.test;
        if (site.weights[i] == 0 || !compared) continue;
        const double influence = std::pow(site.weights[i] / site.fit.level_weights[level], 2);
        sampling += influence * site.samples.sampling_variances[i];
        total += influence / site.weights[i];
    }
    if (spread >= 1) return 1;
    if (spread <= usual_sampling_part) return sampling / total;
    return std::lerp(sampling / total, 1.0,
                     (spread - usual_sampling_part) / (1 - usual_sampling_part));
}

Difference test_site(const Study& study, std::size_t index, double biological_variance,
                     Variance prior) {
    constexpr Variance as_weighted{1, std::numeric_limits<double>::infinity()};
    const FittedSite site(study, index, biological_variance);
    Difference result = describe_levels(study, site);
    if (!site.fit.estimable) {
        result.verdict = obstacle(study, index, result.samples);
    } else if (site.fit.residual_df == 0) {
        result.verdict = Verdict::no_replicates;
        add_change(study, FittedSite(study, index, 0), as_weighted, result);
    } else if (!site.samples.is_worth_testing) {
        result.verdict = site.samples.has_both_forms ? Verdict::low_coverage : Verdict::constant;
        add_change(study, site, as_weighted, result);
    } else {
        const Scatter scatter = site.scatter(0);
        Variance spread = shrunk(scatter.residual, prior);
        spread.value = std::max(
            spread.value, least_spread(study, site, result, scatter.sampling_part, spread.value));
        add_change(study, site, spread, result);
    }
    if (study.comparison.design.effect == Effect::interaction) {
        result.means = {result.means[1] - result.means[0], result.means[3] - result.means[2]};
        result.samples = {result.samples[0] + result.samples[1],
                          result.samples[2] + result.samples[3]};
    }
    return result;
}

void add_q_values(std::vector<Difference>& sites, std::span<const std::uint32_t> genes) {
    std::vector<double> p_values;
    p_values.reserve(sites.size());
    for (const Difference& site : sites) p_values.push_back(site.p_value);
    const std::vector<double> of_sites = q_values(p_values);
    const std::vector<double> of_genes = gene_q_values(p_values, genes);
    for (std::size_t i = 0; i < sites.size(); ++i) {
        sites[i].q_value = of_sites[i];
        sites[i].gene_q_value = of_genes[i];
    }
}

}  // namespace

std::vector<double> level_shares(std::span<const Measurement> samples,
                                 std::span<const std::size_t> level, std::size_t levels) {
    Measurements measurements;
    for (const Measurement& sample : samples) measurements.push_back({sample});
    const Comparison comparison{
        {levels, {level.begin(), level.end()}, 1, std::vector<std::size_t>(level.size())}};
    const TestOptions options;
    const Study study{measurements, comparison, options};
    return describe_levels(study, FittedSite(study, 0, usual_biological_variance)).means;
}

Differences find_differences(const Measurements& measurements, std::span<const std::uint32_t> genes,
                             const Comparison& comparison, const TestOptions& options,
                             WorkerPool& pool) {
    const Study study{measurements, comparison, options};
    const auto scatter_under = [&](double biological_variance) {
        std::vector<Scatter> scatter(genes.size());
        for_each_site(pool, genes.size(), [&](std::size_t site) {
            scatter[site] = FittedSite(study, site, biological_variance).scatter(genes[site]);
        });
        return scatter;
    };
    Differences result;
    result.biological_variance = typical_biological_variance(
        scatter_under(usual_biological_variance), usual_biological_variance);
    const std::vector<Variance> priors =
        priors_from_like_sites(scatter_under(result.biological_variance));
    result.sites.resize(genes.size());
    for_each_site(pool, genes.size(), [&](std::size_t site) {
        result.sites[site] = test_site(study, site, result.biological_variance, priors[site]);
    });
    add_q_values(result.sites, genes);
    return result;
}

}  // namespace mcsplicer
