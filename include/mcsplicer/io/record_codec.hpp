#pragma once

#include <array>

#include "mcsplicer/core/packing.hpp"
#include "mcsplicer/io/alignment_file.hpp"

namespace mcsplicer {

// Packs a stream of records, each against those before it, with all that an Alignment holds. A
// codec serves one stream in one direction. This is no stored format.
class RecordCodec {
public:
    void write(const Alignment& record, Packer& out);
    // The record's name lasts until the next is read.
    void read(Unpacker& in, Alignment& record);

private:
    // What most records have in common with the one before.
    struct Setting {
        int contig = -1;
        int mate_contig = -1;
        int mapq = 0;
        int hits = 0;

        friend bool operator==(const Setting&, const Setting&) = default;
    };

    void write_name(std::string_view name, Packer& out);
    std::string_view read_name(Unpacker& in);
    void write_gc(float gc, Packer& out);
    float read_gc(Unpacker& in);

    Setting setting_;
    Position position_ = 0;
    // A mate's name is mostly among the latest, and a new name begins like the last.
    std::vector<std::string> names_ = std::vector<std::string>(1024);
    std::size_t latest_name_ = 0;
    std::vector<std::uint16_t> name_by_hash_ = std::vector<std::uint16_t>(8192);
    std::array<float, 128> gc_{};  // the latest near each percentage
};

}  // namespace mcsplicer
