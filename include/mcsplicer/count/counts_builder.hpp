#pragma once

#include "mcsplicer/core/sequence_index.hpp"
#include "mcsplicer/count/cell_grid.hpp"
#include "mcsplicer/count/gene_counts.hpp"

namespace mcsplicer {

// Gathers one gene's patterns and placements, and puts them in an order that depends on neither
// the order of the reads nor the gene's strand.
class CountsBuilder {
public:
    explicit CountsBuilder(const SpliceGraph& graph) : graph_(&graph), cells_(graph) {}

    // Returns the pattern's number.
    std::uint32_t add_pattern(ReadKind kind, Route first, Route second,
                              std::span<const EdgeId> edges, double fragments);

    // `span` is genomic, and the pattern has a signature.
    void place(std::uint32_t pattern, Interval span, double weight, float gc) {
        const Interval oriented = graph_->turned(span);
        const auto [first, last] = ends_[pattern];
        const std::uint64_t from = cells_.cell_at(first, oriented.start - start_of(first));
        const std::uint64_t to = cells_.cell_at(last, oriented.end - 1 - start_of(last));
        placed_.push_back({from << 32U | to, pattern, static_cast<float>(weight), gc});
    }

    void finish(GeneCounts& counts);

private:
    struct Placed {
        std::uint64_t cells;
        std::uint32_t pattern;
        float weight;
        float gc;

        [[nodiscard]] std::uint32_t first_cell() const {
            return static_cast<std::uint32_t>(cells >> 32U);
        }
        [[nodiscard]] std::uint32_t last_cell() const { return static_cast<std::uint32_t>(cells); }
        [[nodiscard]] Position distance() const { return Position{last_cell()} - first_cell(); }
    };

    struct Sum {
        double weight = 0;
        double gc = 0;

        void add(const Placed& placed) {
            weight += placed.weight;
            gc += placed.weight * placed.gc;
        }
        [[nodiscard]] Placement in(std::uint32_t first_cell, std::uint32_t last_cell) const {
            return {first_cell, last_cell, static_cast<float>(weight),
                    static_cast<std::uint8_t>(static_cast<int>(200 * gc / weight + 1) / 2)};
        }
    };

    // Both add up the fragments in each pair of cells. The table is for those that lie close
    // together, and gives false for others.
    static void sum_by_sorting(std::span<Placed> placed, Ragged<Placement>& sums);
    bool sum_in_table(std::span<const Placed> placed, Ragged<Placement>& sums);

    [[nodiscard]] Position start_of(SegmentId segment) const {
        return graph_->segments()[segment].span.start;
    }

    const SpliceGraph* graph_;
    CellGrid cells_;
    // A key is the kind, both signatures' sizes, the signatures, and the edges.
    SequenceIndex<std::uint32_t> keys_;
    std::vector<std::uint32_t> key_;
    std::vector<double> fragments_;
    std::vector<std::pair<SegmentId, SegmentId>> ends_;
    std::vector<Placed> placed_;
    std::vector<Sum> table_;
};

}  // namespace mcsplicer
