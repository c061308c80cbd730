#pragma once

#include <array>

#include "mcsplicer/core/ragged.hpp"
#include "mcsplicer/model/chain/accelerate.hpp"
#include "mcsplicer/model/resample.hpp"

namespace mcsplicer {

// A Markov chain on a directed acyclic graph, with what was seen of it. Node 0 is the source, the
// last node the sink, and links lead to higher nodes. A path is a molecule.
struct Chain {
    struct Link {
        std::uint32_t from = 0;
        std::uint32_t to = 0;
    };
    // One stretch of the graph that a fragment may have come from.
    struct Reading {
        std::uint32_t first = 0;
        std::uint32_t last = 0;
        float weight = 1;
    };
    // Fragments that are redrawn together. Each is an observation of one or two classes, and
    // counts half toward the coverage of each node that it ends in.
    struct Draw {
        std::array<std::uint32_t, 2> classes{};  // the second may be `none`
        std::array<std::uint32_t, 2> nodes{};
    };
    static constexpr std::uint32_t none = UINT32_MAX;

    std::vector<double> lengths;  // of each node: the fragments that one molecule gives there
    std::vector<Link> links;      // in order of `from`

    // A class is explained by any of its readings, or by the background.
    std::vector<Reading> readings;
    Ragged<std::uint32_t> reading_links;
    std::vector<std::uint32_t> class_ends;  // one past each class's last reading
    std::vector<float> class_background;
    std::vector<float> node_background;  // its fragments in each node; needed with unevenness

    std::vector<Draw> draws;
    std::vector<float> draw_counts;

    double unevenness = 0;    // the variance of each node's coverage factor
    double pseudo_count = 0;  // on each link
    double unit = 1;          // of abundance, so that the fitted one is near 1

    [[nodiscard]] std::uint32_t link(std::uint32_t from, std::uint32_t to) const;
};

// Parameters are each link's probability, and last the abundance in the chain's unit.
using ChainParameters = std::vector<double>;

// The chance of reaching each node.
template <typename Number>
void reach_nodes(const Chain& chain, const std::vector<Number>& parameters,
                 std::vector<Number>& reach) {
    reach.assign(chain.lengths.size(), 0);
    reach[0] = 1;
    for (std::size_t l = 0; l < chain.links.size(); ++l) {
        reach[chain.links[l].to] += reach[chain.links[l].from] * parameters[l];
    }
}

// Link weights, in any scale, to parameters; sets the chain's unit to suit them.
ChainParameters start_chain(Chain& chain, std::vector<double> link_weights);

// Whether it converged.
bool fit_chain(const Chain& chain, ChainParameters& parameters, Stopping stopping = {});

// The parameters refitted to redrawn fragments: a row for each batch of replicates.
std::vector<std::vector<Batch>> replicate_chain(const Chain& chain, const ChainParameters& fitted,
                                                Resampling resampling);

}  // namespace mcsplicer
