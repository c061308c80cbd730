#include "mcsplicer/tables/diff_design.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/tables/diff_covariates.hpp"

namespace mcsplicer {
namespace {

constexpr std::size_t names_listed = 8;
// Each level costs a column in every site's fit and in the table.
constexpr std::size_t max_levels = 100;

LinearFit trial_fit(const Design& design) {
    const std::vector<double> ones(design.level.size(), 1);
    return fit_linear_model(design, ones, ones);
}

std::vector<std::string> compared_levels(const SampleSheet& sheet, std::size_t column,
                                         const std::vector<std::string>& contrast) {
    std::vector<std::string> levels = sheet.levels(column);
    const std::string& name = sheet.columns()[column];
    if (contrast.size() == 1) {
        if (levels.size() >= 2 && levels.size() <= max_levels) return levels;
        throw DataError(fmt::format("{}: a contrast takes from 2 to {} levels, and {} has {} ({})",
                                    sheet.path(), max_levels, name, levels.size(),
                                    first_few(levels)));
    }
    const auto spelt_as_in_sheet = [&](const std::string& level) {
        const auto found = std::ranges::find(levels, lowercase(level), lowercase);
        if (found != levels.end()) return *found;
        const bool accented = std::ranges::any_of(level, [](unsigned char c) { return c > 127; });
        throw DataError(fmt::format(
            "{}: no sample has {} {}; its levels are {}{}", sheet.path(), name, level,
            first_few(levels, names_listed),
            accented ? " (an accent can be stored in two ways: copy the level from the sheet)"
                     : ""));
    };
    return {spelt_as_in_sheet(contrast[2]), spelt_as_in_sheet(contrast[1])};
}

Plan plan_for_contrast(const SampleSheet& sheet, const std::vector<std::string>& samples,
                       const std::vector<std::string>& contrast) {
    const std::size_t column = sheet.column(contrast.front());
    Plan plan;
    plan.levels = compared_levels(sheet, column, contrast);
    plan.comparison.any_level = contrast.size() == 1;
    plan.comparison.design.levels = plan.levels.size();
    for (const std::string& name : samples) {
        const std::size_t sample = sheet.find_sample(name).value();
        const std::string& value = sheet.value(sample, column);
        if (value.empty()) {
            sheet.fail(sample, fmt::format("sample {} has no {}; fill it in, or remove the row",
                                           name, sheet.columns()[column]));
        }
        const auto level = std::ranges::find(plan.levels, value);
        if (level == plan.levels.end()) {
            plan.left_out.push_back(fmt::format("{} ({})", name, value));
            continue;
        }
        plan.samples.push_back(name);
        plan.comparison.design.level.push_back(
            static_cast<std::size_t>(level - plan.levels.begin()));
    }
    return plan;
}

// Names the covariate that does it alone, or else all that do it together.
[[noreturn]] void refuse_confounding(const SampleSheet& sheet, const Question& question,
                                     const std::vector<Covariate>& covariates, Design design) {
    std::vector<std::string> culprits;
    for (const Covariate& covariate : covariates) {
        adjust_for({covariate}, design);
        const bool alone = !trial_fit(design).estimable;
        if (alone) culprits.clear();
        culprits.push_back(covariate.name);
        if (alone) break;
    }
    throw DataError(fmt::format(
        "{}: {} {} confounded with {}, so their effects cannot be told apart; leave {} out of "
        "--covariates",
        sheet.path(), first_few(culprits, names_listed),
        culprits.size() > 1 ? "together are" : "is",
        question.contrast.empty() ? "sample " + question.outlier : question.contrast.front(),
        culprits.size() > 1 ? "one" : "it"));
}

}  // namespace

Plan plan_for_outlier(const std::vector<std::string>& samples, const std::string& outlier) {
    if (std::ranges::find(samples, outlier) == samples.end()) {
        throw DataError(fmt::format("--outlier {} is not among the samples, which are {}", outlier,
                                    first_few(samples, names_listed)));
    }
    if (samples.size() < 2)
        throw DataError(fmt::format("{} is the only sample; give the controls too", outlier));
    Plan plan{samples, {"the others", outlier}};
    Design& design = plan.comparison.design;
    design.levels = 2;
    for (const std::string& name : samples) design.level.push_back(name == outlier ? 1 : 0);
    adjust_for({}, design);
    plan.has_replicates = samples.size() > 2;
    return plan;
}

Plan plan_from_sheet(const SampleSheet& sheet, const Question& question) {
    std::vector<std::string> names = sheet.samples();
    std::ranges::sort(names, natural_less);
    Plan plan = question.contrast.empty() ? plan_for_outlier(names, question.outlier)
                                          : plan_for_contrast(sheet, names, question.contrast);
    std::vector<std::size_t> samples;
    for (const std::string& name : plan.samples) samples.push_back(sheet.find_sample(name).value());
    std::vector<Covariate> covariates;
    for (const std::string& request : question.covariates)
        covariates.push_back(read_covariate(sheet, request, samples));
    Design& design = plan.comparison.design;
    adjust_for(covariates, design);
    const LinearFit trial = trial_fit(design);
    if (!trial.estimable) refuse_confounding(sheet, question, covariates, design);
    plan.has_replicates = trial.residual_df > 0;
    if (!plan.has_replicates && plan.samples.size() > design.levels) {
        throw DataError(fmt::format(
            "{}: {} samples are too few to adjust for {} and still measure their scatter; leave a "
            "covariate out",
            sheet.path(), plan.samples.size(), first_few(question.covariates, names_listed)));
    }
    return plan;
}

}  // namespace mcsplicer
