#include "mcsplicer/model/mixture_replicates.hpp"

#include "mcsplicer/model/chain/accelerate.hpp"
#include "mcsplicer/model/chain/entry_classes.hpp"

namespace mcsplicer {
namespace {

// The mixture with its entries merged into classes. Abundances are in units of the gene's scale.
struct MergedMixture {
    struct Term {
        std::uint32_t path = 0;
        float weight = 0;
    };

    EntryClasses classes;
    Ragged<Term> class_terms;  // the fitted rate of every class is 1
    std::vector<float> class_background;
    Ragged<Term> bin_terms;
    std::vector<float> bin_background;
    float unevenness = 0;

    std::vector<float> fitted;
    // The prior is exp(−cost × x − precision × x² / 2).
    std::vector<float> precision;
    std::vector<float> cost;
};

// A normal prior stands in for the sparse one. One as narrow as the posterior would hold a path
// more firmly than that does, and replicates would vary less than libraries do.
constexpr double prior_stiffness = 0.3;
// Below this, a path's share of a class goes to the background.
constexpr double least_class_share = 1e-3;

MergedMixture merge(const Mixture& mixture) {
    const Observations& data = mixture.data();
    const auto& components = mixture.components();
    const auto paths = static_cast<std::uint32_t>(components.size());
    MergedMixture merged;
    merged.unevenness = static_cast<float>(data.bin_variance);
    const double scale = mixture.scale();
    for (const auto& component : components) {
        merged.fitted.push_back(static_cast<float>(std::max(component.abundance / scale, 1e-9)));
        merged.precision.push_back(static_cast<float>(prior_stiffness / component.mean_square *
                                                      mixture.dispersion() * scale * scale));
    }

    std::vector<float> shares(paths);
    for (std::size_t e = 0; e < data.entries.size(); ++e) {
        float rate = data.background[e];
        for (std::uint32_t t = 0; t < paths; ++t) {
            shares[t] = static_cast<float>(components[t].abundance) * components[t].path.rates[e];
            rate += shares[t];
        }
        for (float& share : shares) share /= rate;
        merged.classes.add(0, shares, data.fragments[e], data.entries[e].start_bin,
                           data.entries[e].end_bin);
    }
    for (std::size_t c = 0; c < merged.classes.size(); ++c) {
        double rest = 1;
        for (std::uint32_t t = 0; t < paths; ++t) {
            const double share = merged.classes.share(c, t);
            if (share < least_class_share * merged.fitted[t]) continue;
            merged.class_terms.push({t, static_cast<float>(share / merged.fitted[t])});
            rest -= share;
        }
        merged.class_terms.end_row();
        merged.class_background.push_back(static_cast<float>(std::max(rest, 1e-6)));
    }
    for (std::size_t b = 0; b < data.bins; ++b) {
        for (std::uint32_t t = 0; t < paths; ++t) {
            const double exposure = scale * components[t].path.bin_exposure[b];
            if (exposure > 0) merged.bin_terms.push({t, static_cast<float>(exposure)});
        }
        merged.bin_terms.end_row();
        merged.bin_background.push_back(data.bin_background[b]);
    }
    merged.cost.assign(paths, 0);
    return merged;
}

// For Accelerator.
class MixtureEm {
public:
    using Numbers = std::vector<Batch>;

    explicit MixtureEm(const MergedMixture& model) : model_(model) {}

    template <typename Counts>
    void observe(const Counts& draw_counts) {
        class_counts_.assign(model_.classes.size(), 0);
        bin_counts_.assign(model_.bin_background.size(), 0);
        for (std::size_t d = 0; d < draw_counts.size(); ++d) {
            const EntryClasses::Draw& draw = model_.classes.draws()[d];
            const Batch count = draw_counts[d];
            class_counts_[draw.entry_class] += count;
            bin_counts_[draw.start] += 0.5 * count;
            bin_counts_[draw.end] += 0.5 * count;
        }
    }

