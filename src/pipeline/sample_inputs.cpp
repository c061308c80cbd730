#include "mcsplicer/pipeline/sample_inputs.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/count/counts_file.hpp"

namespace mcsplicer {
namespace {

// The name that `count --sample` stored, if any.
std::string stored_name(Input& input) {
    if (!input.is_counts()) return {};
    input.make_rereadable();
    return CountsReader(input.open()).header().sample;
}

void refuse_repeated_inputs(const InputOptions& options) {
    const std::vector<std::string> paths = options.paths();
    if (std::ranges::count(paths, "-") > 1)
        throw UsageError("standard input (-) can be read only once");
    if (!options.sample_names.empty() && options.sample_names.size() != options.reads.size()) {
        throw UsageError(
            fmt::format("--sample is needed once for each input or not at all, but there are {} "
                        "names for {} inputs",
                        options.sample_names.size(), options.reads.size()));
    }
}

void refuse_same_file(const std::vector<Sample>& samples, const Input& input) {
    for (const Sample& sample : samples) {
        std::error_code not_files;
        if (std::filesystem::equivalent(sample.lanes.front().path(), input.path(), not_files)) {
            throw UsageError(fmt::format("{} is given twice", input.path()));
        }
    }
}

void add_lane(Sample& sample, Input input) {
    for (const Input& lane : sample.lanes) {
        std::error_code not_files;
        if (std::filesystem::equivalent(lane.path(), input.path(), not_files)) {
            throw UsageError(
                fmt::format("{} is given twice for sample {}", input.path(), sample.name));
        }
        if (lane.is_counts() != input.is_counts()) {
            throw UsageError(fmt::format(
                "sample {} mixes alignments with counts files; give it one kind", sample.name));
        }
    }
    sample.lanes.push_back(std::move(input));
}

}  // namespace

std::string file_stem(const std::string& path) {
    if (path == "-") return "stdin";
    std::filesystem::path name = std::filesystem::path(path).filename();
    if (name.extension() == ".gz") name = name.stem();
    return name.stem().string();
}

Input::Input(std::string path) : path_(std::move(path)) {
    InputFile file(path_);
    is_counts_ = file.is_foreign_bgzf();
    if (path_ == "-" || !file.is_regular()) pipe_ = std::move(file);
}

void Input::make_rereadable() {
    if (!pipe_) return;
    InputFile pipe = open();
    copy_ = std::make_unique<Spool>();
    copy_->absorb(std::move(pipe));
}

InputFile Input::open() {
    if (copy_) return copy_->reopen(label());
    if (!pipe_) return InputFile(path_);
    InputFile pipe = std::move(*pipe_);
    pipe_.reset();
    return pipe;
}

std::vector<std::string> Sample::paths() const {
    std::vector<std::string> all;
    for (const Input& lane : lanes) all.push_back(lane.path());
    return all;
}

std::vector<InputFile> Sample::open() {
    std::vector<InputFile> files;
    for (Input& lane : lanes) files.push_back(lane.open());
    return files;
}

std::vector<Sample> group_samples(const InputOptions& options) {
    refuse_repeated_inputs(options);
    std::vector<Sample> samples;
    for (std::size_t i = 0; i < options.reads.size(); ++i) {
        Input input(options.reads[i]);
        std::string given =
            options.sample_names.empty() ? stored_name(input) : options.sample_names[i];
        if (!options.sample_names.empty() && trimmed(given).empty())
            throw UsageError("--sample needs a name");
        const bool named = !given.empty();
        std::string name;
        append_name(name, named ? given : file_stem(input.path()));

        auto sample = std::ranges::find(samples, name, &Sample::name);
        if (sample != samples.end() && !named && options.names_may_collide) {
            refuse_same_file(samples, input);
            name = input.path();
            sample = samples.end();
        }
        if (sample == samples.end()) {
            sample = samples.insert(sample, {name, named, {}});
        } else if (!named || !sample->named) {
            throw UsageError(
                fmt::format("{} and {} would both be sample {}; give --sample for each input (one "
                            "name for lanes of one sample)",
                            sample->lanes.front().path(), input.path(), name));
        }
        add_lane(*sample, std::move(input));
    }
    return samples;
}

void refuse_counts_files(const std::vector<Sample>& samples, std::string_view command) {
    const auto counts = std::ranges::find_if(samples, &Sample::is_counts);
    if (counts == samples.end()) return;
    throw DataError(fmt::format(
        "{}: a counts file holds no reads and has its sites fixed; give `{}` the alignments",
        counts->lanes.front().path(), command));
}

}  // namespace mcsplicer
