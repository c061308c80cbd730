#include "mcsplicer/model/paper/paper_model.hpp"

#include "mcsplicer/core/sequence_index.hpp"

namespace mcsplicer {
namespace {

// The f-tables grow with the square of this. Larger genes take the same steps on the engine.
constexpr std::size_t most_segments_for_tables = 160;

std::uint32_t state_node(std::size_t segment, paper::State state) {
    return static_cast<std::uint32_t>(2 * segment + 1 + state);
}

std::vector<std::uint32_t> links_along(const Chain& chain, const paper::Subpath& subpath) {
    std::vector<std::uint32_t> links;
    for (std::size_t k = 0; k + 1 < subpath.states.size(); ++k) {
        links.push_back(chain.link(state_node(subpath.first + k, subpath.states[k]),
                                   state_node(subpath.first + k + 1, subpath.states[k + 1])));
    }
    return links;
}

// The paper's segments are the graph's, and the introns between them. Where one exon ends right
// where another starts, that intron has length zero.
class PaperLayout {
public:
    explicit PaperLayout(const SpliceGraph& graph) : graph_(graph) {
        const std::vector<Segment>& segments = graph.segments();
        for (SegmentId s = 0; s < segments.size(); ++s) {
            if (s > 0) {
                const bool ends =
                    segments[s - 1].ends || graph.site(s - 1, SiteType::donor) != no_id;
                const bool starts =
                    segments[s].starts || graph.site(s, SiteType::acceptor) != no_id;
                if (ends) gene.boundaries.push_back(paper::Boundary::exon_end);
                if (ends && starts) {
                    gene.lengths.push_back(
                        static_cast<double>(segments[s].span.start - segments[s - 1].span.end));
                }
                if (starts) gene.boundaries.push_back(paper::Boundary::exon_start);
                if (!ends && !starts) gene.boundaries.push_back(paper::Boundary::plain);
            }
            index_.push_back(gene.lengths.size());
            gene.lengths.push_back(static_cast<double>(segments[s].span.length()));
        }
    }

    [[nodiscard]] paper::Subpath subpath(Route route) const {
        paper::Subpath result{index_[route.front()], {paper::in}};
        for (std::size_t i = 1; i < route.size(); ++i) {
            const bool junction = graph_.edges()[graph_.edge(route[i - 1], route[i])].junction;
            result.states.resize(index_[route[i]] - result.first,
                                 junction ? paper::out : paper::in);
            result.states.push_back(paper::in);
        }
        return result;
    }

    template <typename Number>
    std::vector<Ratio<Number>> ratios(const Chain& chain, const std::vector<Number>& x,
                                      const std::vector<Event>& events) const {
        std::vector<Number> reach;
        reach_nodes(chain, x, reach);
        const auto sink = static_cast<std::uint32_t>(chain.lengths.size() - 1);
        std::vector<Ratio<Number>> result;
        for (const Site& site : graph_.sites()) {
            const std::size_t i = index_[site.segment];
            std::uint32_t from = state_node(i, paper::in);
            std::uint32_t to = i + 1 < gene.lengths.size() ? state_node(i + 1, paper::out) : sink;
            if (site.opens())
                std::tie(from, to) = std::pair(i > 0 ? state_node(i - 1, paper::out) : 0, from);
            result.push_back({reach[from] * x[chain.link(from, to)], reach[from]});
        }
        for (const Event& event : events) {
            std::array<Number, 2> weights;
            for (std::size_t f = 0; f < 2; ++f) {
                const paper::Subpath form = subpath(event.forms[f]);
                weights[f] = reach[state_node(form.first, paper::in)];
                for (const std::uint32_t l : links_along(chain, form)) weights[f] *= x[l];
            }
            result.push_back({weights[0], weights[0] + weights[1]});
        }
        return result;
    }

