#include "mcsplicer/model/paths/bias_measurement.hpp"

#include "mcsplicer/model/paths/path_quantities.hpp"
#include "mcsplicer/model/paths/rates.hpp"

namespace mcsplicer {
namespace {

// Shares out the fragments among the commoner paths, and notes where on them they lie. Cells place
// them more finely than entries do.
void place_fragments(const GeneData& data, const PathAmounts& amounts, BiasEvidence& evidence) {
    const double weight = std::min(1.0, fragments_per_training_gene / data.counted);
    std::vector<PathRates> paths;
    std::vector<double> means;
    for (std::size_t p = 0; p < amounts.paths.size(); ++p) {
        const double mean = amounts.means[static_cast<Eigen::Index>(p)];
        if (mean < 0.02 * amounts.means.sum()) continue;
        means.push_back(mean);
        paths.emplace_back(data).follow(amounts.paths[p]->path);
        evidence.molecules.push_back({paths.back().length()});
    }
    const CellGrid cells(data.graph);
    constexpr float half_cell = 0.5F * CellGrid::widest_cell;
    std::vector<std::size_t> holders;
    std::vector<PathRates::Place> places(paths.size());
    std::vector<double> rates(paths.size());
    for (const GeneData::Pattern& pattern : data.patterns) {
        holders.clear();
        for (std::size_t p = 0; p < paths.size(); ++p) {
            if (paths[p].holds(pattern.first, pattern.second)) holders.push_back(p);
        }
        for (const Placement& placement : data.counts.placements[pattern.source]) {
            double total = data.base[pattern.begin];
            for (const std::size_t p : holders) {
                places[p] = paths[p].place(
                    pattern.first.front(),
                    cells.middle(pattern.first.front(), placement.first_cell), pattern.last_segment,
                    cells.middle(pattern.last_segment, placement.last_cell));
                total += rates[p] =
                    means[p] * paths[p].rate(pattern.kind, places[p], half_cell, half_cell) *
                    (pattern.one_length ? 1 : data.length_factor(pattern.kind, places[p].length));
            }
            for (const std::size_t p : holders) {
                if (rates[p] < 1e-2 * total) continue;
                const auto fragments =
                    static_cast<float>(weight * rates[p] / total * placement.weight /
                                       data.bias.gc_yield[placement.gc]);
                const PathRates::Place at = places[p];
                if (data.bias.long_reads) {
                    const EndRates start = long_read_start(data.bias, at.from_5p);
                    const EndRates end = long_read_end(data.bias, at.from_3p);
                    evidence.long_reads +=
                        Eigen::Array4d(1, at.length, start.broken / start.total(),
                                       end.broken / end.total()) *
                        fragments;
                } else if (at.from_5p >= 0 && at.from_3p >= 0) {
                    evidence.fragments.push_back(
                        {pattern.kind, at.from_5p, at.length, at.from_3p, fragments});
                    evidence.molecules[p].fragments += fragments;
                }
            }
        }
    }
}

void measure_coverage(const GeneData& data, const PathAmounts& amounts, BiasEvidence& evidence) {
    // A bin's count varies less than a Poisson's: most fragments put only one half there.
    std::vector<double> whole_fragments(data.bins.size());
    for (const GeneData::Entry& entry : data.entries) {
        if (entry.start_bin == entry.end_bin) whole_fragments[entry.start_bin] += entry.fragments;
    }
    const std::vector<double> by_bin = amounts.fragments_by_bin();
    double gc_weight = 1e-9;
    double gc_excess = 0;
    Eigen::Vector3d gc_sum = Eigen::Vector3d::Zero();
    for (std::size_t b = 0; b < data.bins.size(); ++b) {
        const GeneData::Bin& bin = data.bins[b];
        const double expected = by_bin[b];
        if (expected < 3 || expected < 4 * bin.background) continue;
        const double sampling =
            (bin.fragments + whole_fragments[b]) / 2 * (bin.fragments + 1) / (bin.counted + 1);
        const double off = bin.fragments / expected - 1;
        const double trust = trust_in_count(expected);
        evidence.excess_variance +=
            trust * std::min(off * off - sampling / (expected * expected), 1.0);
        evidence.variance_weight += trust;

        const double weight = 1 / (1 / expected + 0.03);
        const Eigen::Vector3d terms = gc_terms(bin.gc);
        evidence.gc_squares += weight * terms * terms.transpose();
        evidence.gc_products += weight * std::min(off, 1.0) * terms;
        gc_sum += weight * terms;
        gc_excess += weight * std::min(off, 1.0);
        gc_weight += weight;
    }
    // The gene's own level is free.
    evidence.gc_squares -= gc_sum * gc_sum.transpose() / gc_weight;
    evidence.gc_products -= gc_sum * gc_excess / gc_weight;
}

// The fragments that are left to unspliced RNA and noise, beyond what those are expected to give.
double unexplained_fragments(const GeneData& data, const PathAmounts& amounts) {
    double left = data.counted - amounts.fragments().sum();
    for (const GeneData::Bin& bin : data.bins) left -= bin.yield * bin.background;
    return std::max(left, amounts.noise_fragments());
}

}  // namespace

BiasEvidence measure_bias(const CountedGene& gene, const LibraryBias& bias, bool one_path) {
    const GeneData data(gene, gene.counts, bias, gene.paths);
    const PathPosterior posterior =
        search_paths(data, gene.paths, one_path ? Breadth::one_path : Breadth::usual);
    BiasEvidence evidence;
    if (posterior.sets.empty()) return evidence;
    const PathAmounts amounts(data, posterior);
    // One path that leaves much unexplained would pass its misfit on to the curves.
    if (one_path && unexplained_fragments(data, amounts) > 0.1 * data.counted) return evidence;
    place_fragments(data, amounts, evidence);
    if (!bias.long_reads) measure_coverage(data, amounts, evidence);
    Eigen::VectorXd presence =
        roles_in_transcripts(gene.graph, amounts.paths).parts.cast<double>().transpose() *
        amounts.presence;
    std::sort(presence.begin(), presence.end());  // or their names would change how the sums round
    evidence.transcripts = static_cast<double>(presence.size());
    evidence.expressed = presence.cwiseMin(1).sum();
    evidence.missing = amounts.presence.sum() - presence.sum();
    return evidence;
}

}  // namespace mcsplicer
