#pragma once

#include "mcsplicer/graph/events.hpp"
#include "mcsplicer/model/batch.hpp"

namespace mcsplicer {

// The molecules that take each part of a gene's graph.
template <typename Number>
struct Flows {
    Flows(const SpliceGraph& graph, std::size_t events)
        : edges(graph.edges().size()),
          starting(graph.segments().size()),
          starting_within(graph.segments().size()),
          ending(graph.segments().size()),
          forms(2 * events) {}

    std::vector<Number> edges;
    std::vector<Number> starting;  // at a start site
    std::vector<Number> starting_within;
    std::vector<Number> ending;  // at the segment's 3' edge
    std::vector<Number> forms;
};

// A reported quantity: of the molecules that have a choice, those that take it.
template <typename Number>
struct Ratio {
    Number part = 0;
    Number whole = 0;
};

// Each site's usage, then each event's PSI. Linear in the flows.
template <typename Number>
void read_ratios(const SpliceGraph& graph, const Flows<Number>& flows, Ratio<Number>* ratios) {
    const std::vector<Site>& sites = graph.sites();
    std::fill(ratios, ratios + sites.size(), Ratio<Number>{});
    for (const Edge& edge : graph.edges()) {
        const Number& flow = flows.edges[graph.id_of(edge)];
        for (const SiteType type : {SiteType::donor, SiteType::end}) {
            const std::uint32_t site = graph.site(edge.from, type);
            if (site != no_id) ratios[site].whole += flow;
        }
        if (!edge.junction) continue;
        ratios[graph.site(edge.from, SiteType::donor)].part += flow;
        ratios[graph.site(edge.to, SiteType::acceptor)].part += flow;
        for (SegmentId s = edge.from + 1; s <= edge.to; ++s) {
            const std::uint32_t site = graph.site(s, SiteType::acceptor);
            if (site != no_id) ratios[site].whole += flow;
        }
    }
    Number not_begun = 0;
    std::size_t passed = flows.starting.size();
    for (std::size_t i = sites.size(); i-- > 0;) {
        const SegmentId segment = sites[i].segment;
        if (sites[i].type == SiteType::start) {
            while (passed > segment) not_begun += flows.starting_within[--passed];
            not_begun += flows.starting[segment];
            ratios[i] = {flows.starting[segment], not_begun};
        }
        if (!sites[i].opens()) ratios[i].whole += flows.ending[segment];
        if (sites[i].type == SiteType::end) ratios[i].part = flows.ending[segment];
    }
    for (std::size_t e = 0; 2 * e < flows.forms.size(); ++e) {
        ratios[sites.size() + e] = {flows.forms[2 * e],
                                    flows.forms[2 * e] + flows.forms[2 * e + 1]};
    }
}

inline std::vector<Batch> values_of(const std::vector<Ratio<Batch>>& ratios) {
    std::vector<Batch> values;
    values.reserve(ratios.size());
    for (const Ratio<Batch>& ratio : ratios) values.push_back(ratio.part / (ratio.whole + 1e-30));
    return values;
}

struct Variances {
    double posterior = 0;
    double sampling = 0;
};

// What a model says of a gene's sites and then its events, or of its transcripts.
struct ModelFit {
    std::vector<Ratio<double>> ratios;           // in shares of the gene's molecules
    std::vector<Variances> variances;            // empty for the chains, whose replicates tell
    std::vector<std::vector<Batch>> replicates;  // the quantities' values, a row for each batch
    double abundance = 0;                        // fragments per base, from all molecules
    double misfit = 0;  // the variance of observed over expected coverage, beyond sampling
    bool converged = true;
};

}  // namespace mcsplicer
