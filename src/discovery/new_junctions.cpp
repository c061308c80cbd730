#include "mcsplicer/discovery/new_junctions.hpp"

#include <cmath>

#include "mcsplicer/reads/snapping.hpp"

namespace mcsplicer {
namespace {

// Aligners write shorter gaps as N too, but no spliceosome makes them.
constexpr Position shortest_new_intron = 20;
// Long reads that misplace a junction, or miss a short exon, all have an indel beside it.
constexpr double most_slipped_share = 0.7;
// A new pairing of known sites is rarely an aligner's mistake, and adds no site.
constexpr double known_sites_share_factor = 0.1;
// A junction with too few fragments needs this many times the usual share of the depth.
constexpr double scant_share_factor = 3;
constexpr Position flank_width = 2 * Coverage::bin_width;

class JunctionJudge {
public:
    JunctionJudge(const std::vector<GeneOutline>& genes, const Evidence& evidence,
                  const DiscoveryOptions& options, int min_samples)
        : genes_(genes),
          evidence_(evidence),
          options_(options),
          min_samples_(min_samples),
          accepted_(genes.size()) {}

    // Gives the junction to the genes that it fits best. False if it fits none so far.
    bool place(Interval intron, const JunctionEvidence& junction) {
        std::vector<std::size_t> best;
        int best_fit = 1;
        for (std::size_t g = 0; g < genes_.size(); ++g) {
            const int here = fit(g, intron, junction);
            if (here > best_fit) best.clear();
            if (here >= best_fit) best.push_back(g);
            best_fit = std::max(best_fit, here);
        }
        for (const std::size_t g : best) {
            if (stands_out(genes_[g], intron, junction)) accepted_[g].push_back(intron);
        }
        return !best.empty();
    }

    std::vector<std::vector<Interval>> take() { return std::move(accepted_); }

private:
    // Whether an end in an intron closes an exon that an accepted junction opens.
    [[nodiscard]] bool meets_new_exon(std::size_t g, Interval intron) const {
        return std::ranges::any_of(accepted_[g], [&](Interval other) {
            const Position exon = std::max(intron.start - other.end, other.start - intron.end);
            return other.start == intron.start || other.end == intron.end ||
                   (exon > 0 && exon <= longest_unseen_exon);
        });
    }

    [[nodiscard]] bool leads_to_other_gene(const GeneOutline& gene, Position base) const {
        return !gene.is_exonic(base) && std::ranges::any_of(genes_, [&](const GeneOutline& other) {
            if (&other == &gene || !strands_fit(gene.strand, other.strand)) return false;
            if (!other.span.contains(base) || other.introns.empty()) return false;
            // A gene that holds this one in its intron has no claim on the land around it.
            return other.is_exonic(base) ||
                   (!gene.span.contains(base) && !other.span.contains(gene.span));
        });
    }

    // 0: not this gene's. Higher is a closer fit.
    [[nodiscard]] int fit(std::size_t g, Interval intron, const JunctionEvidence& junction) const {
        const GeneOutline& gene = genes_[g];
        if (gene.strand == Strand::unknown || !strands_fit(gene.strand, junction.strand()))
            return 0;
        const int exonic = static_cast<int>(gene.is_exonic(intron.start - 1)) +
                           static_cast<int>(gene.is_exonic(intron.end));
        if (exonic == 0 && !meets_new_exon(g, intron)) return 0;
        if (std::ranges::binary_search(gene.introns, intron)) return 0;
        if (leads_to_other_gene(gene, intron.start - 1) || leads_to_other_gene(gene, intron.end)) {
            return 0;
        }
        const int known = gene.known_ends(intron);
        if (known == 0 && is_scant(junction, options_, min_samples_) && !meets_new_exon(g, intron))
            return 0;
        // With neither a strand nor a known site, it could as well be an antisense transcript's.
        if (known == 0 && junction.strand() == Strand::unknown && exonic == 1) return 0;
        return 1 + exonic + 3 * known;
    }

