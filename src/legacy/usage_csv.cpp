#include "mcsplicer/legacy/usage_csv.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "mcsplicer/core/text.hpp"

namespace mcsplicer::legacy {
namespace {

// The original's values stay this far from 0 and 1, so scripts may take their logarithms.
constexpr double usage_margin = 1e-6;

std::string csv_cell(std::string_view text) {
    std::string cell;
    append_name(cell, text);
    return cell.find(',') == std::string::npos ? cell : '"' + cell + '"';
}

std::string transcripts_cell(const RefinedGene& gene, NodeId subexon) {
    std::vector<std::string_view> names;
    for (const auto& [name, ids] : gene.transcripts) {
        if (std::ranges::find(ids, subexon) != ids.end()) names.push_back(name);
    }
    return ',' + csv_cell(fmt::format("{}", fmt::join(names, ", ")));
}

std::string usage_cell(double usage) {
    if (std::isnan(usage)) return "NA";
    return fmt::format("{:g}", std::clamp(usage, usage_margin, 1 - usage_margin));
}

std::string path_part(std::string_view name) {
    std::string part;
    for (const char c : name) {
        const auto byte = static_cast<unsigned char>(c);
        const bool plain = byte >= ' ' && c != '/' && c != '%' && name != "." && name != "..";
        part += plain ? std::string(1, c) : fmt::format("%{:02X}", byte);
    }
    return part;
}

}  // namespace

std::string usage_csv_header(bool with_transcripts) {
    return fmt::format("step,index,strand,chr,splice site locus,usage estimate{}\r\n",
                       with_transcripts ? ",transcripts" : "");
}

std::string usage_csv_rows(const RefinedGene& gene, const Track& track, const GeneUsage& usage,
                           bool with_transcripts) {
    std::vector<std::string> steps(usage.starts.front().steps.size());
    const auto add = [&](char letter, const std::vector<SiteUsage>& sites) {
        for (std::size_t i = 0; i < sites.size(); ++i) {
            const std::string place = fmt::format("{}{},{},{},{}", letter, i, symbol(track.strand),
                                                  csv_cell(track.contig), sites[i].position);
            const std::string transcripts =
                with_transcripts ? transcripts_cell(gene, sites[i].subexon) : "";
            for (std::size_t step = 0; step < steps.size(); ++step) {
                steps[step] += fmt::format("{},{},{}{}\r\n", step, place,
                                           usage_cell(sites[i].steps[step]), transcripts);
            }
        }
    };
    add('s', usage.starts);
    add('e', usage.ends);
    return fmt::format("{}", fmt::join(steps, ""));
}

std::string usage_csv_name(std::string_view contig, std::string_view gene,
                           std::string_view prefix) {
    return fmt::format("{}/{}{}{}.csv", path_part(contig), path_part(gene),
                       prefix.empty() ? "" : "_", path_part(prefix));
}

}  // namespace mcsplicer::legacy
