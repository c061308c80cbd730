#include "mcsplicer/design/covariates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"

namespace mcsplicer {
namespace {

std::optional<double> sheet_number(std::string text) {
    std::ranges::replace(text, ',', '.');
    if (text.starts_with("\u2212")) text.replace(0, std::string_view("\u2212").size(), "-");
    if (text.starts_with('+')) text.erase(0, 1);
    return parse_real(text);
}

// 1,250 is a little over one in Berlin and over a thousand in Boston.
bool may_be_thousands(const std::string& text) {
    const std::size_t mark = text.find_first_of(",.");
    return mark != std::string::npos && mark > 0 && mark <= 3 && text.size() == mark + 4 &&
           text.front() != '0';
}

// If all values have the mark, or another shows it to be a decimal one, nothing can go wrong.
void refuse_unclear_commas(const SampleSheet& sheet, std::size_t column,
                           const std::vector<std::size_t>& samples) {
    std::optional<std::size_t> unclear;
    bool some_without = false;
    for (const std::size_t sample : samples) {
        const std::string& text = sheet.value(sample, column);
        if (text.find(',') == std::string::npos) {
            some_without = true;
        } else if (may_be_thousands(text)) {
            unclear = sample;
        } else {
            return;
        }
    }
    if (!unclear || !some_without) return;
    sheet.fail(*unclear, fmt::format("the comma in {} {} may mark decimals or thousands; write it "
                                     "with a decimal point, or without a mark",
                                     sheet.columns()[column], sheet.value(*unclear, column)));
}

// Donors and batches are often numbered. Whole numbers are taken for such labels if nearly all of
// them recur, as an age or a quality score seldom does, or if some do and they run 1, 2, 3.
bool look_like_labels(const std::vector<double>& values) {
    constexpr double least_recurring = 0.8;
    if (!std::ranges::all_of(values, [](double v) { return v == std::trunc(v); })) return false;
    std::map<double, int> uses;
    for (const double value : values) ++uses[value];
    const auto recurring = std::ranges::count_if(values, [&](double v) { return uses[v] > 1; });
    const bool counting =
        uses.begin()->first == 1 && uses.rbegin()->first == static_cast<double>(uses.size());
    return (counting && recurring > 0) ||
           static_cast<double>(recurring) >= least_recurring * static_cast<double>(values.size());
}

// Nothing if the column is one of labels.
std::optional<std::vector<double>> read_numbers(const SampleSheet& sheet, std::size_t column,
                                                const std::vector<std::size_t>& samples,
                                                bool must_be_numbers) {
    std::vector<double> values;
    std::optional<std::size_t> other;
    for (const std::size_t sample : samples) {
        if (const auto value = sheet_number(sheet.value(sample, column))) {
            values.push_back(*value);
        } else if (!other) {
            other = sample;
        }
    }
    if (!other) {
        refuse_unclear_commas(sheet, column, samples);
        return values;
    }
    if (values.empty() && !must_be_numbers) return std::nullopt;
    const std::string& name = sheet.columns()[column];
    sheet.fail(*other, fmt::format("{} is {}, where a number is expected; correct it, or give "
                                   "--covariates {}:factor if the values are labels",
                                   name, sheet.value(*other, column), name));
}

void take_labels(const SampleSheet& sheet, const std::vector<std::size_t>& samples,
                 const std::optional<std::vector<double>>& numbers, Covariate& covariate) {
    const std::vector<std::string> spellings = sheet.levels(covariate.column);
    std::map<double, std::size_t> labels;
    for (std::size_t i = 0; i < samples.size(); ++i) {
        const auto spelling =
            std::ranges::find(spellings, sheet.value(samples[i], covariate.column));
        // As numbers, 01 and 1 are one label.
        const double key =
            numbers ? (*numbers)[i] : static_cast<double>(spelling - spellings.begin());
        covariate.labels.push_back(labels.try_emplace(key, labels.size()).first->second);
    }
    covariate.label_count = labels.size();
}

// From 0 to 1, so that neither the unit nor a large offset, as of a date, costs digits.
std::vector<double> rescaled(std::vector<double> values) {
    const auto [least, most] = std::ranges::minmax(values);
    for (double& value : values)
        value = most > least ? (value / 2 - least / 2) / (most / 2 - least / 2) : 0;
    return values;
}

}  // namespace

Covariate read_covariate(const SampleSheet& sheet, const std::string& request,
                         const std::vector<std::size_t>& samples) {
    const bool as_factor = request.ends_with(":factor");
    const bool as_number = request.ends_with(":number");
    Covariate covariate;
    covariate.column =
        sheet.column(as_factor || as_number ? request.substr(0, request.rfind(':')) : request);
    covariate.name = sheet.columns()[covariate.column];
    for (const std::size_t sample : samples) {
        if (!sheet.value(sample, covariate.column).empty()) continue;
        sheet.fail(sample, fmt::format("sample {} has no {}; fill it in", sheet.samples()[sample],
                                       covariate.name));
    }
    const auto numbers =
        as_factor ? std::nullopt : read_numbers(sheet, covariate.column, samples, as_number);
    if (numbers && (as_number || !look_like_labels(*numbers))) {
        covariate.values = rescaled(*numbers);
        log::info(fmt::format("adjusting for {} as a number{}", covariate.name,
                              as_number ? "" : "; add :factor to its name if it holds labels"));
        return covariate;
    }
    take_labels(sheet, samples, numbers, covariate);
    if (numbers && covariate.label_count > 2) {
        log::warn(fmt::format(
            "{0} holds whole numbers that recur, so they are taken for {1} labels; write "
            "{0}:number if they are amounts, or {0}:factor to confirm",
            covariate.name, covariate.label_count));
    } else {
        log::info(fmt::format("adjusting for {} as a factor of {} levels", covariate.name,
                              covariate.label_count));
    }
    return covariate;
}

std::vector<double> read_trend(const SampleSheet& sheet, std::size_t column,
                               const std::vector<std::size_t>& samples) {
    const std::string& name = sheet.columns()[column];
    std::vector<double> values;
    for (const std::size_t sample : samples) {
        const std::string& text = sheet.value(sample, column);
        const std::optional<double> value = sheet_number(text);
        if (!value) {
            sheet.fail(sample, fmt::format("{} is {}, and --trend needs a number; write it without "
                                           "a unit, or leave the sample out with --select",
                                           name, text.empty() ? "missing" : text));
        }
        values.push_back(*value);
    }
    refuse_unclear_commas(sheet, column, samples);
    if (std::ranges::min(values) == std::ranges::max(values))
        sheet.fail(samples.front(),
                   fmt::format("all samples have this {}, so there is no trend", name));
    return rescaled(values);
}

void adjust_for(const std::vector<Covariate>& covariates, Design& design) {
    design.blocks = 1;
    design.block.assign(design.level.size(), 0);
    design.covariates.clear();
    const auto largest = std::ranges::max_element(covariates, {}, &Covariate::label_count);
    for (const Covariate& covariate : covariates) {
        if (covariate.label_count == 0) {
            design.covariates.push_back(covariate.values);
        } else if (&covariate == &*largest) {
            design.blocks = covariate.label_count;
            design.block = covariate.labels;
        } else {
            for (std::size_t label = 1; label < covariate.label_count; ++label) {
                std::vector<double>& column = design.covariates.emplace_back();
                for (const std::size_t own : covariate.labels)
                    column.push_back(own == label ? 1 : 0);
            }
        }
    }
}

}  // namespace mcsplicer
