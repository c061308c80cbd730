#pragma once

#include "mcsplicer/core/sequence_index.hpp"
#include "mcsplicer/count/gene_counts.hpp"

namespace mcsplicer {

// Several samples' counts on one graph as one sample's, with like fragments joined. The order in
// which they are added changes nothing.
class PooledCounts {
public:
    void add(const GeneCounts& counts);
    [[nodiscard]] GeneCounts total() const;

private:
    struct Sum {
        std::uint32_t first_cell = 0;
        std::uint32_t last_cell = 0;
        double weight = 0;
        double gc = 0;  // times the weight
    };
    struct Pattern {
        double fragments = 0;
        std::vector<Sum> placements;  // in order of their cells
    };

    // The kind, the sizes of both signatures, those, and the edges.
    SequenceIndex<std::uint32_t> keys_;
    std::vector<Pattern> patterns_;
    std::vector<SiteTally> sites_;
    std::vector<double> backgrounds_;
};

}  // namespace mcsplicer
