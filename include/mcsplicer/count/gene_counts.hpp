#pragma once

#include <optional>

#include "mcsplicer/discovery/discovery.hpp"
#include "mcsplicer/graph/splice_graph.hpp"

namespace mcsplicer {

// A read's outer bases are ignored: aligners run short overhangs on into the intron.
inline constexpr Position short_read_trim = 3;
inline constexpr Position long_read_trim = 15;

// A lone read points toward the gene's 3' end (sense) or its 5' end.
enum class ReadKind : std::uint8_t { pair, sense, antisense };
inline constexpr std::size_t read_kinds = 3;

// The cells in which fragments begin and end, and how many of them are this gene's.
struct Placement {
    std::uint32_t first_cell = 0;
    std::uint32_t last_cell = 0;
    float weight = 0;
    std::uint8_t gc = 50;  // the mean percentage of G and C in their bases
};

// Of a fragment with these signatures, the second of which may be empty.
inline SegmentId last_segment(Route first, Route second) {
    return std::max(first.back(), second.empty() ? 0 : second.back());
}

struct SiteTally {
    double spliced = 0;
    double passed = 0;

    [[nodiscard]] double considered() const { return spliced + passed; }
    // With one more fragment each way, so that it is never 0 or 1.
    [[nodiscard]] double smoothed_share() const { return (spliced + 1) / (considered() + 2); }
};

// All that the models need of a gene's reads. Fragments with the same signatures form a pattern.
struct GeneCounts {
    struct Pattern {
        ReadKind kind = ReadKind::pair;
        double fragments = 0;  // as counted, though another gene may have a share in them
    };

    std::vector<Pattern> patterns;
    // A row for each pattern. A lone read has no second signature. Fragments that do not lie
    // wholly in the graph have neither, and no placements, but their edges still count.
    Ragged<SegmentId> first_signatures;
    Ragged<SegmentId> second_signatures;
    Ragged<EdgeId> edges_seen;
    Ragged<Placement> placements;

    std::vector<SiteTally> sites;  // for each of the graph's
    double background = 0;         // unspliced fragments per base

    [[nodiscard]] double weight(std::size_t pattern) const;
    [[nodiscard]] double total_weight() const;
    [[nodiscard]] std::vector<double> fragments_by_edge(const SpliceGraph& graph) const;

    // Adds another lane's counts on the same graph.
    void add(const GeneCounts& other);
};

struct CountedGene {
    // On the graph of the whole gene, within the locus's territory.
    CountedGene(const Gene& annotated, const Extension& found, Interval territory);
    // On another graph of it.
    CountedGene(const Gene& annotated, Extension found, SpliceGraph its_graph);

    const Gene* gene;
    Extension extension;
    Strand strand;  // may still be unknown
    SpliceGraph graph;
    GeneCounts counts;
    // What reads with several alignments would add, were all of those true.
    std::optional<GeneCounts> multimapped;
    // Where other genes' exons take the reads, in oriented coordinates, sorted and apart.
    std::vector<Interval> foreign;
    std::span<const CohortPath> paths;  // the annotation's, unless the run has found its own
    bool selected = true;
};

struct FragmentTally {
    double total = 0;
    double in_exons = 0;
    double spliced = 0;
    double spliced_as_annotated = 0;

    void add(const FragmentTally& other);
};

struct LocusCounts {
    std::size_t locus = 0;
    std::vector<CountedGene> genes;
    FragmentTally fragments;

    // Adds another lane's counts on the same graphs.
    void add(const LocusCounts& other);
    // Sets each gene's `foreign`.
    void mark_foreign(bool stranded);
};

}  // namespace mcsplicer
