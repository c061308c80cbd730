#include "mcsplicer/model/paths/gene_data.hpp"

#include <cmath>
#include <numeric>

#include "mcsplicer/model/paths/constants.hpp"

namespace mcsplicer {
namespace {

constexpr std::uint32_t cells_per_piece = 2;
constexpr std::uint32_t most_pieces_per_stretch = 40;
// A bin may close early at an intron.
constexpr Position least_bin_bases = 60;
// Even so, a coverage factor is held this near to 1, which keeps the rows within a float.
constexpr double least_bin_variance = 0.002;
// No fragment spans a longer stretch unseen.
constexpr Position longest_unseen = 700;

// How many of a segment's cells, from one edge, stand out from the unspliced RNA: the run with the
// highest log likelihood ratio for twice that depth and a little more.
std::uint32_t cells_standing_out(const FragmentEnds& ends, SegmentId segment,
                                 UnsplicedDensity unspliced, double least_density, bool from_5p) {
    constexpr double enough = 2;
    constexpr double hopeless = 4;
    const std::uint32_t first = ends.cells().first(segment);
    const std::uint32_t size = ends.cells().first(segment + 1) - first;
    const double usual = (from_5p ? unspliced.at_5p : unspliced.at_3p) + least_density / 8;
    const double excess = usual + least_density;
    const double each = std::log(1 + excess / usual);
    double ratio = 0;
    double best = enough;
    std::uint32_t reach = 0;
    for (std::uint32_t i = 0; i < size && ratio > best - enough - hopeless; ++i) {
        const std::uint32_t cell = from_5p ? first + i : first + size - 1 - i;
        ratio += each * ends.fragments(cell, cell + 1) - excess * ends.bases(cell, cell + 1);
        if (ratio > best) {
            best = ratio;
            reach = i + 1;
        }
    }
    return reach == 0 ? 0 : std::min(size, reach + 2 * cells_per_piece);
}

// How far the exons reach into a segment, from its 5' edge and from its 3' edge.
std::array<Position, 2> reach_of(std::span<const CohortPath> paths, const SpliceGraph& graph,
                                 Interval segment) {
    std::array<Position, 2> reach{};
    const Interval genomic = graph.turned(segment);
    for (const CohortPath& path : paths) {
        const auto exon = std::ranges::partition_point(
            path.exons, [&](Interval e) { return e.end <= genomic.start; });
        if (exon == path.exons.end() || !exon->overlaps(genomic)) continue;
        const Interval span = graph.turned(*exon);
        if (span.start < segment.start) {
            reach[0] = std::max(reach[0], span.end - segment.start);
        } else {
            reach[1] = std::max(reach[1], segment.end - span.start);
        }
    }
    return reach;
}

}  // namespace

GeneData::GeneData(const CountedGene& gene, const GeneCounts& gene_counts,
                   const LibraryBias& sample_bias, std::span<const CohortPath> cohort_paths)
    : graph(gene.graph),
      counts(gene_counts),
      bias(sample_bias),
      edge_fragments(graph.edges().size()),
      junctions(graph.edges().size()),
      bin_shape(1 / std::max(least_bin_variance, tuned::unevenness_allowance * bias.unevenness)) {
    const auto level = static_cast<float>(counts.background);
    unspliced.assign(graph.segments().size(), {level, level});
    if (bias.long_reads) {
        gather_long_reads(CellGrid(graph));
    } else {
        const FragmentEnds ends(gene, counts, bias);
        // A counts file of version 1 has only the exons, and their one level.
        if (!std::ranges::all_of(graph.segments(), &Segment::exonic))
            unspliced = IntronSurvey(graph, counts, ends, bias).densities();
        gather_entries(ends.cells(), cut_pieces(ends, cohort_paths));
    }
    weigh_bins();
    fill_rows(weigh_junctions());
}

bool GeneData::is_unspliced(Route signature) const {
    return signature.empty() ||
           graph.length(signature) == graph.segments()[signature.back()].span.end -
                                          graph.segments()[signature.front()].span.start;
}

std::vector<std::uint32_t> GeneData::cut_pieces(const FragmentEnds& ends,
                                                std::span<const CohortPath> cohort_paths) {
    const CellGrid& cells = ends.cells();
    const std::vector<Segment>& segments = graph.segments();
    // The depth of the segment that a typical fragment lies in.
    double squares = 1e-6;
    double total = 1e-3;
    for (SegmentId s = 0; s < segments.size(); ++s) {
        if (!segments[s].exonic) continue;
        const double fragments = ends.fragments(cells.first(s), cells.first(s + 1));
        squares += fragments * fragments /
                   static_cast<double>(segments[s].span.length() + CellGrid::widest_cell);
        total += fragments;
    }
    unit = squares / total;

    std::vector<std::uint32_t> piece_of_cell(cells.size(), no_id);
    pieces.reserve(2 * segments.size());
    Position filled = 0;
    const auto cut = [&](SegmentId s, std::uint32_t from, std::uint32_t to) {
        const std::uint32_t size = to - from;
        const std::uint32_t count =
            std::min(most_pieces_per_stretch, (size + cells_per_piece - 1) / cells_per_piece);
        const Interval whole = segments[s].span;
        const Position all = cells.first(s + 1) - cells.first(s);
        const auto edge = [&](std::uint32_t cell) {
            return whole.start + whole.length() * (cell - cells.first(s)) / all;
        };
        for (std::uint32_t i = 0; i < count; ++i) {
            const std::uint32_t first = from + size * i / count;
            const std::uint32_t end = from + size * (i + 1) / count;
            const Interval span{edge(first), edge(end)};
            const bool apart = !pieces.empty() && pieces.back().span.end < span.start;
            if (bins.empty() || filled >= (apart ? least_bin_bases : tuned::bin_bases)) {
                bins.emplace_back();
                filled = 0;
            }
            filled += span.length();
            const auto bases = static_cast<float>(ends.bases(first, end));
            const auto middle = static_cast<float>(span.start + span.end - 2 * whole.start) / 2;
            for (std::uint32_t cell = first; cell < end; ++cell) {
                if (ends.bases(cell, cell + 1) > 0)
                    piece_of_cell[cell] = static_cast<std::uint32_t>(pieces.size());
            }
            pieces.push_back({span, s, static_cast<std::uint32_t>(bins.size() - 1),
                              bases / static_cast<float>(span.length()),
                              static_cast<float>(ends.fragments(first, end)),
                              bases * unspliced_at(s, middle)});
        }
    };
    for (SegmentId s = 0; s < segments.size(); ++s) {
        first_piece.push_back(static_cast<std::uint32_t>(pieces.size()));
        const std::uint32_t size = cells.first(s + 1) - cells.first(s);
        std::array<std::uint32_t, 2> reach = {size, 0};
        if (!segments[s].exonic) {
            const std::array<Position, 2> known = reach_of(cohort_paths, graph, segments[s].span);
            for (std::size_t side = 0; side < 2; ++side) {
                const bool has_exon = side == 0 ? s > 0 : s + 1 < segments.size();
                reach[side] =
                    has_exon ? cells_standing_out(ends, s, unspliced[s], 0.02 * unit, side == 0)
                             : 0;
                if (known[side] > 0)
                    reach[side] = std::max(
                        reach[side], 2 + static_cast<std::uint32_t>(
                                             static_cast<float>(known[side]) / cells.width(s)));
            }
            if (reach[0] + reach[1] >= size) reach = {size, 0};
        }
        cut(s, cells.first(s), cells.first(s) + reach[0]);
        cut(s, cells.first(s + 1) - reach[1], cells.first(s + 1));
    }
    first_piece.push_back(static_cast<std::uint32_t>(pieces.size()));
    return piece_of_cell;
}

void GeneData::gather_entries(const CellGrid& cells,
                              const std::vector<std::uint32_t>& piece_of_cell) {
    const std::vector<Segment>& segments = graph.segments();
    patterns.reserve(counts.patterns.size());
    entries.reserve(2 * counts.patterns.size() + 2 * pieces.size());
    std::vector<std::array<std::uint32_t, 3>> keys;  // of the pattern's entries
    for (std::size_t p = 0; p < counts.patterns.size(); ++p) {
        if (counts.placements[p].empty()) continue;
        Pattern pattern{counts.first_signatures[p], counts.second_signatures[p]};
        pattern.last_segment = last_segment(pattern.first, pattern.second);
        pattern.kind = counts.patterns[p].kind;
        pattern.source = static_cast<std::uint32_t>(p);
        pattern.begin = static_cast<std::uint32_t>(entries.size());
        if (!pattern.second.empty()) {
            const SegmentId next = pattern.first.back() + 1;
            pattern.one_length = pattern.second.front() <= next ||
                                 (pattern.second.front() == next + 1 && !segments[next].exonic &&
                                  segments[next].span.length() > longest_unseen &&
                                  first_piece[next] == first_piece[next + 1]);
        }
        keys.clear();
        float total = 0;
        for (const Placement& placement : counts.placements[p]) {
            const std::array<std::uint32_t, 3> key = {
                piece_of_cell[placement.first_cell], piece_of_cell[placement.last_cell],
                pattern.one_length ? 0 : (placement.last_cell - placement.first_cell) / 2};
            const float fragments = placement.weight / bias.gc_yield[placement.gc];
            total += fragments;
            for (const std::uint32_t piece : {key[0], key[1]}) {
                if (piece == no_id) continue;
                Bin& bin = bins[pieces[piece].bin];
                bin.counted += placement.weight / 2;
                bin.gc += fragments / 2 * static_cast<float>(placement.gc);
            }
            if (key[0] == no_id && key[1] == no_id) continue;
            // Placements are in order of their first cells, so the entry is among the latest.
            std::size_t at = keys.size();
            while (at > 0 && keys[at - 1][0] == key[0] && keys[at - 1] != key) --at;
            if (at == 0 || keys[at - 1] != key) {
                keys.push_back(key);
                at = keys.size();
                entries.push_back({.start_bin = key[0] == no_id ? no_id : pieces[key[0]].bin,
                                   .end_bin = key[1] == no_id ? no_id : pieces[key[1]].bin});
            }
            Entry& entry = entries[pattern.begin + at - 1];
            entry.fragments += fragments;
            entry.counted += placement.weight;
            const float share = fragments / entry.fragments;
            const auto add = [&](float& mean, float& variance, SegmentId segment,
                                 std::uint32_t cell) {
                const float off = cells.middle(segment, cell) - mean;
                mean += share * off;
                variance = (1 - share) * (variance + share * off * off) +
                           share * cells.width(segment) * cells.width(segment) / 12;
            };
            add(entry.start, entry.start_spread, pattern.first.front(), placement.first_cell);
            add(entry.end, entry.end_spread, pattern.last_segment, placement.last_cell);
        }
        for (const EdgeId edge : counts.edges_seen[p]) edge_fragments[edge] += total;
        pattern.end = static_cast<std::uint32_t>(entries.size());
        if (pattern.begin < pattern.end) patterns.push_back(pattern);
    }
    for (Entry& entry : entries) {
        entry.start_spread = std::sqrt(3 * entry.start_spread);
        entry.end_spread = std::sqrt(3 * entry.end_spread);
        counted += entry.counted;
    }
}

// A long read is one molecule, so the gene is one bin.
void GeneData::gather_long_reads(const CellGrid& cells) {
    const bool spliced_gene = graph.has_splice_sites();
    for (std::size_t p = 0; p < counts.patterns.size(); ++p) {
        if (counts.placements[p].empty()) continue;
        Pattern pattern{counts.first_signatures[p], counts.second_signatures[p]};
        // Without a junction, and mostly outside the exons, it is RNA that is yet to be spliced.
        const Route exonic = graph.exonic_part(pattern.first);
        const bool at_3p_end = !exonic.empty() && exonic.front() == pattern.first.front() &&
                               graph.segments()[exonic.back()].ends &&
                               exonic.size() + 1 >= pattern.first.size();
        if (exonic.empty() || (spliced_gene && exonic.size() < pattern.first.size() && !at_3p_end &&
                               is_unspliced(pattern.first))) {
            continue;
        }
        pattern.last_segment = last_segment(pattern.first, pattern.second);
        pattern.kind = counts.patterns[p].kind;
        pattern.source = static_cast<std::uint32_t>(p);
        pattern.begin = static_cast<std::uint32_t>(entries.size());
        for (const Placement& placement : counts.placements[p]) {
            entries.push_back({cells.middle(pattern.first.front(), placement.first_cell),
                               cells.middle(pattern.last_segment, placement.last_cell),
                               placement.weight, placement.weight, 0, 0});
            counted += placement.weight;
            for (const EdgeId edge : counts.edges_seen[p]) edge_fragments[edge] += placement.weight;
        }
        pattern.end = static_cast<std::uint32_t>(entries.size());
        patterns.push_back(pattern);
    }
    unit = std::max(counted, 1e-3);
    bins.push_back({.fragments = counted, .counted = counted, .bases = 1});
}

// Bias from base to base makes deep counts overdispersed, so each of their fragments counts for
// less.
void GeneData::weigh_bins() {
    for (Piece& piece : pieces) {
        const double bases = piece.own * static_cast<double>(piece.span.length());
        piece.background +=
            static_cast<float>(tuned::noise_share * (piece.fragments + 0.1 * unit * bases));
        Bin& bin = bins[piece.bin];
        bin.fragments += piece.fragments;
        bin.bases += bases;
        bin.background += piece.background;
    }
    const double dispersion = bias.long_reads
                                  ? least_bin_variance / 4
                                  : tuned::roughness_allowance * bias.roughness / tuned::bin_bases +
                                        tuned::unevenness_tempering * bias.unevenness + 1e-4;
    const double gene_yield =
        counted / std::max(1e-9, std::accumulate(entries.begin(), entries.end(), 0.0,
                                                 [](double sum, const Entry& entry) {
                                                     return sum + entry.fragments;
                                                 }));
    for (Bin& bin : bins) {
        bin.gc = bin.fragments > 0 ? bin.gc / bin.fragments : 50;
        bin.yield = static_cast<float>((bin.counted + 2 * gene_yield) / (bin.fragments + 2));
        bin.trust = static_cast<float>(bin.yield / (1 + dispersion * bin.counted));
        bin.weight = static_cast<float>(bin.trust * bin.fragments);
    }
}

void GeneData::fill_rows(const std::vector<float>& more_trust) {
    first_bin_row = (entries.size() + Batch::width - 1) / Batch::width * Batch::width;
    weights = Column(rows());
    base = Column(rows());
    for (Batch& batch : base.batches()) batch = 1;
    for (std::size_t b = 0; b < bins.size(); ++b) {
        const double shape = bin_shape + bins[b].weight;
        weights[first_bin_row + b] = static_cast<float>(-shape);
        base[first_bin_row + b] =
            static_cast<float>((bin_shape + bins[b].trust * bins[b].background) / shape);
    }
    const std::vector<Segment>& segments = graph.segments();
    for (std::size_t p = 0; p < patterns.size(); ++p) {
        const Pattern& pattern = patterns[p];
        const bool unbroken =
            !bias.long_reads && is_unspliced(pattern.first) && is_unspliced(pattern.second);
        const auto apart = static_cast<float>(segments[pattern.last_segment].span.start -
                                              segments[pattern.first.front()].span.start);
        for (std::uint32_t e = pattern.begin; e < pattern.end; ++e) {
            const Entry& entry = entries[e];
            double trust = more_trust[p];
            double depth = 0;
            for (const std::uint32_t b : {entry.start_bin, entry.end_bin}) {
                if (b == no_id) continue;
                trust += bins[b].trust / 2;
                depth = std::max(depth, bins[b].fragments / bins[b].bases);
            }
            weights[e] = static_cast<float>(trust * entry.fragments);
            if (bias.long_reads) {
                base[e] = static_cast<float>(tuned::long_noise_share * bias.broken_at_3p);
                continue;
            }
            double rate = tuned::noise_share * (depth + 0.1 * unit);
            const float length = apart + entry.end - entry.start;
            if (unbroken && (!pattern.one_length || pattern.second.empty() ||
                             pattern.second.front() <= pattern.first.back() + 1)) {
                rate += (unspliced_at(pattern.first.front(), entry.start) +
                         unspliced_at(pattern.last_segment, entry.end)) /
                        2 * (pattern.one_length ? 1 : length_factor(pattern.kind, length));
            }
            base[e] = static_cast<float>(rate / unit);
        }
    }
}

}  // namespace mcsplicer
