#pragma once

#include "mcsplicer/count/gene_counts.hpp"
#include "mcsplicer/graph/events.hpp"

namespace mcsplicer {

// The fragments that show a choice, without any model.
struct Shown {
    SiteTally all;
    SiteTally stray;  // those of them whose junction the graph lacks
};

// For each of the graph's sites. `unspliced` is how many fragments pass each segment's 3' edge
// unspliced, and is taken off.
std::vector<Shown> shown_at_sites(const SpliceGraph& graph, const GeneCounts& counts,
                                  const std::vector<double>& unspliced);

// Counts the fragments that show each form of an event.
class EventCounter {
public:
    EventCounter(const SpliceGraph& graph, const GeneCounts& counts,
                 const std::vector<double>& unspliced);

    // Fills `fragments`, and gives them per edge, so that the forms compare.
    SiteTally count(const Event& event, std::array<double, 2>& fragments) const;

private:
    const SpliceGraph& graph_;
    const GeneCounts& counts_;
    const std::vector<double>& unspliced_;
    std::vector<std::vector<std::uint32_t>> patterns_by_edge_;
};

}  // namespace mcsplicer
