#include "mcsplicer/pipeline/sequence_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/io/byte_reader.hpp"
#include "mcsplicer/pipeline/output_guard.hpp"
#include "mcsplicer/tables/table_reader.hpp"

namespace mcsplicer {
namespace {

bool holds_sequences_or_variants(const std::string& path) {
    std::string start(16, '\0');
    try {
        start.resize(ByteReader(path).read(start.data(), start.size()));
    } catch (const DataError&) {
        return false;
    }
    return std::ranges::any_of(std::array{">", "##fileformat=VCF", "#CHROM", "BCF\x02"},
                               [&](const char* mark) { return start.starts_with(mark); });
}

// It looks like the table that it was made from, but may be made again.
bool is_annotated_table(const std::string& path) {
    try {
        return TableReader(path).find_column("nmd").has_value();
    } catch (const DataError&) {
        return false;
    }
}

const std::string& safe_to_write(const std::string& path, const std::vector<std::string>& inputs) {
    if (std::ranges::count(inputs, "-") > 1) {
        throw UsageError("only one input can be - (standard input); give the others as files");
    }
    refuse_clashing_paths(inputs, {path});
    std::error_code missing;
    const bool exists = path != "-" && std::filesystem::is_regular_file(path, missing);
    if (exists && holds_sequences_or_variants(path)) {
        throw UsageError(fmt::format(
            "-o {} would overwrite sequences or variants; give -o a name of its own", path));
    }
    if (!exists || !is_annotated_table(path)) {
        refuse_replacing("-o", path,
                         {Content::counts, Content::annotation, Content::cohort_gtf,
                          Content::quant_table, Content::diff_table});
    }
    return path;
}

}  // namespace

SequenceOutput::SequenceOutput(const std::string& path, const std::vector<std::string>& inputs)
    : file_(safe_to_write(path, inputs), "table") {}

void SequenceOutput::commit() {
    for (const Spool::Piece piece : pieces_) file_.write(spool_.get(piece));
    file_.commit();
}

}  // namespace mcsplicer