    // Against the depth at its own ends and, inside an intron, at that intron's ends.
    [[nodiscard]] bool stands_out(const GeneOutline& gene, Interval intron,
                                  const JunctionEvidence& junction) const {
        const Coverage& coverage = evidence_.coverage_of(gene.strand);
        const auto before = [&](Position at) {
            return coverage.mean_depth({at - flank_width, at});
        };
        const auto after = [&](Position at) { return coverage.mean_depth({at, at + flank_width}); };
        double depth = depth_beside(intron, coverage);
        const auto next = std::ranges::partition_point(
            gene.exonic, [&](Interval exon) { return exon.end < intron.start; });
        if (next != gene.exonic.end() && next != gene.exonic.begin() && next->start > intron.end) {
            depth = std::max(depth, std::min(before((next - 1)->end), after(next->start)));
        }
        return has_share(junction, is_scant(junction, options_, min_samples_),
                         gene.known_ends(intron) == 2 ? known_sites_share_factor : 1, depth,
                         evidence_, options_);
    }

    const std::vector<GeneOutline>& genes_;
    const Evidence& evidence_;
    const DiscoveryOptions& options_;
    int min_samples_;
    std::vector<std::vector<Interval>> accepted_;
};

}  // namespace

bool is_scant(const JunctionEvidence& junction, const DiscoveryOptions& options, int min_samples) {
    return junction.fragments < options.min_fragments || junction.samples < min_samples ||
           (!junction.several_starts && options.min_fragments > 1);
}

bool has_share(const JunctionEvidence& junction, bool scant, double factor, double depth,
               const Evidence& evidence, const DiscoveryOptions& options) {
    return molecules_of(junction, evidence, options) >=
           std::min(1.0, (scant ? scant_share_factor : factor) * options.min_share) * depth;
}

double molecules_of(const JunctionEvidence& junction, const Evidence& evidence,
                    const DiscoveryOptions& options) {
    const bool copies =
        !junction.several_starts && !evidence.long_reads && options.min_fragments > 1;
    return copies ? std::min(junction.fragments, 1.0) : junction.fragments;
}

bool is_well_aligned(Interval intron, const JunctionEvidence& junction,
                     const DiscoveryOptions& options) {
    return intron.length() >= shortest_new_intron &&
           junction.slipped <= most_slipped_share * junction.fragments &&
           std::min(junction.left_overhang, junction.right_overhang) >= options.min_overhang;
}

double depth_beside(Interval intron, const Coverage& coverage) {
    return std::max(coverage.mean_depth({intron.start - flank_width, intron.start}),
                    coverage.mean_depth({intron.end, intron.end + flank_width}));
}

void drop_near_copies(std::set<Interval>& junctions, const Evidence& evidence) {
    std::vector<Interval> ranked(junctions.begin(), junctions.end());
    std::ranges::stable_sort(ranked, std::greater{}, [&](Interval intron) {
        return evidence.junctions.at(intron).fragments;
    });
    junctions.clear();
    for (const Interval intron : ranked) {
        const auto is_near = [&](Interval kept) {
            return std::abs(kept.start - intron.start) <= snap_distance &&
                   std::abs(kept.length() - intron.length()) < least_site_distance;
        };
        if (std::ranges::none_of(junctions, is_near)) junctions.insert(intron);
    }
}

std::vector<std::vector<Interval>> new_junctions(const std::vector<GeneOutline>& genes,
                                                 const Evidence& evidence,
                                                 const DiscoveryOptions& options, int min_samples) {
    const Interval territory = evidence.coverage[0].stretch();
    JunctionJudge judge(genes, evidence, options, min_samples);
    std::vector<Interval> candidates;
    for (const auto& [intron, junction] : evidence.junctions) {
        if ((options.fewer_if_shallow || !is_scant(junction, options, min_samples)) &&
            is_well_aligned(intron, junction, options) &&
            territory.contains(Interval{intron.start - 1, intron.end + 1})) {
            candidates.push_back(intron);
        }
    }
    // A junction between two new exons finds its gene only after its neighbours have.
    while (std::erase_if(candidates, [&](Interval intron) {
               return judge.place(intron, evidence.junctions.at(intron));
           }) > 0) {
    }
    return judge.take();
}

}  // namespace mcsplicer
