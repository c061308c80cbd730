#include "mcsplicer/model/guided_model.hpp"

#include "mcsplicer/model/blend.hpp"
#include "mcsplicer/model/chain/junction_model.hpp"
#include "mcsplicer/model/mixture_replicates.hpp"
#include "mcsplicer/model/path_search.hpp"

namespace mcsplicer {
namespace {

// Of a bin's count, over its mean: below 1, because most fragments put only one half there.
constexpr double bin_sampling_variance = 0.6;

// Which paths count toward each quantity's part and whole.
struct Membership {
    Ragged<std::uint32_t> part;
    Ragged<std::uint32_t> whole;
};

void trace(const Path& path, const SpliceGraph& graph, const std::vector<Event>& events,
           Flows<float>& flows) {
    for (auto* values : {&flows.edges, &flows.starting, &flows.ending})
        std::ranges::fill(*values, 0);
    for (std::size_t i = 1; i < path.route.size(); ++i) {
        flows.edges[graph.edge(path.route[i - 1], path.route[i])] = 1;
    }
    flows.starting[path.route.front()] = 1;
    if (path.cut == 0) flows.ending[path.route.back()] = 1;
    for (std::size_t f = 0; f < flows.forms.size(); ++f) {
        flows.forms[f] = runs_through(path.route, events[f / 2].forms[f % 2]) ? 1 : 0;
    }
}

Membership find_membership(const Mixture& mixture, const std::vector<Event>& events,
                           std::size_t transcripts) {
    const SpliceGraph& graph = mixture.data().graph;
    const auto& components = mixture.components();
    const std::size_t shared = graph.sites().size() + events.size();
    const std::size_t quantities = shared + transcripts;
    std::vector<Ratio<float>> ratios(components.size() * quantities);
    Flows<float> flows(graph, events.size());
    for (std::size_t t = 0; t < components.size(); ++t) {
        const Path& path = components[t].path;
        trace(path, graph, events, flows);
        read_ratios(graph, flows, &ratios[t * quantities]);
        for (std::size_t i = 0; i < transcripts && path.transcript != no_id; ++i) {
            ratios[t * quantities + shared + i] = {path.transcript == i ? 1.0F : 0.0F, 1};
        }
    }
    Membership membership;
    for (std::size_t q = 0; q < quantities; ++q) {
        for (std::uint32_t t = 0; t < components.size(); ++t) {
            if (ratios[t * quantities + q].part > 0) membership.part.push(t);
            if (ratios[t * quantities + q].whole > 0) membership.whole.push(t);
        }
        membership.part.end_row();
        membership.whole.end_row();
    }
    return membership;
}

// By the delta method.
double ratio_variance(const Mixture& mixture, std::span<const std::uint32_t> part,
                      std::span<const std::uint32_t> whole, Ratio<double> ratio) {
    if (part.empty() || part.size() == whole.size()) return 0;
    const double value = ratio.part / ratio.whole;
    const Eigen::MatrixXf& draws = mixture.draws();
    double variance = 0;
    for (Eigen::Index d = 0; d < draws.cols(); ++d) {
        double off = 0;
        for (const std::uint32_t t : whole) off -= value * draws(t, d);
        for (const std::uint32_t t : part) off += draws(t, d);
        variance += off * off;
    }
    return variance / (static_cast<double>(draws.cols()) * ratio.whole * ratio.whole);
}

MCSPLICER_VECTORISED void read_replicate_values(const Membership& membership,
                                                const std::vector<Batch>& abundances,
                                                std::vector<Batch>& values) {
    for (std::size_t q = 0; q < values.size(); ++q) {
        Batch part;
        Batch whole = 1e-30;
        for (const std::uint32_t t : membership.part[q]) part += abundances[t];
        for (const std::uint32_t t : membership.whole[q]) whole += abundances[t];
        values[q] = part / whole;
    }
}

double coverage_misfit(const Mixture& mixture) {
    const Observations& data = mixture.data();
    const double level = data.total / sum(mixture.bin_rates());
    double excess = 0;
    double weight = 0;
    for (std::size_t b = 0; b < data.bins; ++b) {
        const double expected = level * mixture.bin_rates()[b];
        const double off = data.bin_fragments[b] - expected;
        excess += off * off - bin_sampling_variance * expected;
        weight += expected * expected;
    }
    return std::max(0.0, excess) / (weight + 1);
}

void account_for_fragments(const Mixture& mixture, GuidedFit& fit) {
    const Observations& data = mixture.data();
    fit.transcript_fragments.assign(data.graph.transcripts().size(), 0);
    fit.transcript_abundance.assign(data.graph.transcripts().size(), 0);
    std::vector<const Column*> columns;
    std::vector<double> abundances;
    for (const Mixture::Component& component : mixture.components()) {
        columns.push_back(&component.path.rates);
        abundances.push_back(component.abundance);
    }
    Column pull(data.entries.size());
    combine(data.background, columns, abundances.data(), pull);
    divide(data.fragments, pull, pull);
    // One read on a transcript shorter than most fragments must not make it the sample's commonest.
    const double least_exposure = data.profile.long_reads ? 0 : data.profile.mean_length / 10;
    double explained = 0;
    double expected = 1e-30;
    for (const Mixture::Component& component : mixture.components()) {
        if (component.path.transcript == no_id) continue;
        const double fragments = component.abundance * dot(pull, component.path.rates);
        fit.transcript_fragments[component.path.transcript] += fragments;
        fit.transcript_abundance[component.path.transcript] += component.abundance;
        expected += component.abundance * std::max(component.path.exposure, least_exposure);
        explained += fragments;
    }
    // The coverage factors leave the gene's level loose, so its fragments set that.
    for (double& abundance : fit.transcript_abundance) abundance *= explained / expected;
    fit.unexplained = std::max(0.0, 1 - explained / data.total);
}

ModelFit read_mixture(const Mixture& mixture, const std::vector<Event>& events, bool transcripts,
                      Resampling resampling) {
    ModelFit model;
    model.misfit = coverage_misfit(mixture);
    const auto& components = mixture.components();
    for (const auto& component : components) model.abundance += component.abundance;
    const Membership membership = find_membership(
        mixture, events, transcripts ? mixture.data().graph.transcripts().size() : 0);
    for (std::size_t q = 0; q < membership.part.size(); ++q) {
        Ratio<double> ratio;
        for (const std::uint32_t t : membership.part[q]) ratio.part += components[t].abundance;
        for (const std::uint32_t t : membership.whole[q]) ratio.whole += components[t].abundance;
        model.ratios.push_back({ratio.part / model.abundance, ratio.whole / model.abundance});
        if (resampling.replicates == 0) continue;
        model.doubts.push_back(
            {ratio_variance(mixture, membership.part[q], membership.whole[q], ratio)});
    }
    for (const std::vector<Batch>& abundances : replicate_abundances(mixture, resampling)) {
        read_replicate_values(membership, abundances,
                              model.replicates.emplace_back(model.ratios.size()));
    }
    return model;
}

}  // namespace

GuidedFit fit_guided(const Observations& data, const std::vector<Event>& events, bool transcripts,
                     Resampling resampling) {
    Mixture mixture(data);
    GuidedFit fit;
    fit.overflowed = search_paths(mixture) == SearchOutcome::overflowed;
    fit.chain_is_better = fit.overflowed;
    mixture.average(mixture.thorough_steps());
    fit.model = read_mixture(mixture, events, transcripts, resampling);
    if (transcripts) account_for_fragments(mixture, fit);
    const bool one_route = data.graph.transcripts().size() == 1 &&
                           data.graph.transcripts()[0].size() == data.graph.edges().size() + 1;
    if (fit.overflowed || (one_route && mixture.components().size() == 1)) return fit;

    const std::vector<Ratio<double>> chain = sketch_junction_chain(data, events);
    const double share = chain_share(mixture, fit.model, chain);
    fit.chain_is_better = share == 1;
    blend_in_chain(chain, share, data.profile, resampling.seed, fit.model);
    return fit;
}

}  // namespace mcsplicer
