#pragma once

#include "mcsplicer/model/chain/chain.hpp"

namespace mcsplicer {

// The paper's EM on any chain, in O(links + total length of the readings) a step. For Accelerator.
template <typename Number>
class ChainEm {
public:
    using Numbers = std::vector<Number>;

    explicit ChainEm(const Chain& chain) : chain_(chain), first_link_(chain.lengths.size() + 1) {
        for (const Chain::Link& link : chain.links) ++first_link_[link.from + 1];
        for (std::size_t v = 1; v < first_link_.size(); ++v) first_link_[v] += first_link_[v - 1];
        readings_.resize(chain.readings.size());
    }

    template <typename Counts>
    void observe(const Counts& draw_counts) {
        class_counts_.assign(chain_.class_ends.size(), 0);
        node_counts_.assign(chain_.lengths.size(), 0);
        for (std::size_t d = 0; d < chain_.draws.size(); ++d) {
            const Number count = draw_counts[d];
            for (const std::uint32_t c : chain_.draws[d].classes) {
                if (c != Chain::none) class_counts_[c] += count;
            }
            for (const std::uint32_t v : chain_.draws[d].nodes) node_counts_[v] += 0.5 * count;
        }
    }

    Number step(const Numbers& x, Numbers& next, bool score) {
        const Number abundance = x.back() * chain_.unit;
        Number objective = expect_lengths(x, abundance, score);
        const Number assigned = assign_fragments(x, abundance, score ? &objective : nullptr);
        push_along_paths(x);
        for (std::size_t v = 0; v + 1 < chain_.lengths.size(); ++v) maximise(v, x, abundance, next);
        next.back() = (assigned + tiny) / ((suffix_[0] + tiny) * chain_.unit);
        if (score && chain_.pseudo_count > 0) {
            for (std::size_t l = 0; l < chain_.links.size(); ++l) {
                objective += chain_.pseudo_count * logarithm(x[l]);
            }
        }
        return objective;
    }

    void repair(Numbers& x) const {
        for (std::size_t v = 0; v + 1 < chain_.lengths.size(); ++v) normalise(v, x);
    }

    // A node that few molecules reach may move the more.
    Number distance(const Numbers& a, const Numbers& b) const {
        Number most = 0;
        for (std::size_t l = 0; l < chain_.links.size(); ++l) {
            const Number weight = smaller<Number>(1, 10 * reach_[chain_.links[l].from]);
            most = larger(most, weight * magnitude(a[l] - b[l]));
        }
        return most;
    }

    // After a step: the expected length up to and with a node, and from it on.
    [[nodiscard]] Number prefix(std::size_t node) const { return prefix_[node] / reach_[node]; }
    [[nodiscard]] Number suffix(std::size_t node) const { return suffix_[node]; }

private:
    static constexpr double tiny = 1e-25;
    static constexpr double least_probability = 1e-9;

    // One sweep each way. Returns the objective's term for the fragments that were expected.
    Number expect_lengths(const Numbers& x, const Number& abundance, bool score) {
        reach_nodes(chain_, x, reach_);
        const std::size_t nodes = chain_.lengths.size();
        suffix_.resize(nodes);
        prefix_.assign(nodes, 0);  // weighted by the chance of reaching the node
        Number objective = 0;
        const double u = chain_.unevenness;
        for (std::size_t v = 0; v < nodes; ++v) {
            Number expected = abundance * reach_[v] * chain_.lengths[v];
            if (u > 0) expected += chain_.node_background[v];
            Number length = chain_.lengths[v];
            if (u > 0) length *= (1 + u * node_counts_[v]) / (1 + u * expected);
            if (score) {
                objective -=
                    u > 0 ? (node_counts_[v] + 1 / u) * logarithm(1 + u * expected) : expected;
            }
            suffix_[v] = length;
            prefix_[v] += reach_[v] * length;
            for (std::size_t l = first_link_[v]; l < first_link_[v + 1]; ++l) {
                prefix_[chain_.links[l].to] += prefix_[v] * x[l];
            }
        }
        for (std::size_t l = chain_.links.size(); l-- > 0;) {
            suffix_[chain_.links[l].from] += x[l] * suffix_[chain_.links[l].to];
        }
        return objective;
    }

