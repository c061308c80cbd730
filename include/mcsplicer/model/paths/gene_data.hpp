#pragma once

#include <vector>

#include "mcsplicer/library/fragment_ends.hpp"
#include "mcsplicer/model/column.hpp"
#include "mcsplicer/model/paths/unspliced.hpp"

namespace mcsplicer {

// A gene's counts, laid out for the objective in docs/method.md:
//
//     log likelihood = sum over rows of  weight × log(base + sum over paths of amount × rate)
//
// The first rows are entries, fragments that are alike to every path. The others are bins, whose
// coverage factors have been integrated out; their weights are negative. An amount of 1 is `unit`.
struct GeneData {
    GeneData(const CountedGene& counted, const GeneCounts& gene_counts,
             const LibraryBias& sample_bias, std::span<const CohortPath> cohort_paths);

    // New starts and ends lie between pieces. Introns and flanks have pieces only as far as their
    // depth stands out from the unspliced RNA.
    struct Piece {
        Interval span;
        SegmentId segment = 0;
        std::uint32_t bin = 0;
        float own = 1;  // the share of it where no other gene takes the reads
        float fragments = 0;
        float background = 0;  // fragments to expect from unspliced RNA and noise
    };
    struct Bin {
        double fragments = 0;  // with the GC bias undone
        double counted = 0;
        double gc = 0;  // the mean percentage
        double bases = 0;
        double background = 0;
        float yield = 1;   // fragments counted, over those with the GC bias undone
        float trust = 1;   // what one of its fragments counts for
        float weight = 0;  // of its fragments, and of its junctions' on top
    };
    // Bias multiplies a count, and cannot make reads from nothing. So the fragments of a junction
    // that has few count for more than those of the deep bins around it.
    struct Junction {
        float more_trust = 0;
        std::array<std::uint32_t, 2> bins{};  // of the pieces that it joins
    };
    struct Pattern {
        Route first;
        Route second;
        SegmentId last_segment = 0;
        ReadKind kind = ReadKind::pair;
        std::uint32_t begin = 0;  // its entries
        std::uint32_t end = 0;
        std::uint32_t source = 0;  // among the counts' patterns
        bool one_length = true;    // on every path that holds it
    };
    struct Entry {
        float start = 0;  // from the 5' edge of the pattern's first segment
        float end = 0;    // from that of its last
        float fragments = 0;
        float counted = 0;
        std::uint32_t start_bin = no_id;
        std::uint32_t end_bin = no_id;
        // Half the width of an even spread with the variance of its starts, and of its ends.
        float start_spread = 0;
        float end_spread = 0;
    };

    const SpliceGraph& graph;
    const GeneCounts& counts;
    const LibraryBias& bias;
    std::vector<UnsplicedDensity> unspliced;  // for each segment
    std::vector<Piece> pieces;                // none for long reads
    std::vector<std::uint32_t> first_piece;   // of each segment, and one past the last
    std::vector<Bin> bins;
    std::vector<Pattern> patterns;  // those with entries
    std::vector<Entry> entries;
    std::vector<double> edge_fragments;  // the gene's own, with the GC bias undone
    std::vector<Junction> junctions;     // for each edge
    double counted = 0;                  // fragments in all the entries
    double unit = 1;                     // fragments per base; for long reads, reads
    double bin_shape = 1;                // of the coverage factors' gamma distribution

    std::size_t first_bin_row = 0;  // at the start of a batch
    Column weights;
    Column base;

    [[nodiscard]] std::size_t rows() const { return first_bin_row + bins.size(); }
    // Unspliced fragments per base, `offset` into a segment.
    [[nodiscard]] float unspliced_at(SegmentId segment, float offset) const {
        return unspliced[segment].at(offset /
                                     static_cast<float>(graph.segments()[segment].span.length()));
    }
    // The factor that a fragment's length gives its rate: about 1 for a usual one.
    [[nodiscard]] float length_factor(ReadKind kind, float length) const {
        return bias.of(kind).length(length) * static_cast<float>(bias.mean_length);
    }
    // From expected fragments, times their trust, to a bin's row.
    [[nodiscard]] float to_row(std::size_t bin) const {
        return 1 / (static_cast<float>(bin_shape) + bins[bin].weight);
    }
    [[nodiscard]] bool is_unspliced(Route signature) const;

private:
    std::vector<std::uint32_t> cut_pieces(const FragmentEnds& ends,
                                          std::span<const CohortPath> cohort_paths);
    void gather_entries(const CellGrid& cells, const std::vector<std::uint32_t>& piece_of_cell);
    void gather_long_reads(const CellGrid& cells);
    void weigh_bins();
    // Gives what each pattern's fragments count for on top of their bins' trust.
    std::vector<float> weigh_junctions();
    void fill_rows(const std::vector<float>& more_trust);
};

}  // namespace mcsplicer
