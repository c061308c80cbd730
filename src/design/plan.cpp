#include "mcsplicer/design/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/design/covariates.hpp"
#include "mcsplicer/design/sheet_names.hpp"

namespace mcsplicer {
namespace {

constexpr std::size_t names_listed = 8;
// Each level costs a column in every site's fit and in the table.
constexpr std::size_t max_levels = 100;
// A trend with more values is pictured as two halves.
constexpr std::size_t most_pictured_values = 7;

LinearFit trial_fit(const Design& design) {
    const std::vector<double> ones(design.level.size(), 1);
    return fit_linear_model(design, ones, ones);
}

std::string spelt_as_in_sheet(const SampleSheet& sheet, std::size_t column,
                              const std::string& level) {
    const std::vector<std::string> levels = sheet.levels(column);
    const auto found = std::ranges::find(levels, lowercase(level), lowercase);
    if (found != levels.end()) return *found;
    const bool accented = std::ranges::any_of(level, [](unsigned char c) { return c > 127; });
    throw DataError(fmt::format(
        "{}: no sample has {} {}; its levels are {}{}", sheet.path(), sheet.columns()[column],
        level, first_few(levels, names_listed),
        accented ? " (an accent can be stored in two ways: copy the level from the sheet)" : ""));
}

// A column, and the levels of it that take part.
struct Factor {
    std::size_t column = 0;
    std::vector<std::string> levels;

