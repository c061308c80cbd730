#include "mcsplicer/model/chain/junction_model.hpp"

#include "mcsplicer/model/chain/chain_em.hpp"
#include "mcsplicer/model/chain/entry_classes.hpp"
#include "mcsplicer/model/chain/mate_routes.hpp"

namespace mcsplicer {
namespace {

// Keeps a link that no read shows from being called impossible.
constexpr double link_pseudo_count = 0.3;
// Molecules too short to give reads would otherwise cost nothing, and soak up the mass.
constexpr double least_visible_share = 0.2;

// Segment s is node s + 1.
class JunctionChain {
public:
    explicit JunctionChain(const Observations& data)
        : data_(data),
          graph_(data.graph),
          mate_routes_(graph_, data.edge_fragments,
                       static_cast<Position>(3 * data.bias.mean_length)),
          rough_abundance_(static_cast<float>(
              data.total /
              static_cast<double>(
                  data.bias.long_reads ? 1 : graph_.length(graph_.transcripts()[0]) + 500))) {
        add_links();
        for (std::size_t p = 0; p < data.patterns.size(); ++p) add_pattern(p);
        for (const EntryClasses::Draw& draw : classes_.draws()) {
            chain.draws.push_back(
                {{draw.entry_class, Chain::none}, {draw.start + 1, draw.end + 1}});
        }
        chain.draw_counts = classes_.draw_counts();
        chain.pseudo_count = link_pseudo_count;
        chain.unevenness = data.bin_variance + data.bias.roughness / data.bias.mean_length;
        chain.lengths.assign(sink() + 1, 0);
        chain.node_background.assign(sink() + 1, 0);
        std::ranges::copy(data.segment_background, chain.node_background.begin() + 1);
        if (data.bias.long_reads) chain.lengths.back() = 1;
    }

    // A start from the edges' own counts.
    [[nodiscard]] std::vector<double> link_weights() const {
        std::vector<double> surplus(graph_.segments().size());  // of fragments out over in
        std::vector<double> inflow(graph_.segments().size());
        std::vector<double> weights(chain.links.size());
        for (const Edge& edge : graph_.edges()) {
            const double count = data_.edge_fragments[graph_.id_of(edge)];
            weights[edge_links_[graph_.id_of(edge)]] = count + 1;
            surplus[edge.from] += count;
            surplus[edge.to] -= count;
            inflow[edge.to] += count;
        }
        for (std::size_t l = 0; l < weights.size(); ++l) {
            const auto [from, to] = chain.links[l];
            if (from == 0) weights[l] = 1 + std::max(surplus[to - 1], 0.05 * inflow[to - 1]);
            if (to == sink())
                weights[l] = 1 + std::max(-surplus[from - 1], 0.05 * inflow[from - 1]);
        }
        return weights;
    }

    // The fragments that a segment gives depend on how far it is from the molecule's ends, for
    // which its expected prefix and suffix stand in.
    void set_lengths(const std::vector<double>& link_weights) {
        if (data_.bias.long_reads) return;
        Chain bare{chain.lengths, chain.links};
        for (SegmentId s = 0; s + 1 < sink(); ++s) {
            bare.lengths[s + 1] = static_cast<double>(graph_.segments()[s].span.length());
        }
        ChainEm<double> em(bare);
        ChainParameters parameters = link_weights;
        parameters.resize(chain.links.size() + 1, 1);
        em.repair(parameters);
        em.observe(bare.draw_counts);
        ChainParameters unused(parameters.size());
        em.step(parameters, unused, false);
        const CellGrid& cells = data_.cells;
        for (SegmentId s = 0; s + 1 < sink(); ++s) {
            const auto before = static_cast<float>(em.prefix(s + 1) - bare.lengths[s + 1]);
            const auto molecule = before + static_cast<float>(em.suffix(s + 1));
            double length = 0;
            for (std::uint32_t cell = cells.first(s); cell < cells.first(s + 1); ++cell) {
                length +=
                    cells.width(s) * data_.bias.density(before + cells.middle(s, cell), molecule);
            }
            chain.lengths[s + 1] = std::max(length, least_visible_share * bare.lengths[s + 1]);
        }
    }

    ChainParameters first_fit(Stopping stopping) {
        const std::vector<double> weights = link_weights();
        set_lengths(weights);
        ChainParameters parameters = start_chain(chain, weights);
        fit_chain(chain, parameters, stopping);
        return parameters;
    }

    template <typename Number>
    std::vector<Ratio<Number>> ratios(const std::vector<Number>& x,
                                      const std::vector<Event>& events) const {
        std::vector<Number> reach;
        reach_nodes(chain, x, reach);
        Flows<Number> flows(graph_, events.size());
        for (const Edge& edge : graph_.edges()) {
            flows.edges[graph_.id_of(edge)] =
                reach[edge.from + 1] * x[edge_links_[graph_.id_of(edge)]];
        }
        for (std::size_t l = 0; l < chain.links.size(); ++l) {
            const auto [from, to] = chain.links[l];
            if (from == 0) flows.starting[to - 1] = x[l];
            if (to == sink()) flows.ending[from - 1] = reach[from] * x[l];
        }
        for (std::size_t f = 0; f < flows.forms.size(); ++f) {
            const Route form = events[f / 2].forms[f % 2];
            flows.forms[f] = reach[form.front() + 1];
            for (std::size_t i = 1; i < form.size(); ++i)
                flows.forms[f] *= x[link_between(form, i)];
        }
        std::vector<Ratio<Number>> result(graph_.sites().size() + events.size());
        read_ratios(graph_, flows, result.data());
        return result;
    }

