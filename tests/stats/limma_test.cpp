#include <gtest/gtest.h>

#include "mcsplicer/core/text.hpp"
#include "mcsplicer/design/linear_model.hpp"
#include "mcsplicer/stats/angle_gap.hpp"
#include "mcsplicer/stats/distributions.hpp"
#include "mcsplicer/stats/false_discovery.hpp"
#include "support/files.hpp"
#include "support/program.hpp"

namespace mcsplicer::test {
namespace {

// Three groups, four donors, an age, unequal weights and missing samples: see limma/make_example.R.
class Limma : public testing::Test {
protected:
    Limma() {
        design.covariates.resize(1);
        for (const Row& sample : table("samples.tsv")) {
            design.level.push_back(std::stoul(sample.at("level")));
            design.block.push_back(std::stoul(sample.at("block")));
            design.covariates[0].push_back(number(sample, "age"));
        }
        for (const Row& site : sites) {
            const LinearFit& fit = fits.emplace_back(
                fit_linear_model(design, numbers(site.at("values")), numbers(site.at("weights"))));
            variances.push_back({fit.residual_squares / fit.residual_df, 1.0 * fit.residual_df});
        }
        prior = fit_variance_prior(variances);
    }

    static std::vector<Row> table(const std::string& name) {
        return parse_table(read_file(project_file("tests/stats/limma/" + name)));
    }

    static std::vector<double> numbers(const std::string& list) {
        std::vector<double> values;
        for (const std::string_view item : split(list, ','))
            values.push_back(parse_real(item).value());
        return values;
    }

    // Centred, so that no angle is near the end of the scale.
    [[nodiscard]] AngleGap change(std::size_t site) const {
        const double effect = fits[site].level_means[1] - fits[site].level_means[0];
        const Variance posterior = shrunk(variances[site], prior);
        return {AngleScale(),
                -effect / 2,
                effect / 2,
                {posterior.value * fits[site].variance_of_difference(0, 1), posterior.df}};
    }

    void expect_as_in_limma(std::size_t site, const std::string& column, double ours) const {
        EXPECT_NEAR(ours / number(sites[site], column), 1, 1e-6) << column << " of site " << site;
    }

    // The effect is what `effect_of` makes of the levels' means.
    void expect_design_as_in_limma(const std::string& name,
                                   double (*effect_of)(const std::vector<double>&)) const {
        std::vector<LinearFit> own;
        std::vector<Variance> residuals;
        for (const Row& site : sites) {
            const LinearFit& fit = own.emplace_back(
                fit_linear_model(design, numbers(site.at("values")), numbers(site.at("weights"))));
            residuals.push_back({fit.residual_squares / fit.residual_df, 1.0 * fit.residual_df});
        }
        const Variance own_prior = fit_variance_prior(residuals);
        const std::vector<Row> answers = table("designs.tsv");
        for (std::size_t i = 0; i < sites.size(); ++i) {
            const Variance posterior = shrunk(residuals[i], own_prior);
            const double p = f_upper_tail(own[i].effect_squares / posterior.value, own[i].effect_df,
                                          posterior.df);
            EXPECT_NEAR(effect_of(own[i].level_means) / number(answers.at(i), name + ".effect"), 1,
                        1e-6)
                << name << i;
            EXPECT_NEAR(p / number(answers.at(i), name + ".p"), 1, 1e-6) << name << i;
        }
    }

    Design design{.levels = 3, .blocks = 4};
    std::vector<Row> sites = table("sites.tsv");
    std::vector<LinearFit> fits;
    std::vector<Variance> variances;
    Variance prior;
};

TEST_F(Limma, AgreesOnTheLinearModel) {
    ASSERT_EQ(sites.size(), 60U);
    for (std::size_t i = 0; i < sites.size(); ++i) {
        expect_as_in_limma(i, "effect", fits[i].level_means[1] - fits[i].level_means[0]);
        expect_as_in_limma(i, "unscaled_sd", std::sqrt(fits[i].variance_of_difference(0, 1)));
        expect_as_in_limma(i, "variance", variances[i].value);
        expect_as_in_limma(i, "df", variances[i].df);
    }
}

TEST_F(Limma, AgreesOnTheShrinkage) {
    expect_as_in_limma(0, "prior_variance", prior.value);
    expect_as_in_limma(0, "prior_df", prior.df);
    for (std::size_t i = 0; i < sites.size(); ++i)
        expect_as_in_limma(i, "posterior_variance", shrunk(variances[i], prior).value);
}

TEST_F(Limma, AgreesOnTestsAndIntervals) {
    std::vector<double> p_values;
    for (std::size_t i = 0; i < sites.size(); ++i) {
        expect_as_in_limma(i, "p", p_values.emplace_back(change(i).p_value(0)));
        // Angles of -g/2 and g/2 are shares that differ by sin(g/2).
        expect_as_in_limma(i, "treat_p", change(i).p_value(std::sin(0.1 / 2)));
        expect_as_in_limma(i, "high", 2 * std::asin(change(i).delta_bound(0.025, 1)));
        const Variance posterior = shrunk(variances[i], prior);
        expect_as_in_limma(
            i, "f_p", f_upper_tail(fits[i].effect_squares / 2 / posterior.value, 2, posterior.df));
    }
    const std::vector<double> q = q_values(p_values);
    for (std::size_t i = 0; i < sites.size(); ++i) expect_as_in_limma(i, "q", q[i]);
}

TEST_F(Limma, AgreesOnATrend) {
    design.levels = 2;
    design.effect = Effect::trend;
    for (std::size_t& level : design.level) {
        design.position.push_back(std::vector{0.0, 0.1, 1.0}[level]);
        level /= 2;
    }
    expect_design_as_in_limma("trend",
                              [](const std::vector<double>& means) { return means[1] - means[0]; });
}

TEST_F(Limma, AgreesOnAnInteractionWithAndWithoutDonors) {
    design.levels = 4;
    design.effect = Effect::interaction;
    for (std::size_t i = 0; i < design.level.size(); ++i)
        design.level[i] = (design.level[i] > 0 ? 1 : 0) + (design.block[i] >= 2 ? 2 : 0);
    const auto effect = [](const std::vector<double>& means) {
        return means[3] - means[2] - (means[1] - means[0]);
    };
    expect_design_as_in_limma("paired", effect);
    design.blocks = 1;
    design.block.assign(design.block.size(), 0);
    expect_design_as_in_limma("interaction", effect);
}

}  // namespace
}  // namespace mcsplicer::test
