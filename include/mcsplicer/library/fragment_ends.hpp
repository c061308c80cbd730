#pragma once

#include <vector>

#include "mcsplicer/count/cell_grid.hpp"
#include "mcsplicer/count/gene_counts.hpp"
#include "mcsplicer/library/bias.hpp"

namespace mcsplicer {

// The fragments in each cell of a gene, each end counting for half, with the GC bias undone.
class FragmentEnds {
public:
    FragmentEnds(const CountedGene& gene, const GeneCounts& counts, const LibraryBias& bias);

    [[nodiscard]] const CellGrid& cells() const { return cells_; }
    // In the cells [first, end).
    [[nodiscard]] double fragments(std::uint32_t first, std::uint32_t end) const {
        return sums_[end].fragments - sums_[first].fragments;
    }
    // Less those where another gene takes the reads.
    [[nodiscard]] double bases(std::uint32_t first, std::uint32_t end) const {
        return sums_[end].bases - sums_[first].bases;
    }

private:
    struct Sums {
        double fragments = 0;
        double bases = 0;
    };

    CellGrid cells_;
    std::vector<Sums> sums_;  // over the cells before each
};

}  // namespace mcsplicer