    // Each class's count goes to its readings' own links, and waits at their two ends.
    Number assign_fragments(const Numbers& x, const Number& abundance, Number* objective) {
        link_counts_.assign(chain_.links.size(), 0);
        backward_.assign(chain_.lengths.size(), 0);
        forward_.assign(chain_.lengths.size(), 0);
        Number assigned = 0;
        for (std::size_t c = 0, begin = 0; c < class_counts_.size();
             begin = chain_.class_ends[c++]) {
            Number rate = chain_.class_background[c] + tiny;
            for (std::size_t r = begin; r < chain_.class_ends[c]; ++r) {
                Number given_first = abundance * chain_.readings[r].weight;
                for (const std::uint32_t l : chain_.reading_links[r]) given_first *= x[l];
                readings_[r] = given_first;
                rate += given_first * reach_[chain_.readings[r].first];
            }
            if (objective != nullptr) *objective += class_counts_[c] * logarithm(rate);
            const Number pull = class_counts_[c] / rate;
            for (std::size_t r = begin; r < chain_.class_ends[c]; ++r) {
                const Chain::Reading& reading = chain_.readings[r];
                const Number count = pull * readings_[r] * reach_[reading.first];
                for (const std::uint32_t l : chain_.reading_links[r]) link_counts_[l] += count;
                backward_[reading.first] += pull * readings_[r];
                forward_[reading.last] += count;
                assigned += count;
            }
        }
        return assigned;
    }

    // The rest of each fragment's molecule, for all fragments in one sweep each way.
    void push_along_paths(const Numbers& x) {
        for (std::size_t l = 0; l < chain_.links.size(); ++l) {
            const Number count = forward_[chain_.links[l].from] * x[l];
            link_counts_[l] += count;
            forward_[chain_.links[l].to] += count;
        }
        for (std::size_t l = chain_.links.size(); l-- > 0;) {
            const Number pushed = backward_[chain_.links[l].to] * x[l];
            link_counts_[l] += pushed * reach_[chain_.links[l].from];
            backward_[chain_.links[l].from] += pushed;
        }
    }

    // A link's probability is its count over the length of its molecules (eq. 16-24). Pseudo-counts
    // make the constraint's multiplier, which is zero in the paper, their sum at the fixed point.
    void maximise(std::size_t v, const Numbers& x, const Number& abundance, Numbers& next) const {
        const std::size_t begin = first_link_[v];
        const std::size_t end = first_link_[v + 1];
        if (end - begin == 1) next[begin] = 1;
        if (end - begin < 2) return;
        Number multiplier = 0;
        for (std::size_t l = begin; l < end; ++l) {
            next[l] = abundance * (prefix_[v] + reach_[v] * suffix_[chain_.links[l].to]);
            if (chain_.pseudo_count > 0) {
                multiplier += link_counts_[l] + chain_.pseudo_count - x[l] * next[l];
            }
        }
        for (std::size_t l = begin; l < end; ++l) {
            next[l] = (link_counts_[l] + chain_.pseudo_count + tiny) /
                      (larger(next[l] + multiplier, 0.5 * next[l]) + 1e-12);
        }
        normalise(v, next);
    }

    void normalise(std::size_t v, Numbers& x) const {
        Number total = 0;
        for (std::size_t l = first_link_[v]; l < first_link_[v + 1]; ++l) total += x[l];
        for (std::size_t l = first_link_[v]; l < first_link_[v + 1]; ++l) {
            x[l] = larger<Number>(x[l] / total, least_probability);
        }
    }

    const Chain& chain_;
    std::vector<std::size_t> first_link_;
    Numbers class_counts_, node_counts_;
    Numbers reach_, prefix_, suffix_, readings_, link_counts_, backward_, forward_;
};

}  // namespace mcsplicer
