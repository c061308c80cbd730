#pragma once

#include <memory>
#include <optional>

#include "mcsplicer/io/spool.hpp"
#include "mcsplicer/pipeline/input_options.hpp"

namespace mcsplicer {

// A file's name without its folder and its format's endings.
std::string file_stem(const std::string& path);

// One input, which may be a pipe that can be opened only once.
class Input {
public:
    // Opens it, so that a missing file ends the run before any work.
    explicit Input(std::string path);

    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] std::string label() const { return path_ == "-" ? "standard input" : path_; }
    [[nodiscard]] bool is_counts() const { return is_counts_; }

    // Sets a pipe's content aside, so that it too can be read twice.
    void make_rereadable();
    InputFile open();

private:
    std::string path_;
    bool is_counts_ = false;
    std::optional<InputFile> pipe_;
    std::unique_ptr<Spool> copy_;
};

struct Sample {
    std::string name;
    bool named = false;  // by the user
    std::vector<Input> lanes;

    [[nodiscard]] bool is_counts() const { return lanes.front().is_counts(); }
    [[nodiscard]] std::vector<std::string> paths() const;
    void make_rereadable() {
        for (Input& lane : lanes) lane.make_rereadable();
    }
    std::vector<InputFile> open();
};

// Inputs given one name are the lanes of one sample. Throws UsageError where stems collide.
std::vector<Sample> group_samples(const InputOptions& options);

// For a command that needs alignments.
void refuse_counts_files(const std::vector<Sample>& samples, std::string_view command);

}  // namespace mcsplicer
