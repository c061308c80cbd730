#include "mcsplicer/model/chain/chain.hpp"

#include <numeric>

#include "mcsplicer/model/chain/chain_em.hpp"

namespace mcsplicer {
namespace {

MCSPLICER_VECTORISED void refit_chain_batch(ChainEm<Batch>& em, const std::vector<Batch>& counts,
                                            Stopping stopping, std::vector<Batch>& parameters) {
    em.observe(counts);
    Accelerator<Batch>().run(em, parameters, stopping);
}

}  // namespace

std::uint32_t Chain::link(std::uint32_t from, std::uint32_t to) const {
    for (auto at = std::ranges::lower_bound(links, from, {}, &Link::from);
         at != links.end() && at->from == from; ++at) {
        if (at->to == to) return static_cast<std::uint32_t>(at - links.begin());
    }
    return none;
}

ChainParameters start_chain(Chain& chain, std::vector<double> link_weights) {
    ChainParameters parameters = std::move(link_weights);
    parameters.push_back(1);
    ChainEm<double>(chain).repair(parameters);
    std::vector<double> reach;
    reach_nodes(chain, parameters, reach);
    double observations = 0;
    for (std::size_t d = 0; d < chain.draws.size(); ++d) {
        observations +=
            (chain.draws[d].classes[1] == Chain::none ? 1.0 : 2.0) * chain.draw_counts[d];
    }
    chain.unit =
        observations / std::inner_product(reach.begin(), reach.end(), chain.lengths.begin(), 1e-9);
    return parameters;
}

bool fit_chain(const Chain& chain, ChainParameters& parameters, Stopping stopping) {
    ChainEm<double> em(chain);
    em.observe(chain.draw_counts);
    return Accelerator<double>().run(em, parameters, stopping);
}

std::vector<std::vector<Batch>> replicate_chain(const Chain& chain, const ChainParameters& fitted,
                                                Resampling resampling) {
    std::vector<std::vector<Batch>> rows(resampling.batches());
    if (rows.empty()) return rows;
    ChainEm<Batch> em(chain);
    Resampler resampler(chain.draw_counts, resampling.seed);
    const double total = std::accumulate(chain.draw_counts.begin(), chain.draw_counts.end(), 1.0);
    // A small part of the sampling noise of a probability.
    const double tolerance = (resampling.warm_start ? 0.05 : 0.002) / std::sqrt(total);
    for (std::vector<Batch>& row : rows) {
        row.assign(fitted.begin(), fitted.end());
        if (!resampling.warm_start) row.assign(row.size(), 1);
        // EM cannot leave zero, where a fit without pseudo-counts may have ended.
        for (std::size_t l = 0; chain.pseudo_count == 0 && l < chain.links.size(); ++l) {
            row[l] = larger<Batch>(row[l], 0.01);
        }
        em.repair(row);
        refit_chain_batch(em, resampler.multinomial(),
                          {tolerance, resampling.warm_start ? 100 : 2000}, row);
    }
    return rows;
}

}  // namespace mcsplicer
