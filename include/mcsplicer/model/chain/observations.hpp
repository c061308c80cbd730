#pragma once

#include "mcsplicer/count/cell_grid.hpp"
#include "mcsplicer/library/bias.hpp"
#include "mcsplicer/model/column.hpp"

namespace mcsplicer {

// A gene's counts laid out for fitting. An entry is one placement of one pattern. A bin is a
// stretch of exon with a coverage factor of its own; each end of a fragment counts half in its bin.
struct Observations {
    // Reads that no molecule explains, such as misaligned ones, as a share of the gene's depth.
    static constexpr double stray_share = 0.0007;

    Observations(const SpliceGraph& gene_graph, const GeneCounts& gene_counts,
                 const LibraryBias& sample_bias);

    struct Pattern {
        Route first;
        Route second;
        SegmentId last_segment = 0;
        ReadKind kind = ReadKind::pair;
        std::uint32_t begin = 0;  // its entries
        std::uint32_t end = 0;
        float fragments = 0;
        bool unspliced = false;
    };
    struct Entry {
        float start = 0;  // from the 5' edge of the pattern's first segment
        float end = 0;    // from that of its last
        std::uint32_t start_bin = 0;
        std::uint32_t end_bin = 0;
    };

    const SpliceGraph& graph;
    const GeneCounts& counts;
    const LibraryBias& bias;
    CellGrid cells;

    std::vector<Pattern> patterns;  // those with entries
    std::vector<Entry> entries;
    Column fragments;
    // The rate of each entry from other than mature molecules: unspliced RNA and stray reads.
    Column background;
    double total = 0;
    std::vector<double> edge_fragments;  // for each of the graph's edges

    std::vector<std::uint32_t> bin_of_cell;
    std::size_t bins = 0;
    double bin_variance;  // of each bin's coverage factor
    Column bin_fragments;
    Column bin_background;
    std::vector<float> segment_background;  // the same fragments, by segment

    // Whether more care costs little beside the time that its reads took to read.
    [[nodiscard]] bool is_deep() const { return total > 2000; }

private:
    void cut_bins();
    void lay_out_entries();
    void add_background();
};

}  // namespace mcsplicer
