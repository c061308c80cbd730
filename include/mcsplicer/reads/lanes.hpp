#pragma once

#include <memory>
#include <vector>

#include "mcsplicer/io/alignment_file.hpp"

namespace mcsplicer {

// One sample's files, read as one sorted stream. They must list the same contigs.
class Lanes {
public:
    Lanes(std::vector<InputFile> inputs, Decoding decoding);

    // Valid until the next call; null at the end.
    const Alignment* next() {
        if (lanes_.size() > 1) return lowest_of_lanes();
        Lane& only = lanes_.front();
        return only.file->next(only.record) ? &only.record : nullptr;
    }
    // Which file the last record came from.
    [[nodiscard]] std::size_t lane() const { return current_; }

    bool load_indexes();
    void seek(int contig, Interval region);

    [[nodiscard]] const AlignmentFile& first() const { return *lanes_.front().file; }
    // If any lane does. Then no read has a GC content, lest the lanes' difference pass for bias.
    [[nodiscard]] bool lacks_bases() const { return lacks_bases_; }

private:
    struct Lane {
        std::unique_ptr<AlignmentFile> file;
        Alignment record;
        bool has_record = false;
    };

    const Alignment* lowest_of_lanes();

    std::vector<Lane> lanes_;
    std::size_t current_ = 0;
    bool primed_ = false;
    bool lacks_bases_ = false;
};

}  // namespace mcsplicer