    // The log-likelihood's gradient is pull − cost.
    Batch expect(const Numbers& x, bool score) {
        pull_.assign(x.size(), 0);
        cost_.assign(x.size(), 0);
        Batch objective;
        for (std::size_t c = 0; c < class_counts_.size(); ++c) {
            const auto terms = model_.class_terms[c];
            const Batch rate = rate_of(terms, model_.class_background[c], x);
            if (score) objective += class_counts_[c] * logarithm(rate);
            spread(terms, class_counts_[c] / rate, pull_);
        }
        const float u = model_.unevenness;
        for (std::size_t b = 0; b < bin_counts_.size(); ++b) {
            const auto terms = model_.bin_terms[b];
            const Batch rate = rate_of(terms, model_.bin_background[b], x);
            if (score)
                objective -= u > 0 ? (bin_counts_[b] + 1 / u) * logarithm(1 + u * rate) : rate;
            spread(terms, (1 + u * bin_counts_[b]) / (1 + u * rate), cost_);
        }
        return objective;
    }
    [[nodiscard]] float gradient(std::size_t path) const { return pull_[path][0] - cost_[path][0]; }

    Batch step(const Numbers& x, Numbers& next, bool score) {
        Batch objective = expect(x, score);
        for (std::size_t t = 0; t < x.size(); ++t) {
            const Batch precision = model_.precision[t];
            // Up to a constant, which would only cost precision.
            const Batch moved = x[t] - model_.fitted[t];
            objective -= moved * (model_.cost[t] + 0.5 * precision * (x[t] + model_.fitted[t]));
            // The positive root of precision x² + cost x = fragments, in its stable form.
            const Batch fragments = x[t] * pull_[t] + 1e-12;
            const Batch cost = cost_[t] + model_.cost[t];
            const Batch root = square_root(cost * cost + 4 * precision * fragments);
            next[t] = if_less(cost, 0, (root - cost) / (2 * precision),
                              2 * fragments / (root + cost + 1e-20));
        }
        return objective;
    }

    static void repair(Numbers& /*x*/) {}

    static Batch distance(const Numbers& a, const Numbers& b) {
        Batch total_a;
        Batch total_b;
        for (std::size_t t = 0; t < a.size(); ++t) {
            total_a += a[t];
            total_b += b[t];
        }
        Batch most;
        for (std::size_t t = 0; t < a.size(); ++t) {
            most = larger(most, magnitude(a[t] / total_a - b[t] / total_b));
        }
        return most;
    }

private:
    using Terms = std::span<const MergedMixture::Term>;

    static Batch rate_of(Terms terms, float background, const Numbers& x) {
        Batch rate = background;
        for (const auto& term : terms) rate += x[term.path] * term.weight;
        return rate;
    }
    static void spread(Terms terms, const Batch& amount, Numbers& sums) {
        for (const auto& term : terms) sums[term.path] += amount * term.weight;
    }

    const MergedMixture& model_;
    Numbers class_counts_, bin_counts_, pull_, cost_;
};

MCSPLICER_VECTORISED void refit_batches(MergedMixture& merged, Resampler& resampler,
                                        bool warm_start, Stopping stopping,
                                        std::vector<std::vector<Batch>>& rows) {
    const std::vector<Batch> fitted(merged.fitted.begin(), merged.fitted.end());
    MixtureEm em(merged);
    // Each prior is centred so that the observed fragments give back the estimate exactly.
    em.observe(merged.classes.draw_counts());
    em.expect(fitted, false);
    for (std::size_t t = 0; t < fitted.size(); ++t) {
        merged.cost[t] = em.gradient(t) - merged.precision[t] * merged.fitted[t];
    }
    Accelerator<Batch> accelerator;
    for (std::vector<Batch>& row : rows) {
        row = fitted;
        if (!warm_start) row.assign(row.size(), 1 / static_cast<double>(row.size()));
        em.observe(resampler.poisson());
        accelerator.run(em, row, stopping);
    }
}

}  // namespace

std::vector<std::vector<Batch>> replicate_abundances(const Mixture& mixture,
                                                     Resampling resampling) {
    std::vector<std::vector<Batch>> rows(resampling.batches(), std::vector<Batch>(1, 1));
    if (rows.empty() || mixture.components().size() == 1) return rows;
    MergedMixture merged = merge(mixture);
    Resampler resampler(merged.classes.draw_counts(), resampling.seed);
    // A small part of the sampling noise of a share.
    const double tolerance = 0.3 / std::sqrt(mixture.data().total + 1);
    refit_batches(merged, resampler, resampling.warm_start,
                  {resampling.warm_start ? tolerance : tolerance / 100, 200}, rows);
    return rows;
}

}  // namespace mcsplicer
