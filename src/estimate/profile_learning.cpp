#include "mcsplicer/estimate/profile_learning.hpp"

#include <Eigen/Cholesky>
#include <numeric>

#include "mcsplicer/count/cell_grid.hpp"
#include "mcsplicer/library/sampling_curves.hpp"
#include "mcsplicer/model/chain/bridges.hpp"
#include "mcsplicer/model/paths/gene_lesson.hpp"
#include "mcsplicer/model/paths/unspliced.hpp"

namespace mcsplicer {
namespace {

constexpr double least_fragments_to_teach = 20;
constexpr std::size_t most_teachers = 300;
constexpr std::size_t first_teachers = 80;  // enough for the rounds before the last
constexpr int learning_rounds = 4;
// A fit that allowed for more would follow the coverage less, and so seem to prove it uneven.
constexpr double unevenness_while_learning = 0.02;
// With so many genes, the curves at a molecule's ends count for half.
constexpr double genes_for_half_trust = 7;

bool can_teach(const CountedGene& gene) {
    return gene.graph.has_splice_sites() && gene.graph.segments().size() < 200 &&
           gene.graph.transcripts().size() < 50 &&
           gene.counts.total_weight() >= least_fragments_to_teach;
}

// From one mate through the other, along the first transcript that has both. Empty if none has.
std::vector<SegmentId> plain_route(const SpliceGraph& graph, Route first, Route second) {
    if (second.empty() || second.front() <= first.back()) {
        std::vector<SegmentId> route(first.begin(), first.end());
        if (!second.empty() && !merge_mates(route, second)) route.clear();
        return route;
    }
    for (std::size_t t = 0; t < graph.transcripts().size(); ++t) {
        const Route transcript = graph.transcripts()[t];
        if (runs_through(transcript, first) && runs_through(transcript, second)) {
            return {std::ranges::lower_bound(transcript, first.front()),
                    std::ranges::upper_bound(transcript, second.back())};
        }
    }
    return {};
}

void measure_plain_fragments(const CountedGene& gene, FragmentHistograms& histograms,
                             std::array<double, read_kinds>& totals) {
    const GeneCounts& counts = gene.counts;
    const CellGrid cells(gene.graph);
    const double weight = std::min(1.0, 10 * fragments_per_teacher / counts.total_weight());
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
            if (length >= Profile::longest_fragment) continue;
            histograms.add({kind, 0, length, 0, static_cast<float>(weight * placement.weight)});
        }
    }
}

void integrate_spanning(const Library& library, Profile& profile) {
    for (Sampling& kind : profile.kinds) {
        if (kind.share >= Profile::negligible_share)
            kind.integrate_spanning(static_cast<float>(std::max(library.read_length, 20)));
    }
}

