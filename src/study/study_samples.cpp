#include "mcsplicer/study/study_samples.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <map>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/design/sheet_names.hpp"
#include "mcsplicer/pipeline/sample_inputs.hpp"

namespace mcsplicer {
namespace {

// Windows writes backslashes, and its "Copy as path" adds quotes, which a sheet makes single.
std::string as_on_unix(std::string cell) {
    if (cell.size() > 1 && cell.starts_with('\'') && cell.ends_with('\''))
        cell = cell.substr(1, cell.size() - 2);
    std::ranges::replace(cell, '\\', '/');
    return cell;
}

// Empty if there is no such file.
std::filesystem::path file_in_sheet(const SampleSheet& sheet, const std::string& cell) {
    const char* home = std::getenv("HOME");
    for (std::string spelling : {cell, as_on_unix(cell)}) {
        if (spelling.starts_with("~/") && home != nullptr) spelling.replace(0, 1, home);
        std::filesystem::path path = std::filesystem::path(sheet.path()).parent_path() / spelling;
        std::error_code missing;
        if (std::filesystem::is_regular_file(path, missing)) return path;
    }
    return {};
}

StudySample sample_as_typed(const SampleSheet& sheet, std::size_t row) {
    StudySample sample{sheet.samples()[row]};
    for (const std::string_view cell : split(sheet.value(row, sheet.column("alignments")), '|')) {
        if (sample.lanes.emplace_back(trimmed(cell)).empty())
            sheet.fail(row, sample.name + " lacks a file under `alignments`; give one");
    }
    return sample;
}

std::vector<StudySample> samples_in_arguments(const InputOptions& input) {
    std::vector<StudySample> samples;
    for (const Sample& sample : group_samples(input))
        samples.push_back({sample.name, sample.paths()});
    return samples;
}

// Each sample takes its row's name; or, where another column matched it, the row takes its name.
void match_to_sheet(std::vector<StudySample>& samples, SampleSheet& sheet, Question& question) {
    std::vector<std::string> names;
    names.reserve(samples.size());
    for (const StudySample& sample : samples) names.push_back(sample.name);
    SampleSheet matched = sheet;
    match_sample_names(matched, names);
    const bool selects = !question.select.empty();
    std::erase_if(samples,
                  [&](const auto& one) { return selects && !matched.find_sample(one.name); });
    for (StudySample& sample : samples) {
        const std::optional<std::size_t> row = matched.find_sample(sample.name);
        if (!row) {
            throw DataError(fmt::format("{}: sample {} is not among the samples of {}, {}",
                                        sample.lanes.front(), sample.name, sheet.path(),
                                        advice_on_unlisted(sheet, sample.name, "file")));
        }
        const std::string listed = sheet.samples()[*row];
        const bool is_outlier = question.outlier == listed || question.outlier == sample.name;
        if (sample.name.starts_with(listed)) sample.name = listed;
        sheet.rename(*row, sample.name);
        if (is_outlier) question.outlier = sample.name;
    }
}

}  // namespace

std::vector<StudySample> samples_in_sheet(const SampleSheet& sheet,
                                          const std::vector<std::size_t>& rows, SheetPaths paths) {
    std::vector<StudySample> samples;
    std::map<std::filesystem::path, std::string> owners;
    for (const std::size_t row : rows) {
        StudySample& sample = samples.emplace_back(sample_as_typed(sheet, row));
        for (std::string& lane : sample.lanes) {
            const bool finds = paths == SheetPaths::found;
            const std::filesystem::path path =
                finds ? file_in_sheet(sheet, lane) : std::filesystem::path(as_on_unix(lane));
            if (path.empty()) {
                sheet.fail(row, fmt::format("no file {}; paths start from the sheet's folder, and "
                                            "lanes are joined as a.bam|b.bam",
                                            lane));
            }
            lane = path;
            const auto [owner, is_new] = owners.emplace(
                finds ? std::filesystem::canonical(path) : path.lexically_normal(), sample.name);
            if (is_new) continue;
            sheet.fail(
                row, fmt::format("{} is already given for {}; list it once", lane, owner->second));
        }
    }
    return samples;
}

Study plan_study(const std::optional<SampleSheet>& given, Question question,
                 const InputOptions& input) {
    if (input.reads.empty() && !(given && given->find_column("alignments"))) {
        throw UsageError(
            "there are no alignments; give the files as arguments, or in a column `alignments` of "
            "the sheet");
    }
    Study study{samples_in_arguments(input)};
    if (!given) {
        std::ranges::sort(study.samples, natural_less, &StudySample::name);
        std::vector<std::string> names;
        for (const StudySample& sample : study.samples) names.push_back(sample.name);
        study.plan = plan_for_outlier(names, question.outlier);
        return study;
    }
    SampleSheet sheet = *given;
    if (!input.reads.empty()) match_to_sheet(study.samples, sheet, question);
    study.plan = plan_from_sheet(sheet, question);
    const std::vector<std::size_t> rows =
        rows_asked_about(sheet, {.outlier = question.outlier, .select = question.select});
    if (input.reads.empty()) study.samples = samples_in_sheet(sheet, rows);
    std::erase_if(study.samples, [&](const StudySample& sample) {
        return std::ranges::count(rows, sheet.find_sample(sample.name).value()) == 0;
    });
    for (const std::string& name : study.plan.samples) {
        const std::size_t row = sheet.find_sample(name).value();
        if (std::ranges::count(study.samples, name, &StudySample::name) == 0)
            sheet.fail(row,
                       fmt::format("no file is of sample {}; give one, or remove its row", name));
    }
    if (!input.reads.empty() && sheet.find_column("alignments"))
        log::info("the files among the arguments are read, and not those under `alignments`");
    std::ranges::sort(study.samples, natural_less, &StudySample::name);
    return study;
}

InputOptions with_samples(InputOptions input, std::span<const StudySample> samples) {
    input.reads.clear();
    input.sample_names.clear();
    for (const StudySample& sample : samples) {
        std::ranges::copy(sample.lanes, std::back_inserter(input.reads));
        input.sample_names.resize(input.reads.size(), sample.name);
    }
    return input;
}

}  // namespace mcsplicer
