#include <algorithm>

#include "mcsplicer/model/paths/constants.hpp"
#include "mcsplicer/model/paths/gene_data.hpp"

namespace mcsplicer {
namespace {

// Each once, though both mates may have it.
Ragged<EdgeId> junctions_of(const SpliceGraph& graph, std::span<const GeneData::Pattern> patterns) {
    Ragged<EdgeId> shown;
    shown.reserve(patterns.size(), 2 * patterns.size());
    for (const GeneData::Pattern& pattern : patterns) {
        SegmentId done = 0;
        for (const Route mate : {pattern.first, pattern.second}) {
            for (std::size_t i = 1; i < mate.size(); ++i) {
                if (mate[i] <= done || !graph.splices(mate[i - 1], mate[i])) continue;
                done = mate[i];
                if (const EdgeId edge = graph.edge(mate[i - 1], mate[i]); edge != no_id)
                    shown.push(edge);
            }
        }
        shown.end_row();
    }
    return shown;
}

}  // namespace

std::vector<float> GeneData::weigh_junctions() {
    std::vector<float> more_trust(patterns.size());
    if (bias.long_reads) return more_trust;
    const Ragged<EdgeId> shown = junctions_of(graph, patterns);
    std::vector<float> of_pattern(patterns.size());
    std::vector<float> fragments(junctions.size());
    for (std::size_t p = 0; p < patterns.size(); ++p) {
        for (std::uint32_t e = patterns[p].begin; e < patterns[p].end; ++e)
            of_pattern[p] += entries[e].fragments;
        for (const EdgeId id : shown[p]) fragments[id] += of_pattern[p];
    }

    const double dispersion = bias.roughness / bias.bases_read + tuned::junction_dispersion;
    // Where nothing rivals a junction, a lack of fragments is more often the aligner's than a
    // molecule's end.
    std::vector<int> ways_out(graph.segments().size());
    std::vector<int> ways_in(graph.segments().size());
    for (const Edge& edge : graph.edges()) {
        ways_out[edge.from] += edge.exonic ? 1 : 0;
        ways_in[edge.to] += edge.exonic ? 1 : 0;
    }
    for (const Edge& edge : graph.edges()) {
        if (!edge.junction || ways_out[edge.from] + ways_in[edge.to] <= 2 ||
            first_piece[edge.from] == first_piece[edge.from + 1] ||
            first_piece[edge.to] == first_piece[edge.to + 1])
            continue;
        const Piece& before = pieces[first_piece[edge.from + 1] - 1];
        const Piece& after = pieces[first_piece[edge.to]];
        const EdgeId id = graph.id_of(edge);
        const double yield = (bins[before.bin].yield + bins[after.bin].yield) / 2;
        const double more = yield / (1 + dispersion * yield * fragments[id]) -
                            (bins[before.bin].trust + bins[after.bin].trust) / 2;
        junctions[id] = {before.own * after.own * static_cast<float>(std::max(0.0, more)),
                         {before.bin, after.bin}};
    }

    // A fragment with several such junctions is still one fragment.
    std::vector<float> own_fragments(junctions.size());
    for (std::size_t p = 0; p < patterns.size(); ++p) {
        float sum = 1e-9F;
        for (const EdgeId id : shown[p]) sum += junctions[id].more_trust;
        for (const EdgeId id : shown[p])
            own_fragments[id] += of_pattern[p] * junctions[id].more_trust / sum;
    }
    for (EdgeId id = 0; id < junctions.size(); ++id) {
        Junction& junction = junctions[id];
        if (junction.more_trust == 0) continue;
        junction.more_trust *= (own_fragments[id] + 1) / (fragments[id] + 1);
        for (const std::uint32_t bin : junction.bins)
            bins[bin].weight += junction.more_trust * fragments[id] / 2;
    }
    for (std::size_t p = 0; p < patterns.size(); ++p) {
        for (const EdgeId id : shown[p]) more_trust[p] += junctions[id].more_trust;
    }
    return more_trust;
}

}  // namespace mcsplicer
