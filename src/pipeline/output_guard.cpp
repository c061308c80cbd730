#include "mcsplicer/pipeline/output_guard.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/count/counts_file.hpp"
#include "mcsplicer/design/sample_sheet.hpp"
#include "mcsplicer/io/byte_reader.hpp"
#include "mcsplicer/tables/table_reader.hpp"

namespace mcsplicer {
namespace {

constexpr std::array<std::string_view, 8> content_names = {
    "alignments",         "a counts file",     "an annotation", "an annotation",
    "a table from quant", "a table from diff", "a run summary", "a sample sheet"};

bool has_ending(const std::string& path, std::initializer_list<std::string_view> endings) {
    const std::string name = lowercase(path);
    return std::ranges::any_of(endings, [&](auto ending) { return name.ends_with(ending); });
}

Content content_by_mark(const std::string& path) {
    std::string start(counts_magic.size(), '\0');
    start.resize(ByteReader(path).read(start.data(), start.size()));
    if (start == counts_magic) return Content::counts;
    for (const std::string_view mark : {"BAM\x01", "CRAM\x02", "CRAM\x03", "@HD\t", "@SQ\t"}) {
        if (start.starts_with(mark)) return Content::alignments;
    }
    return Content::other;
}

Content content_by_first_line(const std::string& path) {
    LineReader lines(path);
    for (std::string_view line; lines.next(line);) {
        if (trimmed(line).empty() || line.starts_with('#')) continue;
        if (trimmed(line).starts_with('{')) return Content::summary;
        const std::vector<std::string_view> cells = split(line, '\t');
        if (cells.size() < 9 || !parse_integer(cells[3]) || !parse_integer(cells[4])) break;
        return cells[1].starts_with("mcsplicer") ? Content::cohort_gtf : Content::annotation;
    }
    return Content::other;
}

Content content_as_table(const std::string& path) {
    return is_from_quant(TableReader(path).kind()) ? Content::quant_table : Content::diff_table;
}

Content content_as_sheet(const std::string& path) {
    // Our own pages and pictures can be large, and may hold the word `sample`.
    std::string_view line;
    if (LineReader lines(path); !lines.next(line) || line.starts_with('<')) return Content::other;
    return SampleSheet(path).samples().empty() ? Content::other : Content::sheet;
}

Content content_of(const std::string& path, bool may_be_sheet) {
    if (has_ending(path, {".bam", ".cram", ".sam"})) return Content::alignments;
    for (const auto tell :
         {content_by_mark, content_by_first_line, content_as_table, content_as_sheet}) {
        if (tell == content_as_sheet && !may_be_sheet) break;
        try {
            if (const Content content = tell(path); content != Content::other) return content;
        } catch (const DataError&) {
            continue;  // not of this kind
        }
    }
    return Content::other;
}

}  // namespace

void refuse_replacing(std::string_view option, const std::string& path,
                      std::initializer_list<Content> kept) {
    if (has_ending(path, {".bai", ".crai", ".csi", ".tbi", ".fai", ".gzi"})) {
        throw UsageError(fmt::format("{0} {1} is the name of an index; give {0} a name of its own",
                                     option, path));
    }
    std::error_code missing;
    if (path == "-" || !std::filesystem::is_regular_file(path, missing)) return;
    const auto is_kept = [&](Content content) { return std::ranges::count(kept, content) > 0; };
    const Content content = content_of(path, is_kept(Content::sheet));
    if (content != Content::alignments && !is_kept(content)) return;
    throw UsageError(
        fmt::format("{0} {1} would overwrite {2}; give {0} a name of its own, or remove that file",
                    option, path, content_names.at(static_cast<std::size_t>(content))));
}

}  // namespace mcsplicer
