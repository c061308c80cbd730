#include "mcsplicer/model/paths/guided_model.hpp"

#include "mcsplicer/model/paths/path_quantities.hpp"

namespace mcsplicer {

GuidedFit fit_guided(const CountedGene& gene, const LibraryBias& bias,
                     const std::vector<Event>& events, const GuidedRequest& request) {
    const GeneData data(gene, gene.counts, bias, gene.paths);
    const PathPosterior posterior = search_paths(data, gene.paths);
    GuidedFit fit;
    fit.unspliced = data.unspliced;
    if (posterior.sets.empty()) return fit;
    const PathAmounts amounts(data, posterior);
    AmountErrors errors;
    if (request.variances && amounts.paths.size() > 1) {
        errors.covariance = amounts.covariance();
        errors.sampling = amounts.sampling_covariance(errors.covariance);
    }
    if (request.resampling.replicates > 0)
        errors.replicates = amounts.replicates(request.resampling);
    fit.splicing = read_quantities(roles_in_splicing(gene.graph, amounts.paths, events),
                                   amounts.means, errors);
    fit.splicing.abundance = data.unit * amounts.means.sum();
    fit.splicing.misfit = amounts.misfit();
    fit.splicing.converged = posterior.converged;
    if (!request.transcripts) return fit;

    const PathRoles roles = roles_in_transcripts(gene.graph, amounts.paths);
    fit.transcripts = read_quantities(roles, amounts.means, errors);
    fit.transcripts.abundance = fit.splicing.abundance;
    fit.transcripts.misfit = fit.splicing.misfit;
    fit.transcripts.converged = posterior.converged;
    const Eigen::VectorXd fragments = amounts.fragments();
    double explained = 0;
    for (Eigen::Index t = 0; t < roles.parts.cols(); ++t) {
        fit.transcript_abundance.push_back(data.unit *
                                           roles.parts.col(t).cast<double>().dot(amounts.means));
        explained +=
            fit.transcript_fragments.emplace_back(roles.parts.col(t).cast<double>().dot(fragments));
    }
    fit.unexplained =
        std::max(0.0, 1 - explained / (fragments.sum() + amounts.noise_fragments() + 1e-12));
    return fit;
}

}  // namespace mcsplicer
