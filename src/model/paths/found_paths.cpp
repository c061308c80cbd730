#include "mcsplicer/model/paths/found_paths.hpp"

#include <cmath>
#include <map>

#include "mcsplicer/model/paths/path_amounts.hpp"

namespace mcsplicer {

std::vector<FoundPath> find_paths(const CountedGene& gene, const LibraryBias& bias) {
    if (gene.counts.placements.items().empty()) return {};
    const GeneData data(gene, gene.counts, bias, gene.paths);
    const PathPosterior posterior = search_paths(data, gene.paths, Breadth::wide);
    const PathAmounts amounts(data, posterior);
    std::map<std::uint64_t, double> by_chain;
    for (const FittedSet& one : posterior.sets) {
        std::vector<std::uint64_t> chains;
        for (const Member& member : one.set.members) {
            const std::uint64_t chain = posterior.candidates[member.candidate].chain;
            if (std::ranges::find(chains, chain) == chains.end())
                by_chain[chains.emplace_back(chain)] += one.weight;
        }
    }
    const Eigen::VectorXd fragments = amounts.fragments();
    std::vector<FoundPath> found;
    for (Eigen::Index p = 0; p < fragments.size(); ++p) {
        const Candidate& candidate = *amounts.paths[static_cast<std::size_t>(p)];
        found.push_back({exons_of(gene.graph, candidate.path), amounts.presence[p],
                         by_chain[candidate.chain], data.unit * amounts.means[p], fragments[p]});
    }
    std::ranges::sort(found, {}, &FoundPath::exons);
    return found;
}

std::vector<CohortPath> as_cohort_paths(const std::vector<FoundPath>& paths) {
    constexpr double least_presence = 0.04;
    std::vector<CohortPath> kept;
    for (const FoundPath& path : paths) {
        if (path.presence >= least_presence)
            kept.push_back({path.exons, std::round(100 * path.presence) / 100});
    }
    return kept;
}

}  // namespace mcsplicer