// Even coverage, with the lengths of the fragments whose path is plain.
Profile first_profile(const std::vector<const CountedGene*>& genes, const Library& library) {
    Profile profile;
    profile.long_reads = library.long_reads;
    if (library.long_reads) return profile;
    FragmentHistograms histograms;
    std::array<double, read_kinds> totals{};
    for (const CountedGene* gene : genes) measure_plain_fragments(*gene, histograms, totals);
    const double total = std::accumulate(totals.begin(), totals.end(), 0.0);
    const double unseen = 1e-3 * (total + 1e-3);  // no kind is impossible
    for (std::size_t k = 0; k < read_kinds; ++k) {
        profile.kinds[k].share =
            static_cast<float>((totals[k] + unseen) / (total + read_kinds * unseen));
    }
    histograms.fit_lengths(profile);
    integrate_spanning(library, profile);
    profile.bases_read = std::min(profile.mean_length,
                                  std::max(library.read_length, 20) * (1 + library.paired_share));
    profile.unevenness = unevenness_while_learning;
    return profile;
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

void learn_priors(const std::vector<Lesson>& lessons, Profile& profile) {
    double missing = 0;
    double found = 0;
    for (const Lesson& lesson : lessons) {
        missing += lesson.missing;
        found += lesson.expressed;
    }
    // As if five more genes had been seen, each lacking a tenth of a path.
    profile.missing_paths =
        std::clamp((missing + 0.5) / static_cast<double>(lessons.size() + 5), 0.02, 4.0);
    // The number at which the transcripts' priors add up to as many as were found.
    for (int step = 0; step < 20; ++step) {
        double predicted = 0;
        for (const Lesson& lesson : lessons) {
            predicted += lesson.transcripts * profile.transcript_prior(lesson.transcripts);
        }
        profile.expressed_transcripts =
            std::clamp(profile.expressed_transcripts * (found + 4) / (predicted + 4), 2.0, 50.0);
    }
}

void learn_coverage(const std::vector<Lesson>& lessons, Profile& profile) {
    FragmentHistograms histograms;
    std::vector<Lesson::Molecule> molecules;
    double excess = 0;
    double excess_weight = 1;
    for (const Lesson& lesson : lessons) {
        for (const Lesson::Fragment& fragment : lesson.fragments) histograms.add(fragment);
        molecules.insert(molecules.end(), lesson.molecules.begin(), lesson.molecules.end());
        excess += lesson.excess_variance;
        excess_weight += lesson.variance_weight;
    }
    const double unevenness = excess / excess_weight;
    profile.unevenness = unevenness < 0.002 ? 0 : unevenness;
    const double scarcity = genes_for_half_trust / static_cast<double>(lessons.size());
    histograms.fit_curves(molecules, 1 / (1 + scarcity * scarcity), profile);
}

// One Newton step on the cubic, which is held near flat where few genes speak.
void learn_gc_yield(const std::vector<Lesson>& lessons, Eigen::Vector3d& coefficients,
                    Profile& profile) {
    constexpr double prior_precision = 30;
    Eigen::Matrix3d squares = prior_precision * Eigen::Matrix3d::Identity();
    Eigen::Vector3d products = -prior_precision * coefficients;
    for (const Lesson& lesson : lessons) {
        squares += lesson.gc_squares;
        products += lesson.gc_products;
    }
    coefficients += squares.llt().solve(products);
    for (std::size_t percent = 0; percent < profile.gc_yield.size(); ++percent) {
        profile.gc_yield[percent] = static_cast<float>(std::clamp(
            std::exp(coefficients.dot(gc_terms(static_cast<double>(percent)))), 0.1, 3.0));
    }
}

void learn_breaks(const std::vector<Lesson>& lessons, Profile& profile) {
    const Profile usual;
    Eigen::Array4d sums = 20 * Eigen::Array4d(1, usual.intact_length / 2, 0.5, usual.broken_at_3p);
    for (const Lesson& lesson : lessons) sums += lesson.long_reads;
    profile.intact_length = std::clamp(sums[1] / sums[2], 300.0, 30000.0);
    profile.broken_at_3p = std::clamp(sums[3] / sums[0], 0.02, 0.8);
}

void survey_introns(const std::vector<const CountedGene*>& genes, Profile& profile,
                    WorkerPool& pool) {
    std::vector<IntronSurvey::Summary> summaries(genes.size());
    pool.for_each(genes.size(), [&](std::size_t i) {
        const CountedGene& gene = *genes[i];
        if (std::ranges::all_of(gene.graph.segments(), &Segment::exonic)) return;
        summaries[i] =
            IntronSurvey(gene.graph, gene.counts, FragmentEnds(gene, gene.counts, profile), profile)
                .summary();
    });
    learn_unspliced(summaries, profile);
}

}  // namespace

Profile learn_profile(const std::vector<LocusCounts>& head, const Library& library,
                      WorkerPool& pool) {
    std::vector<const CountedGene*> genes;
    std::vector<const CountedGene*> teachers;
    for (const LocusCounts& locus : head) {
        for (const CountedGene& gene : locus.genes) {
            genes.push_back(&gene);
            if (teachers.size() < most_teachers && can_teach(gene)) teachers.push_back(&gene);
        }
    }
    Profile profile = first_profile(genes, library);
    if (!profile.long_reads) {
        profile.roughness = measure_roughness(teachers);
        survey_introns(teachers, profile, pool);
    }
    Eigen::Vector3d gc_coefficients = Eigen::Vector3d::Zero();
    for (int round = 0; round < learning_rounds; ++round) {
        profile.unevenness = std::min(profile.unevenness, unevenness_while_learning);
        const bool first = round == 0 && !profile.long_reads;
        const bool last = round + 1 == learning_rounds;
        std::vector<Lesson> lessons(
            std::min(teachers.size(), first || last ? most_teachers : first_teachers));
        pool.for_each(lessons.size(), [&](std::size_t i) {
            lessons[i] = study_gene(*teachers[i], profile, first);
        });
        std::erase_if(lessons, [](const Lesson& lesson) { return lesson.molecules.empty(); });
        if (lessons.empty()) continue;
        if (!first) learn_priors(lessons, profile);
        if (profile.long_reads) {
            learn_breaks(lessons, profile);
        } else {
            learn_coverage(lessons, profile);
            integrate_spanning(library, profile);
            learn_gc_yield(lessons, gc_coefficients, profile);
        }
    }
    return profile;
}

}  // namespace mcsplicer
