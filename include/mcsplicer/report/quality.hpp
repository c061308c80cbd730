#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace mcsplicer {

struct FragmentLengths {
    double mean = 0;
    double sd = 0;
    double bin_width = 0;
    std::vector<double> shares;
};

// What the report takes from a run summary, for one sample.
struct SampleQuality {
    std::string name;
    std::string model;
    double confidence = 0;
    std::string version;                                       // of mcsplicer
    std::vector<std::pair<std::string, std::string>> reading;  // options, and their values

    std::int64_t records = 0;
    std::int64_t used = 0;
    std::vector<std::pair<std::string, std::int64_t>> left_out;  // by reason

    std::string layout;
    int read_length = 0;
    std::string strandedness;
    bool strandedness_stated = false;
    std::optional<double> sense_share;
    std::optional<FragmentLengths> lengths;
    bool long_reads = false;
    std::optional<double> far_coverage;  // older summaries lack these two
    std::optional<double> unspliced;

    std::int64_t spliced = 0;
    std::int64_t spliced_as_annotated = 0;
    std::int64_t sites = 0;
    std::int64_t new_sites = 0;
    std::int64_t sites_with_usage = 0;

    std::vector<std::string> warnings;
    std::vector<std::string> annotation_warnings;
};

// Whether it is a pipe, or the like.
bool is_read_once(const std::string& path);

// Whether the file starts as JSON does. What can be read only once is not looked into.
bool holds_json(const std::string& path);

// Throws DataError for other JSON, and for a summary of a later schema. Unknown keys are ignored.
std::vector<SampleQuality> read_summary(const std::string& path);

// One for the model and for each option of reading, where the samples differ in it.
std::vector<std::string> unlike_settings(const std::vector<SampleQuality>& samples);

}  // namespace mcsplicer