    [[nodiscard]] std::optional<std::size_t> level_of(const SampleSheet& sheet,
                                                      std::size_t row) const {
        const auto found = std::ranges::find(levels, sheet.value(row, column));
        if (found == levels.end()) return std::nullopt;
        return found - levels.begin();
    }
};

Factor factor_of(const SampleSheet& sheet, const RowFilter& filter) {
    Factor factor{sheet.column(filter.column), {}};
    for (const std::string& level : filter.levels)
        factor.levels.push_back(spelt_as_in_sheet(sheet, factor.column, level));
    return factor;
}

Factor factor_of(const SampleSheet& sheet, const std::vector<std::string>& contrast) {
    if (contrast.size() > 1)
        return factor_of(sheet, RowFilter{contrast[0], {contrast[2], contrast[1]}});
    const std::size_t column = sheet.column(contrast.front());
    const std::vector<std::string> levels = sheet.levels(column);
    if (levels.size() >= 2 && levels.size() <= max_levels) return {column, levels};
    throw DataError(fmt::format("{}: a contrast takes from 2 to {} levels, and {} has {} ({})",
                                sheet.path(), max_levels, sheet.columns()[column], levels.size(),
                                first_few(levels)));
}

// An outlier is set against the selected samples, whether or not it is one of them.
std::vector<std::size_t> selected_rows(const SampleSheet& sheet, const Question& question) {
    std::vector<Factor> filters;
    for (const RowFilter& filter : question.select) filters.push_back(factor_of(sheet, filter));
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < sheet.samples().size(); ++row) {
        const auto passes = [&](const Factor& f) { return f.level_of(sheet, row).has_value(); };
        if (std::ranges::all_of(filters, passes) || sheet.samples()[row] == question.outlier)
            rows.push_back(row);
    }
    if (!rows.empty()) return rows;
    throw DataError(fmt::format(
        "{}: no sample passes every --select; for either of two levels, write COLUMN=A,B",
        sheet.path()));
}

// The contrast, and then the interaction if there is one.
std::vector<Factor> compared_factors(const SampleSheet& sheet, const Question& question) {
    std::vector<Factor> factors;
    for (const auto* words : {&question.contrast, &question.interaction}) {
        if (!words->empty()) factors.push_back(factor_of(sheet, *words));
    }
    return factors;
}

// The first factor's level counts fastest. Nothing for a sample of another level.
std::optional<std::size_t> place_sample(const SampleSheet& sheet, const std::string& name,
                                        const std::vector<Factor>& factors, Plan& plan) {
    const std::size_t sample = sheet.find_sample(name).value();
    std::size_t level = 0;
    std::size_t step = 1;
    for (const Factor& factor : factors) {
        const std::string& value = sheet.value(sample, factor.column);
        if (value.empty()) {
            sheet.fail(sample, fmt::format("sample {} has no {}; fill it in, or remove the row",
                                           name, sheet.columns()[factor.column]));
        }
        const std::optional<std::size_t> own = factor.level_of(sheet, sample);
        if (!own) {
            plan.left_out.push_back(fmt::format("{} ({})", name, value));
            return std::nullopt;
        }
        level += step * *own;
        step *= factor.levels.size();
    }
    return level;
}

void refuse_empty_cells(const SampleSheet& sheet, const std::vector<Factor>& factors,
                        const Design& design) {
    for (std::size_t cell = 0; cell < design.levels; ++cell) {
        if (std::ranges::count(design.level, cell) > 0) continue;
        throw DataError(fmt::format(
            "{}: no sample has both {} {} and {} {}; an interaction needs all four pairings",
            sheet.path(), sheet.columns()[factors[0].column], factors[0].levels[cell % 2],
            sheet.columns()[factors[1].column], factors[1].levels[cell / 2]));
    }
}

Plan plan_for_contrast(const SampleSheet& sheet, const std::vector<std::string>& samples,
                       const Question& question) {
    const std::vector<Factor> factors = compared_factors(sheet, question);
    for (const Factor& factor : factors) warn_of_near_misses(sheet, factor.column, factor.levels);
    Plan plan;
    plan.levels = factors.back().levels;
    plan.comparison.any_level = question.contrast.size() == 1;
    Design& design = plan.comparison.design;
    design.levels = plan.levels.size();
    for (const std::string& name : samples) {
        const std::optional<std::size_t> level = place_sample(sheet, name, factors, plan);
        if (!level) continue;
        plan.samples.push_back(name);
        design.level.push_back(*level);
    }
    plan.group_of = design.level;
    if (factors.size() == 1) {
        plan.groups = plan.levels;
        return plan;
    }
    for (const std::string& outer : plan.levels) {
        for (const std::string& inner : factors[0].levels)
            plan.groups.push_back(fmt::format("{}, {}", outer, inner));
    }
    design.levels = 4;
    design.effect = Effect::interaction;
    plan.effect = fmt::format("{} against {}", factors[0].levels[1], factors[0].levels[0]);
    refuse_empty_cells(sheet, factors, design);
    return plan;
}

std::vector<std::size_t> rows_of(const SampleSheet& sheet, const std::vector<std::string>& names) {
    std::vector<std::size_t> rows;
    rows.reserve(names.size());
    for (const std::string& name : names) rows.push_back(sheet.find_sample(name).value());
    return rows;
}

Plan plan_for_trend(const SampleSheet& sheet, const std::vector<std::string>& samples,
                    const std::string& heading) {
    const std::size_t column = sheet.column(heading);
    const std::vector<std::size_t> rows = rows_of(sheet, samples);
    Plan plan{samples};
    Design& design = plan.comparison.design;
    design.levels = 2;
    design.effect = Effect::trend;
    design.position = read_trend(sheet, column, rows);
    for (const double position : design.position) design.level.push_back(position > 0.5 ? 1 : 0);
    std::map<double, std::string> values;
    for (std::size_t s = 0; s < rows.size(); ++s)
        values.try_emplace(design.position[s],
                           sheet.columns()[column] + ' ' + sheet.value(rows[s], column));
    plan.levels = {values.begin()->second, values.rbegin()->second};
    if (values.size() > most_pictured_values) {
        const auto upper = values.upper_bound(0.5);
        plan.groups = {"up to " + std::prev(upper)->second, "from " + upper->second};
        plan.group_of = design.level;
        return plan;
    }
    for (const auto& [position, name] : values) plan.groups.push_back(name);
    for (const double position : design.position)
        plan.group_of.push_back(std::distance(values.begin(), values.find(position)));
    return plan;
}

std::string what_is_compared(const Question& question) {
    if (!question.outlier.empty()) return "sample " + question.outlier;
    return question.contrast.empty() ? question.trend : question.contrast.front();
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
        culprits.size() > 1 ? "together are" : "is", what_is_compared(question),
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
    plan.groups = plan.levels;
    plan.group_of = design.level;
    plan.has_replicates = samples.size() > 2;
    return plan;
}

std::string question_in_words(const Plan& plan) {
    const std::vector<std::string>& levels = plan.levels;
    if (plan.comparison.any_level) return "any difference among " + first_few(levels, names_listed);
    const Effect effect = plan.comparison.design.effect;
    if (effect == Effect::trend) return fmt::format("a trend from {} to {}", levels[0], levels[1]);
    if (effect == Effect::interaction) {
        return fmt::format("the effect of {} in {}, beside that in {}", plan.effect, levels[1],
                           levels[0]);
    }
    return fmt::format("{} against {}", levels[1], levels[0]);
}

std::vector<std::size_t> rows_asked_about(const SampleSheet& sheet, const Question& question) {
    std::vector<std::size_t> rows = selected_rows(sheet, question);
    for (const Factor& factor : compared_factors(sheet.with_only(rows), question))
        std::erase_if(rows, [&](std::size_t row) { return !factor.level_of(sheet, row); });
    return rows;
}

Plan plan_from_sheet(const SampleSheet& whole_sheet, const Question& question) {
    for (const RowFilter& filter : question.select) {
        const Factor factor = factor_of(whole_sheet, filter);
        warn_of_near_misses(whole_sheet, factor.column, factor.levels);
    }
    const SampleSheet sheet = whole_sheet.with_only(selected_rows(whole_sheet, question));
    std::vector<std::string> names = sheet.samples();
    std::ranges::sort(names, natural_less);
    Plan plan = !question.contrast.empty() ? plan_for_contrast(sheet, names, question)
                : !question.trend.empty()  ? plan_for_trend(sheet, names, question.trend)
                                           : plan_for_outlier(names, question.outlier);
    const std::vector<std::size_t> samples = rows_of(sheet, plan.samples);
    std::vector<Covariate> covariates;
    for (const std::string& request : question.covariates)
        covariates.push_back(read_covariate(sheet, request, samples));
    for (const Covariate& covariate : covariates) plan.covariates.push_back(covariate.name);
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