    Chain chain;

private:
    [[nodiscard]] std::uint32_t sink() const {
        return static_cast<std::uint32_t>(graph_.segments().size() + 1);
    }
    [[nodiscard]] std::uint32_t link_between(Route route, std::size_t i) const {
        return edge_links_[graph_.edge(route[i - 1], route[i])];
    }

    void add_links() {
        for (SegmentId s = 0; s + 1 < sink(); ++s) {
            if (graph_.segments()[s].starts) chain.links.push_back({0, s + 1});
        }
        for (SegmentId s = 0; s + 1 < sink(); ++s) {
            for (const Edge& edge : graph_.edges_from(s)) {
                edge_links_.push_back(static_cast<std::uint32_t>(chain.links.size()));
                chain.links.push_back({s + 1, edge.to + 1});
            }
            if (graph_.segments()[s].ends) chain.links.push_back({s + 1, sink()});
        }
    }

    void add_pattern(std::size_t index) {
        const Observations::Pattern& pattern = data_.patterns[index];
        const Sampling& sampling = data_.bias.of(pattern.kind);
        const Ragged<SegmentId>& routes = mate_routes_.find(pattern.first, pattern.second);
        // The shares are the routes' and, last, the background's, at about the gene's abundance.
        before_last_.resize(routes.size());
        for (std::size_t r = 0; r < routes.size(); ++r) {
            before_last_[r] =
                static_cast<float>(graph_.length(routes[r].first(routes[r].size() - 1)));
        }
        shares_.resize(routes.size() + 1);
        const std::size_t first_class = classes_.size();
        const auto share_out = [&](std::uint32_t e) {
            float total = shares_.back() = data_.background[e];
            for (std::size_t r = 0; r < routes.size(); ++r) {
                const float length =
                    before_last_[r] + data_.entries[e].end - data_.entries[e].start;
                total += shares_[r] = rough_abundance_ * sampling.share * sampling.length(length);
            }
            for (float& share : shares_) share /= total;
        };
        const auto add = [&](float fragments) {
            classes_.add(index, shares_, fragments, pattern.first.front(), pattern.last_segment);
        };
        // Most entries are plainly one route's, and need not be sorted into classes one by one.
        float plain = 0;
        float plain_background = 0;
        for (std::uint32_t e = pattern.begin; e < pattern.end; ++e) {
            share_out(e);
            if (routes.size() == 1 && shares_.back() < 0.05F) {
                plain += data_.fragments[e];
                plain_background += data_.fragments[e] * shares_.back();
            } else {
                add(data_.fragments[e]);
            }
        }
        if (plain > 0) {
            shares_ = {1 - plain_background / plain, plain_background / plain};
            add(plain);
        }
        for (std::size_t c = first_class; c < classes_.size(); ++c) {
            for (std::size_t r = 0; r < routes.size(); ++r) {
                if (classes_.share(c, r) < 1e-4) continue;
                chain.readings.push_back(
                    {routes[r].front() + 1, routes[r].back() + 1,
                     static_cast<float>(classes_.share(c, r) / rough_abundance_)});
                for (std::size_t i = 1; i < routes[r].size(); ++i)
                    chain.reading_links.push(link_between(routes[r], i));
                chain.reading_links.end_row();
            }
            chain.class_ends.push_back(static_cast<std::uint32_t>(chain.readings.size()));
            chain.class_background.push_back(static_cast<float>(classes_.share(c, routes.size())));
        }
    }

    const Observations& data_;
    const SpliceGraph& graph_;
    MateRouteFinder mate_routes_;
    float rough_abundance_;
    std::vector<float> before_last_, shares_;  // of the pattern at hand
    std::vector<std::uint32_t> edge_links_;
    EntryClasses classes_;
};

}  // namespace

ModelFit fit_junction_chain(const Observations& data, const std::vector<Event>& events,
                            Resampling resampling) {
    JunctionChain model(data);
    ChainParameters parameters = model.first_fit({1e-2, 100});
    model.set_lengths(parameters);

    ModelFit fit;
    fit.converged = fit_chain(model.chain, parameters, {5e-5, 2000});
    fit.ratios = model.ratios(parameters, events);
    fit.abundance = parameters.back() * model.chain.unit;
    fit.misfit = data.bias.unevenness;
    for (const std::vector<Batch>& row : replicate_chain(model.chain, parameters, resampling)) {
        fit.replicates.push_back(values_of(model.ratios(row, events)));
    }
    return fit;
}

}  // namespace mcsplicer
