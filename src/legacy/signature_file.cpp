#include "mcsplicer/legacy/signature_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/line_reader.hpp"

namespace mcsplicer::legacy {
namespace {

// Far above any library's size, and far below where the model's floats overflow.
constexpr double largest_count = 1e12;

[[noreturn]] void refuse_count_line(const LineReader& lines) {
    lines.fail(
        "expected a signature such as 1-2-3 or 1-2^3 and two counts, with tabs between them; give "
        "the .cnt file that `mcsplicer legacy sigcount` makes");
}

Signature parse_signature(std::string_view text, const LineReader& lines,
                          const RefinedAnnotation& annotation) {
    Signature signature;
    for (const std::string_view word : split(text, '-')) {
        const NodeId id = parse_node_id(word);
        if (id == 0 || (!signature.empty() && id <= signature.back())) refuse_count_line(lines);
        const auto& subexons = annotation.subexons;
        signature.push_back(id);
        if (!subexons.contains(id) || subexons.at(id).track != subexons.at(signature[0]).track) {
            lines.fail(
                fmt::format("subexon {} is not in the GTF, or not on this read's strand; give the "
                            "refined GTF that the reads were counted with",
                            id));
        }
    }
    return signature;
}

double parse_count(std::string_view text, const LineReader& lines) {
    const double count = parse_real(trimmed(text)).value_or(-1);
    if (std::isnan(count) || count < 0 || count > largest_count) refuse_count_line(lines);
    return count;
}

}  // namespace

std::string format_signature_file(const SignatureFile& file) {
    // The original's spelling of "single reads".
    const std::string fragment_length =
        std::isnan(file.fragment_length) ? "-nan" : fmt::format("{:.0f}", file.fragment_length);
    std::string text = fmt::format("#ReadLen:\t{}\n#FLen:\t{}\n#FLenSdev:\t{:g}\n#M:\t{:.10g}\n",
                                   file.read_length, fragment_length, file.fragment_length_sd,
                                   static_cast<double>(file.reads) / 1e6);
    for (const auto& [mates, count] : file.counts) {
        text += fmt::format("{}{}{}\t{:.10g}\t{:.10g}\n", fmt::join(mates.first, "-"),
                            mates.second.empty() ? "" : "^", fmt::join(mates.second, "-"),
                            count.weighted, count.unique);
    }
    return text;
}

SignatureCounts read_signature_counts(const std::string& path,
                                      const RefinedAnnotation& annotation) {
    LineReader lines(path);
    SignatureCounts counts;
    bool empty = true;
    for (std::string_view line; lines.next(line);) {
        line = trimmed(line);
        empty = empty && line.empty();
        if (line.empty() || line.starts_with('#')) continue;
        const std::vector<std::string_view> columns = split(line, '\t');
        const std::vector<std::string_view> mates = split(trimmed(columns[0]), '^');
        if (columns.size() != 3 || mates.size() > 2) refuse_count_line(lines);
        Signatures key{parse_signature(mates[0], lines, annotation), {}};
        if (mates.size() == 2) key.second = parse_signature(mates[1], lines, annotation);
        SignatureCount& count = counts[key];
        count.weighted += parse_count(columns[1], lines);
        count.unique += parse_count(columns[2], lines);
    }
    if (empty) {
        throw DataError(fmt::format("{}: the file is empty; run `mcsplicer legacy sigcount` again",
                                    lines.path()));
    }
    return counts;
}

}  // namespace mcsplicer::legacy
