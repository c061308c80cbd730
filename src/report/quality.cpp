#include "mcsplicer/report/quality.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <nlohmann/json.hpp>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/line_reader.hpp"
#include "mcsplicer/tables/run_summary.hpp"

namespace mcsplicer {
namespace {

using nlohmann::json;

SampleQuality quality_of(const json& run, const json& sample) {
    SampleQuality quality;
    sample.at("name").get_to(quality.name);
    run.at("settings").at("model").get_to(quality.model);
    run.at("settings").at("confidence").get_to(quality.confidence);
    quality.version = run.value("version", "");

    if (sample.contains("reading")) {
        for (const auto& [key, value] : sample.at("reading").items()) {
            std::string option = "--" + key;
            std::ranges::replace(option, '_', '-');
            quality.reading.emplace_back(
                option, value.is_string() ? value.get<std::string>() : value.dump());
        }
    }

    const json& records = sample.at("records");
    records.at("total").get_to(quality.records);
    records.at("used").get_to(quality.used);
    for (const auto& [reason, count] : records.at("left_out").items()) {
        if (count != 0) quality.left_out.emplace_back(reason, count.get<std::int64_t>());
    }

    const json& library = sample.at("library");
    library.at("layout").get_to(quality.layout);
    library.at("read_length").get_to(quality.read_length);
    library.at("strandedness").get_to(quality.strandedness);
    quality.strandedness_stated = library.at("strandedness_source") == "stated";
    if (const json& share = library.at("sense_share"); !share.is_null())
        quality.sense_share = share.get<double>();
    quality.long_reads = library.value("long_reads", false);
    for (const auto& [key, figure] : {std::pair("far_coverage", &quality.far_coverage),
                                      std::pair("unspliced", &quality.unspliced)}) {
        if (library.contains(key) && !library.at(key).is_null())
            *figure = library.at(key).get<double>();
    }
    if (const json& lengths = library.at("fragment_length"); !lengths.is_null()) {
        quality.lengths = {lengths.at("mean").get<double>(), lengths.at("sd").get<double>(),
                           lengths.at("bin_width").get<double>(),
                           lengths.at("shares").get<std::vector<double>>()};
    }

    sample.at("fragments").at("spliced").get_to(quality.spliced);
    sample.at("fragments").at("spliced_as_annotated").get_to(quality.spliced_as_annotated);
    sample.at("sites").at("total").get_to(quality.sites);
    sample.at("sites").at("new").get_to(quality.new_sites);
    sample.at("sites").at("with_usage").get_to(quality.sites_with_usage);
    sample.at("warnings").get_to(quality.warnings);
    run.at("annotation").at("warnings").get_to(quality.annotation_warnings);
    return quality;
}

void check_schema(const json& run, const std::string& path) {
    if (!run.is_object() || !run.contains("schema") || run.at("schema") != "mcsplicer-summary") {
        throw DataError(fmt::format(
            "{}: is JSON, but not a run summary; give a file that `quant --summary` wrote", path));
    }
    const auto schema = run.at("schema_version").get<std::int64_t>();
    if (schema > summary_schema_version) {
        throw DataError(fmt::format(
            "{}: the summary has schema version {}, and this mcsplicer reads up to {}; make the "
            "report with the newer mcsplicer that wrote it",
            path, schema, summary_schema_version));
    }
}

}  // namespace

bool is_read_once(const std::string& path) {
    std::error_code missing;
    return path == "-" || std::filesystem::is_other(path, missing);
}

bool holds_json(const std::string& path) {
    if (is_read_once(path)) return false;
    LineReader lines(path);
    for (std::string_view line; lines.next(line);) {
        line = trimmed(line);
        if (!line.empty()) return line.front() == '{' || line.front() == '[';
    }
    return false;
}

std::vector<SampleQuality> read_summary(const std::string& path) {
    std::string text;
    LineReader lines(path);
    for (std::string_view line; lines.next(line);) text.append(line) += '\n';
    try {
        const json run = json::parse(text);
        check_schema(run, path);
        std::vector<SampleQuality> samples;
        for (const json& sample : run.at("samples")) samples.push_back(quality_of(run, sample));
        return samples;
    } catch (const json::exception& error) {
        std::string_view problem = error.what();
        problem.remove_prefix(problem.find(']') + 2);  // the library's own code for it
        throw DataError(fmt::format("{}: the summary is cut off or damaged ({}); make it again",
                                    path, problem.substr(0, 120)));
    }
}

std::vector<std::string> unlike_settings(const std::vector<SampleQuality>& samples) {
    std::map<std::string, std::map<std::string, std::vector<std::string>>> users;
    for (const SampleQuality& sample : samples) {
        users["--model"][sample.model].push_back(sample.name);
        for (const auto& [option, value] : sample.reading)
            users[option][value].push_back(sample.name);
    }
    std::vector<std::string> warnings;
    for (const auto& [option, by_value] : users) {
        if (by_value.size() < 2) continue;
        std::vector<std::string> uses;
        for (const auto& [value, names] : by_value)
            uses.push_back(fmt::format("{} for {}", value, first_few(names)));
        warnings.push_back(fmt::format(
            "the samples were quantified with different {} ({}), which can pass for a change in "
            "splicing; run quant alike on all",
            option, fmt::join(uses, "; ")));
    }
    return warnings;
}

}  // namespace mcsplicer
