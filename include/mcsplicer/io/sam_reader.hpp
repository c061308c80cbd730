#pragma once

#include <htslib/sam.h>

#include <string>
#include <vector>

#include "mcsplicer/io/hts_pointer.hpp"
#include "mcsplicer/io/line_reader.hpp"

namespace mcsplicer {

inline constexpr std::string_view not_alignments =
    "the file is not BAM, CRAM, SAM or a counts file; give aligned reads here, and the annotation "
    "after -a";

// For each of the `contigs`, the AN field of its @SQ line; empty if none has one.
std::vector<std::string> aliases_in_header(std::string_view header,
                                           const std::vector<std::string>& contigs);

// SAM text. htslib parses the records, but does not read the lines: it would take a pipe's
// cut-off line for a whole one, and a read on a contig that the header lacks for an unmapped one.
class SamReader {
public:
    explicit SamReader(InputFile input);

    // From the @SQ lines, each name once. The rest of the header is passed over.
    [[nodiscard]] const std::vector<std::string>& contigs() const { return contigs_; }
    [[nodiscard]] const std::vector<std::int64_t>& contig_lengths() const {
        return contig_lengths_;
    }
    // The @SQ lines that have an AN field.
    [[nodiscard]] const std::string& alias_lines() const { return alias_lines_; }
    [[nodiscard]] std::int64_t line_number() const { return lines_.line_number(); }

    // False at the end. Throws DataError.
    bool next(bam1_t& record);

private:
    bool next_line();

    LineReader lines_;
    std::string line_;
    bool line_waits_ = false;
    std::vector<std::string> contigs_;
    std::vector<std::int64_t> contig_lengths_;
    std::string alias_lines_;
    HtsPointer<sam_hdr_t, sam_hdr_destroy> header_{sam_hdr_init()};
};

}  // namespace mcsplicer
