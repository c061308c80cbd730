#include "mcsplicer/estimate/abundance.hpp"

#include "mcsplicer/estimate/assembly.hpp"
#include "mcsplicer/estimate/estimate.hpp"

namespace mcsplicer {
namespace {

double effective_length(const Transcript& transcript, const LibraryBias& bias) {
    if (bias.long_reads) return 1;
    float length = 0;
    for (const Interval exon : transcript.exons) length += static_cast<float>(exon.length());
    const int points = 1 + static_cast<int>(length / 16);
    const float step = length / static_cast<float>(points);
    double sum = 0;
    for (int i = 0; i < points; ++i)
        sum += step * bias.density((static_cast<float>(i) + 0.5F) * step, length);
    return std::max(1.0, sum);
}

}  // namespace

std::vector<Abundance> estimate_abundance(const CountedGene& gene, const LibraryBias& bias,
                                          const std::vector<const Transcript*>& transcripts) {
    std::vector<Abundance> rows;
    rows.reserve(transcripts.size());
    for (const Transcript* transcript : transcripts)
        rows.push_back({effective_length(*transcript, bias)});
    if (is_too_complex(gene.graph)) return rows;
    for (const FoundPath& path : find_paths(gene, bias)) {
        Abundance* nearest = nullptr;
        Position distance = INT64_MAX;
        for (std::size_t t = 0; t < rows.size(); ++t) {
            const Interval span = transcripts[t]->span();
            const Position here = std::abs(span.start - path.exons.front().start) +
                                  std::abs(span.end - path.exons.back().end);
            if (here >= distance || !are_one_transcript(transcripts[t]->exons, path.exons))
                continue;
            nearest = &rows[t];
            distance = here;
        }
        if (nearest == nullptr) continue;
        nearest->fragments += path.fragments;
        nearest->molecules += path.abundance;
    }
    // That of its paths, whose ends may differ from its own, with this sample's GC bias.
    for (Abundance& row : rows) {
        if (row.fragments >= 1 && !bias.long_reads)
            row.effective_length = row.fragments / row.molecules;
        row.molecules = row.fragments / row.effective_length;
    }
    return rows;
}

}  // namespace mcsplicer
