#include "mcsplicer/model/chain/observations.hpp"

namespace mcsplicer {
namespace {

// About a fragment's length, over which coverage varies together. A bin may close early at an
// intron.
constexpr float bin_width = 150;
constexpr float least_bin_width = 60;
// The fits that measured the unevenness absorbed some of it, and neighbouring bins vary together.
constexpr double unevenness_allowance = 2;

bool is_unspliced(const SpliceGraph& graph, Route signature) {
    return signature.empty() ||
           graph.length(signature) == graph.segments()[signature.back()].span.end -
                                          graph.segments()[signature.front()].span.start;
}

}  // namespace

Observations::Observations(const SpliceGraph& gene_graph, const GeneCounts& gene_counts,
                           const LibraryBias& sample_bias)
    : graph(gene_graph),
      counts(gene_counts),
      bias(sample_bias),
      cells(graph),
      edge_fragments(counts.fragments_by_edge(graph)),
      bin_variance(unevenness_allowance * bias.unevenness) {
    cut_bins();
    lay_out_entries();
    add_background();
}

void Observations::cut_bins() {
    bin_of_cell.reserve(cells.size());
    const std::vector<Segment>& segments = graph.segments();
    float filled = 0;
    for (SegmentId s = 0; s < segments.size(); ++s) {
        const bool after_intron = s > 0 && segments[s - 1].span.end < segments[s].span.start;
        for (std::uint32_t cell = cells.first(s); cell < cells.first(s + 1); ++cell) {
            const float enough =
                after_intron && cell == cells.first(s) ? least_bin_width : bin_width;
            // A long read covers its molecule, so where its ends fall says nothing of coverage.
            if (filled >= enough && !bias.long_reads) {
                ++bins;
                filled = 0;
            }
            bin_of_cell.push_back(static_cast<std::uint32_t>(bins));
            filled += cells.width(s);
        }
    }
    ++bins;
}

void Observations::lay_out_entries() {
    entries.reserve(counts.placements.items().size());
    patterns.reserve(counts.patterns.size());
    bin_fragments = Column(bins);
    std::vector<float> weights;
    std::vector<std::uint32_t> entry_ending_in(cells.size(), no_id);
    for (std::size_t p = 0; p < counts.patterns.size(); ++p) {
        if (counts.placements[p].empty()) continue;
        Pattern pattern{counts.first_signatures[p], counts.second_signatures[p]};
        pattern.last_segment =
            std::max(pattern.first.back(), pattern.second.empty() ? 0 : pattern.second.back());
        pattern.kind = counts.patterns[p].kind;
        pattern.unspliced =
            is_unspliced(graph, pattern.first) && is_unspliced(graph, pattern.second);
        pattern.begin = static_cast<std::uint32_t>(entries.size());
        // With no segment between its mates, a fragment is as long on every path, and its length
        // tells them nothing.
        const bool one_route =
            pattern.second.empty() || pattern.second.front() <= pattern.first.back() + 1;
        for (const Placement& placement : counts.placements[p]) {
            const Entry entry{cells.middle(pattern.first.front(), placement.first_cell),
                              cells.middle(pattern.last_segment, placement.last_cell),
                              bin_of_cell[placement.first_cell], bin_of_cell[placement.last_cell]};
            bin_fragments[entry.start_bin] += placement.weight / 2;
            bin_fragments[entry.end_bin] += placement.weight / 2;
            pattern.fragments += placement.weight;
            std::uint32_t& alike = entry_ending_in[placement.last_cell];
            if (one_route && !bias.long_reads && alike != no_id && alike >= pattern.begin &&
                entries[alike].start_bin == entry.start_bin) {
                weights[alike] += placement.weight;
                entries[alike].start +=
                    (entry.start - entries[alike].start) * placement.weight / weights[alike];
                continue;
            }
            alike = static_cast<std::uint32_t>(entries.size());
            entries.push_back(entry);
            weights.push_back(placement.weight);
        }
        pattern.end = static_cast<std::uint32_t>(entries.size());
        total += pattern.fragments;
        patterns.push_back(pattern);
    }
    fragments = Column(entries.size());
    for (std::size_t e = 0; e < entries.size(); ++e) fragments[e] = weights[e];
}

void Observations::add_background() {
    const std::vector<Segment>& segments = graph.segments();
    background = Column(entries.size());
    bin_background = Column(bins);

    // The depth of the bin that a typical fragment lies in.
    double depth = total;
    if (!bias.long_reads) depth = dot(bin_fragments, bin_fragments) / total / bin_width;
    const double typical_rate = bias.long_reads ? 0.02 : 1 / bias.mean_length;
    for (const Pattern& pattern : patterns) {
        const Sampling& sampling = bias.of(pattern.kind);
        const auto stray = static_cast<float>(stray_share * depth * typical_rate * sampling.share);
        const auto rate =
            pattern.unspliced ? static_cast<float>(counts.background * sampling.share) : 0;
        const auto apart = static_cast<float>(segments[pattern.last_segment].span.start -
                                              segments[pattern.first.front()].span.start);
        for (std::uint32_t e = pattern.begin; e < pattern.end; ++e) {
            background[e] =
                stray + rate * sampling.length(apart + entries[e].end - entries[e].start);
        }
    }

    // Stray reads take up coverage like any others; else the bins' factors could make them all.
    const double stray_density = bias.long_reads ? 0 : 2 * stray_share * depth;
    segment_background.resize(segments.size());
    // An unspliced fragment is an entry only where it fits into one run of touching segments.
    for (SegmentId first = 0, end = 1; first < segments.size(); first = end++) {
        while (end < segments.size() && segments[end - 1].span.end == segments[end].span.start)
            ++end;
        const auto run =
            static_cast<double>(segments[end - 1].span.end - segments[first].span.start);
        const auto rate = static_cast<float>(
            stray_density + counts.background * std::max(0.0, 1 - bias.mean_length / run));
        for (SegmentId s = first; s < end; ++s) {
            segment_background[s] = rate * static_cast<float>(segments[s].span.length());
            for (std::uint32_t cell = cells.first(s); cell < cells.first(s + 1); ++cell) {
                bin_background[bin_of_cell[cell]] += rate * cells.width(s);
            }
        }
    }
}

}  // namespace mcsplicer
