#pragma once

#include <array>

#include "mcsplicer/count/gene_counts.hpp"

namespace mcsplicer {

// A locus cut at every segment edge of all its genes. Reads with the same introns and their ends
// in the same segments are alike to every gene.
class LocusSegments {
public:
    // The more `lookups` there will be, the finer a table is worth making for them.
    LocusSegments(const LocusCounts& locus, std::size_t lookups);

    [[nodiscard]] std::uint32_t at(Position base) const {
        const Position tile =
            std::clamp<Position>((base - origin_) >> tile_bits_, 0, std::ssize(tiles_) - 1);
        std::uint32_t segment = tiles_[static_cast<std::size_t>(tile)];
        segment += edges_[segment + 1] <= base ? 1 : 0;  // without a branch: it goes either way
        while (edges_[segment + 1] <= base) ++segment;
        return segment;
    }
    [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(exonic_.size()); }
    [[nodiscard]] Interval span(std::uint32_t segment) const {
        return {edges_[segment], edges_[segment + 1]};
    }
    // Between exons, and no gene's exon itself.
    [[nodiscard]] bool is_intronic(std::uint32_t segment) const {
        return exonic_[segment] == 0 && segment > 0 && segment + 1 < size();
    }

private:
    std::vector<Position> edges_;
    std::vector<char> exonic_;
    // The segment at the start of each equal tile of the locus. The first starts before every edge.
    std::vector<std::uint32_t> tiles_;
    Position origin_ = 0;
    int tile_bits_ = 6;
};

}  // namespace mcsplicer