    paper::Gene gene;

private:
    const SpliceGraph& graph_;
    std::vector<std::size_t> index_;  // of each of the graph's segments among the paper's
};

}  // namespace

Chain as_chain(const paper::Gene& gene) {
    const std::size_t segments = gene.lengths.size();
    const paper::Parameters open(segments, 0.5);
    Chain chain;
    chain.lengths.assign(2 * segments + 2, 0);
    chain.links = {{0, state_node(0, paper::out)}, {0, state_node(0, paper::in)}};
    for (std::size_t i = 0; i < segments; ++i) {
        chain.lengths[state_node(i, paper::in)] = gene.lengths[i];
        for (const paper::State from : {paper::out, paper::in}) {
            if (i + 1 == segments)
                chain.links.push_back({state_node(i, from), state_node(segments, paper::out)});
            for (const paper::State to : {paper::out, paper::in}) {
                if (i + 1 < segments && paper::transition(gene, open, i, from, to) > 0) {
                    chain.links.push_back({state_node(i, from), state_node(i + 1, to)});
                }
            }
        }
    }
    for (std::uint32_t j = 0; j < gene.signatures.size(); ++j) {
        const paper::Subpath& signature = gene.signatures[j];
        chain.readings.push_back(
            {state_node(signature.first, paper::in), state_node(signature.last(), paper::in)});
        chain.reading_links.add_row(links_along(chain, signature));
        chain.class_ends.push_back(j + 1);
        chain.class_background.push_back(0);
        chain.draws.push_back({{j, Chain::none}, {}});
        chain.draw_counts.push_back(static_cast<float>(gene.counts[j]));
    }
    return chain;
}

ChainParameters as_link_weights(const paper::Gene& gene, const Chain& chain,
                                const paper::Parameters& theta) {
    const auto state = [](std::uint32_t node) { return static_cast<paper::State>((node - 1) % 2); };
    ChainParameters weights;
    for (const auto& [from, to] : chain.links) {
        if (from == 0) {
            weights.push_back(state(to) == paper::in ? theta[0] : 1 - theta[0]);
        } else if (to + 1 == chain.lengths.size()) {
            weights.push_back(1);
        } else {
            weights.push_back(
                paper::transition(gene, theta, (from - 1) / 2, state(from), state(to)));
        }
    }
    return weights;
}

ModelFit fit_paper_chain(const SpliceGraph& graph, const GeneCounts& counts,
                         const std::vector<Event>& events, Resampling resampling) {
    PaperLayout layout(graph);
    paper::Gene& gene = layout.gene;
    SequenceIndex<SegmentId> signatures;
    std::vector<Chain::Draw> draws;
    std::vector<float> draw_counts;
    for (std::size_t p = 0; p < counts.patterns.size(); ++p) {
        const double weight = counts.weight(p);
        if (weight == 0) continue;
        const auto count = [&](Route signature) {
            if (signature.empty()) return Chain::none;
            const std::uint32_t j = signatures.add(signature);
            if (j == gene.signatures.size()) gene.signatures.push_back(layout.subpath(signature));
            gene.counts.resize(gene.signatures.size());
            gene.counts[j] += weight;
            return j;
        };
        draws.push_back(
            {{count(counts.first_signatures[p]), count(counts.second_signatures[p])}, {}});
        draw_counts.push_back(static_cast<float>(weight));
    }
    Chain chain = as_chain(gene);
    chain.draws = std::move(draws);
    chain.draw_counts = std::move(draw_counts);

    ModelFit fit;
    paper::Parameters theta(gene.lengths.size(), 0.5);
    const bool literal = gene.lengths.size() <= most_segments_for_tables;
    if (literal) {
        const paper::Em em(gene);
        fit.converged = Accelerator<double>().run(em, theta, {});
    }
    ChainParameters parameters = start_chain(chain, as_link_weights(gene, chain, theta));
    if (!literal) fit.converged = fit_chain(chain, parameters);
    fit.ratios = layout.ratios(chain, parameters, events);
    fit.abundance = parameters.back() * chain.unit;
    for (const std::vector<Batch>& row : replicate_chain(chain, parameters, resampling)) {
        fit.replicates.push_back(values_of(layout.ratios(chain, row, events)));
    }
    return fit;
}

}  // namespace mcsplicer
