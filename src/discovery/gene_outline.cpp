#include "mcsplicer/discovery/gene_outline.hpp"

namespace mcsplicer {
namespace {

template <typename T>
void sort_distinct(std::vector<T>& items) {
    std::sort(items.begin(), items.end());
    items.erase(std::unique(items.begin(), items.end()), items.end());
}

}  // namespace

GeneOutline::GeneOutline(const Gene& gene) : strand(gene.strand), span(gene.span()) {
    for (const Transcript& transcript : gene.transcripts) {
        exons.insert(exons.end(), transcript.exons.begin(), transcript.exons.end());
        for (std::size_t i = 1; i < transcript.exons.size(); ++i) {
            introns.push_back({transcript.exons[i - 1].end, transcript.exons[i].start});
        }
    }
    sort_distinct(exons);
    sort_distinct(introns);
    exonic = merged(exons);
    for (const Interval& intron : introns) {
        intron_starts.push_back(intron.start);
        intron_ends.push_back(intron.end);
    }
    sort_distinct(intron_starts);
    sort_distinct(intron_ends);
}

int GeneOutline::known_ends(Interval intron) const {
    return static_cast<int>(std::ranges::binary_search(intron_starts, intron.start)) +
           static_cast<int>(std::ranges::binary_search(intron_ends, intron.end));
}

}  // namespace mcsplicer
