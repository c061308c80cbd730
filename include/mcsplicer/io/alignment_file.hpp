#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "mcsplicer/core/interval.hpp"
#include "mcsplicer/core/strand.hpp"
#include "mcsplicer/io/input_file.hpp"

namespace mcsplicer {

// One record. Its name is valid until the next record is read.
struct Alignment {
    enum Flag : std::uint16_t {
        paired = 0x1,
        unmapped = 0x4,
        mate_unmapped = 0x8,
        reverse = 0x10,
        first_mate = 0x40,
        second_mate = 0x80,
        secondary = 0x100,
        qc_failed = 0x200,
        duplicate = 0x400,
        supplementary = 0x800,
    };

    std::string_view name;
    int contig = -1;
    Position position = 0;  // what the file is sorted by; the span starts later after a leading N
    Interval span;
    std::vector<Interval> introns;
    std::uint64_t slipped = 0;  // a bit for each of the first introns that has an indel beside it
    float gc = 0.5;             // the share of G and C in its bases; a half where it has none
    int mate_contig = -1;
    Position mate_start = 0;
    std::uint16_t flags = 0;
    int mapq = 0;
    int hits = 0;                     // NH, or 0 without it
    Strand tagged = Strand::unknown;  // the transcript's strand, from XS, TS, ts or jM

    [[nodiscard]] bool has(Flag flag) const { return (flags & flag) != 0; }
};

class AlignmentFile;
class RecordCache;

// What a CRAM file gets its bases from.
struct Reference {
    std::string fasta;                 // an indexed one, as htslib takes its name
    std::string label;                 // for messages
    std::vector<std::string> lacking;  // the file's contigs that it does not have
};

struct Decoding {
    int threads = 0;                             // that only decompress
    std::map<std::string, std::string> indexes;  // by a file's path, where it is not beside it
    ShortGaps short_gaps = ShortGaps::close;
    // Asked only for a CRAM file, once its header is read. Without it the reads have no bases.
    std::function<Reference(const AlignmentFile&)> reference;
    RecordCache* cache = nullptr;  // for a file that will be read again; not for a pipe
};

// BAM, CRAM or SAM. Throws DataError for any other content, and for a file that is corrupt, cut
// off or not sorted by coordinate.
class AlignmentFile {
public:
    explicit AlignmentFile(InputFile input, const Decoding& decoding = {});
    ~AlignmentFile();
    AlignmentFile(const AlignmentFile&) = delete;
    AlignmentFile& operator=(const AlignmentFile&) = delete;

    [[nodiscard]] const std::string& path() const;
    [[nodiscard]] const std::vector<std::string>& contigs() const;
    [[nodiscard]] const std::vector<Position>& contig_lengths() const;
    // For each contig, the other names in its AN field; empty if no contig has any.
    [[nodiscard]] const std::vector<std::string>& contig_aliases() const;

    // Whether it is CRAM, read without its reference.
    [[nodiscard]] bool lacks_bases() const;

    // False at the end of the file, or of the region.
    bool next(Alignment& alignment);

    // False where there is no index, or it is older than the file.
    bool load_index();
    // From here on `next` gives the records that overlap the region. Needs the index.
    void seek(int contig, Interval region);

    // The share of the file that has been read; negative for a pipe.
    [[nodiscard]] double progress() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace mcsplicer
