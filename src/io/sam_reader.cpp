#include "mcsplicer/io/sam_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/text.hpp"

namespace mcsplicer {
namespace {

constexpr std::ptrdiff_t sam_fields = 11;

// `key` has a tab before it and a colon after.
std::string_view header_field(std::string_view line, std::string_view key) {
    const std::size_t at = line.find(key);
    if (at == std::string_view::npos) return {};
    line.remove_prefix(at + key.size());
    return trimmed(line.substr(0, line.find('\t')));
}

}  // namespace

std::vector<std::string> aliases_in_header(std::string_view header,
                                           const std::vector<std::string>& contigs) {
    if (header.find("\tAN:") == std::string_view::npos) return {};
    std::unordered_map<std::string_view, std::string_view> by_name;
    for (const std::string_view line : split(header, '\n')) {
        if (line.starts_with("@SQ"))
            by_name.emplace(header_field(line, "\tSN:"), header_field(line, "\tAN:"));
    }
    std::vector<std::string> aliases;
    aliases.reserve(contigs.size());
    for (const std::string& contig : contigs) aliases.emplace_back(by_name[contig]);
    return aliases;
}

SamReader::SamReader(InputFile input) : lines_(std::move(input)) {
    std::unordered_set<std::string> seen;
    std::string header;
    bool has_header = false;
    while ((line_waits_ = next_line()) && line_.starts_with('@')) {
        has_header = true;
        if (!line_.starts_with("@SQ")) continue;
        const std::string_view name = header_field(line_, "\tSN:");
        if (name.empty()) {
            lines_.fail("this @SQ line has no SN: field after a tab; make the file again");
        }
        if (!seen.emplace(name).second) continue;
        contigs_.emplace_back(name);
        contig_lengths_.push_back(parse_integer(header_field(line_, "\tLN:")).value_or(0));
        if (!header_field(line_, "\tAN:").empty()) alias_lines_.append(line_) += '\n';
        header += fmt::format("@SQ\tSN:{}\tLN:1\n", name);
    }
    if (!has_header && std::ranges::count(line_, '\t') < sam_fields - 1) {
        throw DataError(fmt::format("{}: {}", lines_.path(), not_alignments));
    }
    if (!header.empty() && sam_hdr_add_lines(header_.get(), header.data(), header.size()) != 0) {
        lines_.fail("the header cannot be read; make the file again");
    }
}

bool SamReader::next_line() {
    for (std::string_view line; lines_.next(line);) {
        line = trimmed(line);
        if (line.empty()) continue;
        line_ = line;
        return true;
    }
    return false;
}

bool SamReader::next(bam1_t& record) {
    const bool has_line = std::exchange(line_waits_, false) || next_line();
    if (!lines_.line_was_ended()) {
        lines_.fail("the file is cut off: its last line has no end; copy or make it again");
    }
    if (!has_line) return false;
    // htslib writes into the line, so what a message needs is taken first.
    const std::size_t field = line_.find('\t', line_.find('\t') + 1) + 1;
    const std::string contig = line_.substr(field, line_.find('\t', field) - field);
    kstring_t text{line_.size(), line_.size() + 1, line_.data()};
    if (sam_parse1(&text, header_.get(), &record) < 0) {
        lines_.fail("this is not a valid SAM record; check the file with `samtools view -c`");
    }
    if (record.core.tid < 0 && contig != "*" && record.core.pos >= 0) {
        lines_.fail(fmt::format(
            "the header has no @SQ line for contig {}; give the file the header of its genome",
            contig));
    }
    return true;
}

}  // namespace mcsplicer
