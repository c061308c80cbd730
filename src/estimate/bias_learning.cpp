#include "mcsplicer/estimate/bias_learning.hpp"

#include <Eigen/Cholesky>
#include <numeric>

#include "mcsplicer/count/cell_grid.hpp"
#include "mcsplicer/library/sampling_curves.hpp"
#include "mcsplicer/model/chain/mate_routes.hpp"
#include "mcsplicer/model/paths/bias_measurement.hpp"
#include "mcsplicer/model/paths/unspliced.hpp"

namespace mcsplicer {
namespace {

constexpr double least_training_fragments = 20;
constexpr std::size_t most_training_genes = 300;
constexpr std::size_t first_training_genes = 80;  // enough for the rounds before the last
constexpr int learning_rounds = 4;
// A fit that allowed for more would follow the coverage less, and so seem to prove it uneven.
constexpr double unevenness_while_learning = 0.02;
// With so many genes, the curves at a molecule's ends count for half.
constexpr double genes_for_half_trust = 7;

bool suits_training(const CountedGene& gene) {
    return gene.graph.has_splice_sites() && gene.graph.segments().size() < 200 &&
           gene.graph.transcripts().size() < 50 &&
           gene.counts.total_weight() >= least_training_fragments;
}

// From one mate through the other, along the shortest way that a transcript takes. Empty if none
// has.
std::vector<SegmentId> plain_route(const SpliceGraph& graph, Route first, Route second) {
    if (second.empty() || second.front() <= first.back()) {
        std::vector<SegmentId> route(first.begin(), first.end());
        if (!second.empty() && !merge_mates(route, second)) route.clear();
        return route;
    }
    Route best;
    for (std::size_t t = 0; t < graph.transcripts().size(); ++t) {
        const Route transcript = graph.transcripts()[t];
        if (!runs_through(transcript, first) || !runs_through(transcript, second)) continue;
        const Route way(std::ranges::lower_bound(transcript, first.front()),
                        std::ranges::upper_bound(transcript, second.back()));
        if (best.empty() || graph.length(way) < graph.length(best)) best = way;
    }
    return {best.begin(), best.end()};
}

void measure_plain_fragments(const CountedGene& gene, FragmentHistograms& histograms,
                             std::array<double, read_kinds>& totals) {
    const GeneCounts& counts = gene.counts;
    const CellGrid cells(gene.graph);
    const double weight = std::min(1.0, 10 * fragments_per_training_gene / counts.total_weight());
    for (std::size_t p = 0; p < counts.patterns.size(); ++p) {
        if (counts.placements[p].empty()) continue;
        const ReadKind kind = counts.patterns[p].kind;
        totals[static_cast<std::size_t>(kind)] += weight * counts.weight(p);
        const std::vector<SegmentId> route =
            plain_route(gene.graph, counts.first_signatures[p], counts.second_signatures[p]);
        if (route.empty() || gene.graph.exonic_part(route).size() < route.size()) continue;
        const auto before_last =
            static_cast<float>(gene.graph.length(Route(route).first(route.size() - 1)));
        for (const Placement& placement : counts.placements[p]) {
            const float length = before_last + cells.middle(route.back(), placement.last_cell) -
                                 cells.middle(route.front(), placement.first_cell);
            if (length >= LibraryBias::longest_fragment) continue;
            histograms.add({kind, 0, length, 0, static_cast<float>(weight * placement.weight)});
        }
    }
}

void integrate_spanning(const Library& library, LibraryBias& bias) {
    for (Sampling& kind : bias.kinds) {
        if (kind.share >= LibraryBias::negligible_share)
            kind.integrate_spanning(static_cast<float>(std::max(library.read_length, 20)));
    }
}

// Even coverage, with the lengths of the fragments whose path is plain.
LibraryBias first_bias(const std::vector<const CountedGene*>& genes, const Library& library) {
    LibraryBias bias;
    bias.long_reads = library.long_reads;
    if (library.long_reads) return bias;
    FragmentHistograms histograms;
    std::array<double, read_kinds> totals{};
    for (const CountedGene* gene : genes) measure_plain_fragments(*gene, histograms, totals);
    const double total = std::accumulate(totals.begin(), totals.end(), 0.0);
    const double unseen = 1e-3 * (total + 1e-3);  // no kind is impossible
    for (std::size_t k = 0; k < read_kinds; ++k) {
        bias.kinds[k].share =
            static_cast<float>((totals[k] + unseen) / (total + read_kinds * unseen));
    }
    histograms.fit_lengths(bias);
    integrate_spanning(library, bias);
    bias.bases_read =
        std::min(bias.mean_length, std::max(library.read_length, 20) * (1 + library.paired_share));
    bias.unevenness = unevenness_while_learning;
    return bias;
}

// From how neighbouring cells differ in the fragments that start there, which needs no fit.
double measure_roughness(const std::vector<const CountedGene*>& genes) {
    double excess = 0;
    double weight = 1;
    for (const CountedGene* gene : genes) {
        const CellGrid cells(gene->graph);
        std::vector<double> starts(cells.size());
        for (const Placement& placement : gene->counts.placements.items())
            starts[placement.first_cell] += placement.weight;
        for (SegmentId s = 0; s < gene->graph.segments().size(); ++s) {
            if (!gene->graph.segments()[s].exonic) continue;
            // The outer cells are left out, because trimming moves fragments into them. A second
            // difference does not see a slope.
            for (std::uint32_t c = cells.first(s) + 2; c + 2 < cells.first(s + 1); ++c) {
                const double mean = (starts[c - 1] + starts[c] + starts[c + 1]) / 3;
                if (mean < 1) continue;
                const double bend = starts[c - 1] - 2 * starts[c] + starts[c + 1];
                const double trust = trust_in_count(mean);
                excess += trust * cells.width(s) * (bend * bend / 6 - mean) / (mean * mean);
                weight += trust;
            }
        }
    }
    return std::max(0.0, excess / weight);
}

void learn_priors(const std::vector<BiasEvidence>& all_evidence, LibraryBias& bias) {
    double missing = 0;
    double found = 0;
    for (const BiasEvidence& evidence : all_evidence) {
        missing += evidence.missing;
        found += evidence.expressed;
    }
    // As if five more genes had been seen, each lacking a tenth of a path.
    bias.missing_paths =
        std::clamp((missing + 0.5) / static_cast<double>(all_evidence.size() + 5), 0.02, 4.0);
    // The number at which the transcripts' priors add up to as many as were found.
    for (int step = 0; step < 20; ++step) {
        double predicted = 0;
        for (const BiasEvidence& evidence : all_evidence) {
            predicted += evidence.transcripts * bias.transcript_prior(evidence.transcripts);
        }
        bias.expressed_transcripts =
            std::clamp(bias.expressed_transcripts * (found + 4) / (predicted + 4), 2.0, 50.0);
    }
}

void learn_coverage(const std::vector<BiasEvidence>& all_evidence, LibraryBias& bias) {
    FragmentHistograms histograms;
    std::vector<BiasEvidence::Molecule> molecules;
    double excess = 0;
    double excess_weight = 1;
    for (const BiasEvidence& evidence : all_evidence) {
        for (const BiasEvidence::Fragment& fragment : evidence.fragments) histograms.add(fragment);
        molecules.insert(molecules.end(), evidence.molecules.begin(), evidence.molecules.end());
        excess += evidence.excess_variance;
        excess_weight += evidence.variance_weight;
    }
    const double unevenness = excess / excess_weight;
    bias.unevenness = unevenness < 0.002 ? 0 : unevenness;
    const double scarcity = genes_for_half_trust / static_cast<double>(all_evidence.size());
    histograms.fit_curves(molecules, 1 / (1 + scarcity * scarcity), bias);
}

// One Newton step on the cubic, which is held near flat where few genes speak.
void learn_gc_yield(const std::vector<BiasEvidence>& all_evidence, Eigen::Vector3d& coefficients,
                    LibraryBias& bias) {
    constexpr double prior_precision = 30;
    Eigen::Matrix3d squares = prior_precision * Eigen::Matrix3d::Identity();
    Eigen::Vector3d products = -prior_precision * coefficients;
    for (const BiasEvidence& evidence : all_evidence) {
        squares += evidence.gc_squares;
        products += evidence.gc_products;
    }
    coefficients += squares.llt().solve(products);
    for (std::size_t percent = 0; percent < bias.gc_yield.size(); ++percent) {
        bias.gc_yield[percent] = static_cast<float>(std::clamp(
            std::exp(coefficients.dot(gc_terms(static_cast<double>(percent)))), 0.1, 3.0));
    }
}

void learn_breaks(const std::vector<BiasEvidence>& all_evidence, LibraryBias& bias) {
    const LibraryBias usual;
    Eigen::Array4d sums = 20 * Eigen::Array4d(1, usual.intact_length / 2, 0.5, usual.broken_at_3p);
    for (const BiasEvidence& evidence : all_evidence) sums += evidence.long_reads;
    bias.intact_length = std::clamp(sums[1] / sums[2], 300.0, 30000.0);
    bias.broken_at_3p = std::clamp(sums[3] / sums[0], 0.02, 0.8);
}

void survey_introns(const std::vector<const CountedGene*>& genes, LibraryBias& bias,
                    WorkerPool& pool) {
    std::vector<IntronSurvey::Summary> summaries(genes.size());
    pool.for_each(genes.size(), [&](std::size_t i) {
        const CountedGene& gene = *genes[i];
        if (std::ranges::all_of(gene.graph.segments(), &Segment::exonic)) return;
        summaries[i] =
            IntronSurvey(gene.graph, gene.counts, FragmentEnds(gene, gene.counts, bias), bias)
                .summary();
    });
    learn_unspliced(summaries, bias);
}

}  // namespace

LibraryBias learn_bias(const std::vector<LocusCounts>& head, const Library& library,
                       WorkerPool& pool) {
    std::vector<const CountedGene*> genes;
    std::vector<const CountedGene*> training_genes;
    for (const LocusCounts& locus : head) {
        for (const CountedGene& gene : locus.genes) {
            genes.push_back(&gene);
            if (training_genes.size() < most_training_genes && suits_training(gene))
                training_genes.push_back(&gene);
        }
    }
    LibraryBias bias = first_bias(genes, library);
    if (!bias.long_reads) {
        bias.roughness = measure_roughness(training_genes);
        survey_introns(training_genes, bias, pool);
    }
    Eigen::Vector3d gc_coefficients = Eigen::Vector3d::Zero();
    for (int round = 0; round < learning_rounds; ++round) {
        bias.unevenness = std::min(bias.unevenness, unevenness_while_learning);
        const bool first = round == 0 && !bias.long_reads;
        const bool last = round + 1 == learning_rounds;
        std::vector<BiasEvidence> all_evidence(std::min(
            training_genes.size(), first || last ? most_training_genes : first_training_genes));
        pool.for_each(all_evidence.size(), [&](std::size_t i) {
            all_evidence[i] = measure_bias(*training_genes[i], bias, first);
        });
        std::erase_if(all_evidence,
                      [](const BiasEvidence& evidence) { return evidence.molecules.empty(); });
        if (all_evidence.empty()) continue;
        if (!first) learn_priors(all_evidence, bias);
        if (bias.long_reads) {
            learn_breaks(all_evidence, bias);
        } else {
            learn_coverage(all_evidence, bias);
            integrate_spanning(library, bias);
            learn_gc_yield(all_evidence, gc_coefficients, bias);
        }
    }
    return bias;
}

}  // namespace mcsplicer
