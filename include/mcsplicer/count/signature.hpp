#pragma once

#include "mcsplicer/count/gene_counts.hpp"

namespace mcsplicer {

// A read on the genome: all of its introns, and its span without the outer bases.
struct TrimmedRead {
    Interval span;
    std::span<const Interval> introns;
};

Interval trimmed_span(Interval span, std::span<const Interval> introns, Position trim);

// What reads show of genes. Each is traced on a gene once, however many fragments have it.
class ReadTracer {
public:
    struct Trace {
        std::uint32_t gene = 0;
        std::uint32_t earlier = no_id;  // the same read's, on another gene
        bool whole = false;             // whether the signature is all of the read
        bool all_exonic = true;         // the signature
        bool any_exonic = false;
        bool annotated_junction = false;
        int junctions = 0;  // in the signature
    };

    // The splice sites and edges that a fragment's reads show, each once.
    struct Sightings {
        std::vector<std::uint32_t> spliced;
        std::vector<std::uint32_t> passed;
        std::vector<EdgeId> edges;
        bool annotated_junction = false;
    };

    explicit ReadTracer(std::span<const TrimmedRead> reads);

    // Gives the trace's number.
    std::uint32_t trace(std::uint32_t read, std::uint32_t gene, const SpliceGraph& graph);

    [[nodiscard]] const Trace& operator[](std::uint32_t trace) const { return traces_[trace]; }
    // The longest run of segments that the read follows along edges of the graph. It lasts until
    // the next trace.
    [[nodiscard]] Route signature(std::uint32_t trace) const { return row(trace, Row::signature); }
    // Of two traces on one gene, which are the same for a lone read.
    const Sightings& sightings(std::array<std::uint32_t, 2> traces);

private:
    enum class Row : std::uint8_t { signature, spliced, passed, edges, count };

    [[nodiscard]] Route row(std::uint32_t trace, Row kind) const {
        return rows_[trace * static_cast<std::size_t>(Row::count) + static_cast<std::size_t>(kind)];
    }
    void orient_blocks(const SpliceGraph& graph, const TrimmedRead& read);
    // Along the blocks. True if the signature is all of them.
    bool follow(const SpliceGraph& graph);
    void see_junction(const SpliceGraph& graph, Interval intron);
    void see_step(const SpliceGraph& graph, SegmentId from);

    std::span<const TrimmedRead> reads_;
    std::vector<std::uint32_t> latest_;  // trace of each read
    std::vector<Trace> traces_;
    Ragged<std::uint32_t> rows_;
    std::vector<Interval> blocks_;
    std::vector<SegmentId> piece_;
    std::vector<SegmentId> run_;
    Sightings seen_;
};

}  // namespace mcsplicer
