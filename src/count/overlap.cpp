#include "mcsplicer/count/overlap.hpp"

#include <cmath>

#include "mcsplicer/core/sequence_index.hpp"

namespace mcsplicer {
namespace {

constexpr int most_sharing_steps = 200;
constexpr double sharing_tolerance = 0.02;  // fragments; far below the noise of any count
// Shares are rounded to this, so that a faint neighbour takes nothing and counts stay compact.
constexpr double share_step = 1.0 / 256;

// Numbers the transcripts of the genes that have a rival.
struct Rivals {
    std::vector<std::uint32_t> first_transcript;  // of each gene, or no_id
    std::vector<double> starts;                   // that each transcript offers a fragment

    [[nodiscard]] bool has(std::uint32_t gene) const { return first_transcript[gene] != no_id; }
};

bool is_contested(const std::vector<Claim>& claims, std::size_t i) {
    if (!claims[i].exonic) return false;
    return (i > 0 && claims[i - 1].group == claims[i].group) ||
           (i + 1 < claims.size() && claims[i + 1].group == claims[i].group);
}

Rivals find_rivals(const std::vector<Claim>& claims, const LocusCounts& locus,
                   double fragment_length) {
    Rivals rivals{std::vector<std::uint32_t>(locus.genes.size(), no_id), {}};
    for (std::size_t i = 0; i < claims.size(); ++i) {
        if (rivals.has(claims[i].gene) || !is_contested(claims, i)) continue;
        rivals.first_transcript[claims[i].gene] = static_cast<std::uint32_t>(rivals.starts.size());
        const SpliceGraph& graph = locus.genes[claims[i].gene].graph;
        for (std::size_t t = 0; t < graph.transcripts().size(); ++t) {
            const auto length = static_cast<double>(graph.length(graph.transcripts()[t]));
            rivals.starts.push_back(std::max(length - fragment_length, length / 2));
        }
    }
    return rivals;
}

std::vector<double> fit_densities(const SequenceIndex<std::uint32_t>& classes,
                                  const std::vector<double>& counts,
                                  const std::vector<double>& starts) {
    std::vector<double> density(starts.size(), 1);
    std::vector<double> pull(starts.size());
    for (int step = 0; step < most_sharing_steps; ++step) {
        std::ranges::fill(pull, 0);
        for (std::size_t c = 0; c < classes.size(); ++c) {
            double total = 0;
            for (const std::uint32_t t : classes[c]) total += density[t];
            const double each = counts[c] / total;
            for (const std::uint32_t t : classes[c]) pull[t] += each;
        }
        bool settled = true;
        for (std::size_t t = 0; t < density.size(); ++t) {
            const double before = density[t] * starts[t];
            const double after = std::max(density[t] * pull[t], 1e-9);
            settled =
                settled && std::abs(after - before) < sharing_tolerance * std::sqrt(1 + after);
            density[t] = after / starts[t];
        }
        if (settled) break;
    }
    return density;
}

}  // namespace

void share_out(Claims& claims, const std::vector<double>& group_weights, const LocusCounts& locus,
               double fragment_length) {
    std::vector<Claim>& all = claims.claims;
    const Rivals rivals = find_rivals(all, locus, fragment_length);
    if (rivals.starts.empty()) return;

    Ragged<std::uint32_t> fitting;  // the transcripts behind each claim
    SequenceIndex<std::uint32_t> classes;
    std::vector<double> counts;
    for (std::size_t i = 0, group_start = 0; i < all.size(); ++i) {
        const SpliceGraph& graph = locus.genes[all[i].gene].graph;
        const Ragged<SegmentId>& transcripts = graph.transcripts();
        const bool has_rival = rivals.has(all[i].gene) && all[i].exonic;
        const Route first = has_rival ? graph.exonic_part(claims.signatures[2 * i]) : Route();
        const Route second = claims.signatures[2 * i + 1];
        for (std::uint32_t t = 0; !first.empty() && t < transcripts.size(); ++t) {
            if (runs_through(transcripts[t], first) &&
                (second.empty() || runs_through(transcripts[t], second))) {
                fitting.push(rivals.first_transcript[all[i].gene] + t);
            }
        }
        fitting.end_row();
        if (i + 1 < all.size() && all[i + 1].group == all[i].group) continue;
        const auto members = std::span(fitting.items()).subspan(group_start);
        group_start = fitting.items().size();
        if (members.empty()) continue;
        const std::uint32_t c = classes.add(members);
        counts.resize(classes.size());
        counts[c] += group_weights[all[i].group];
    }

    const std::vector<double> density = fit_densities(classes, counts, rivals.starts);
    for (std::size_t first = 0, end = 0; first < all.size(); first = end) {
        double total = 0;
        for (end = first; end < all.size() && all[end].group == all[first].group; ++end) {
            all[end].share = 1e-30;  // where no transcript fits, the claims are equal
            for (const std::uint32_t t : fitting[end]) all[end].share += density[t];
            total += all[end].share;
        }
        for (std::size_t i = first; i < end; ++i) {
            const double share = all[i].exonic ? all[i].share / total : 1;
            all[i].share = std::round(share / share_step) * share_step;
        }
    }
}

}  // namespace mcsplicer
