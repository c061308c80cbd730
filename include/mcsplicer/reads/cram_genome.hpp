#pragma once

#include <map>
#include <mutex>
#include <optional>

#include "mcsplicer/io/alignment_file.hpp"
#include "mcsplicer/io/indexed_fasta.hpp"

namespace mcsplicer {

// The genome that a run's CRAM files get their bases from. It is not read until one asks, and
// nothing is written beside it. It must outlive those files.
class CramGenome {
public:
    // Throws DataError if there is no such file.
    explicit CramGenome(std::string path);
    ~CramGenome();
    CramGenome(const CramGenome&) = delete;
    CramGenome& operator=(const CramGenome&) = delete;

    // Under the file's own names for the contigs. Throws DataError if their lengths differ.
    Reference reference_for(const AlignmentFile& file);

private:
    void make_links(const IndexedFasta& fasta);

    std::string path_;
    std::mutex mutex_;
    std::optional<IndexedFasta> fasta_;
    std::string linked_fasta_;
    std::vector<std::string> made_;
    std::map<std::string, TemporaryFile> indexes_;  // by their text
};

}  // namespace mcsplicer
