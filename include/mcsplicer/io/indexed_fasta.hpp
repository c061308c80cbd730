#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "mcsplicer/core/interval.hpp"
#include "mcsplicer/io/temporary_file.hpp"

struct faidx_t;

namespace mcsplicer {

// Any stretch of a FASTA file, through htslib's index. It writes nothing beside the file: an index
// that is missing or stale is made under $TMPDIR, and so is a copy of a file that cannot be
// indexed, such as gzip, a pipe, or one with uneven lines. For one thread at a time.
class IndexedFasta {
public:
    struct Record {
        std::string name;
        Position length = 0;
        Position offset = 0;  // of its first base, in the uncompressed file
        Position line_bases = 0;
        Position line_bytes = 0;
    };

    // Throws DataError.
    explicit IndexedFasta(const std::string& path);

    [[nodiscard]] const std::vector<Record>& records() const { return records_; }
    // For htslib's other readers: the file or its copy, and its .gzi if it is bgzipped.
    [[nodiscard]] const std::string& file() const { return file_; }
    [[nodiscard]] const std::string& block_index() const { return block_index_; }

    // As A, C, G, T and N. `span` lies within the record. Throws DataError.
    [[nodiscard]] std::string read(const Record& record, Interval span);

private:
    struct Close {
        void operator()(faidx_t* index) const;
    };

    bool load(const std::string& fasta, const std::string& fai, const std::string& gzi);
    bool index_and_load(const std::string& fasta);

    std::string path_;
    std::optional<TemporaryFile> copy_;
    std::optional<TemporaryFile> new_block_index_;
    std::string file_;
    std::string block_index_;
    std::unique_ptr<faidx_t, Close> index_;
    std::vector<Record> records_;
};

}  // namespace mcsplicer
