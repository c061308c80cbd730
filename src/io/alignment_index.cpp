#include "mcsplicer/io/alignment_index.hpp"

#include <fmt/format.h>
#include <htslib/hfile.h>
#include <htslib/sam.h>

#include <filesystem>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/io/alignment_file.hpp"

namespace mcsplicer {

bool wants_index(const std::string& alignments) {
    InputFile input(alignments);
    htsFormat format{};
    if (hts_detect_format(input.handle(), &format) != 0) return false;
    const bool indexable =
        format.format == cram || (format.format == bam && format.compression == bgzf);
    return indexable && !AlignmentFile(std::move(input)).load_index();
}

void make_index(const std::string& alignments, const std::string& index, int threads) {
    constexpr int csi_shift = 14;  // unlike a BAI, it holds contigs of any length
    // Whole paths, which htslib cannot take for addresses.
    if (sam_index_build3(std::filesystem::absolute(alignments).c_str(),
                         std::filesystem::absolute(index).c_str(), csi_shift, threads - 1) == 0)
        return;
    throw DataError(fmt::format(
        "{}: cannot be indexed into {}; check the room there, or run `samtools index` to see why",
        alignments, index));
}

}  // namespace mcsplicer
