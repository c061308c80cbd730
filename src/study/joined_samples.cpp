#include "mcsplicer/study/joined_samples.hpp"

#include <fstream>
#include <nlohmann/json.hpp>

#include "mcsplicer/io/line_reader.hpp"
#include "mcsplicer/io/output_file.hpp"

namespace mcsplicer {

void concatenate_tables(const std::vector<std::string>& tables, const std::string& output) {
    OutputFile file(output);
    for (const std::string& table : tables) {
        LineReader lines(table);
        for (std::string_view line; lines.next(line);) {
            if (lines.line_number() == 1 && &table != &tables.front()) continue;
            file.write(line);
            file.write("\n");
        }
    }
    file.commit();
}

void merge_summaries(const std::vector<std::string>& summaries, const std::string& annotation,
                     const std::string& output) {
    nlohmann::ordered_json whole;
    for (const std::string& path : summaries) {
        auto one = nlohmann::ordered_json::parse(std::ifstream(path));
        if (whole.is_null()) {
            whole = std::move(one);
            continue;
        }
        for (const auto& sample : one.at("samples")) whole["samples"].push_back(sample);
        whole["data"].update(one.at("data"));
    }
    whole["annotation"]["path"] = annotation;
    OutputFile file(output);
    file.write(whole.dump(2) + '\n');
    file.commit();
}

}  // namespace mcsplicer
