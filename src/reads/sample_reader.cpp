#include "mcsplicer/reads/sample_reader.hpp"

#include "mcsplicer/reads/snapping.hpp"

namespace mcsplicer {
namespace {

// A longer head gives a smoother estimate of the library's bias, and a longer wait for one gene. A
// spliced gene brings it at most `head_share_of_a_gene` nearer to its end, so that it spans many.
constexpr double head_fragments = 150'000;
constexpr double head_share_of_a_gene = 600;
constexpr std::size_t head_fragments_held = 1'000'000;

double training_value(const LocusReads& reads, const Locus& locus) {
    const auto spliced = std::ranges::count_if(locus.genes, [](const Gene& gene) {
        return std::ranges::any_of(gene.transcripts,
                                   [](const Transcript& t) { return t.exons.size() > 1; });
    });
    return std::min(static_cast<double>(reads.fragments.size()),
                    head_share_of_a_gene * static_cast<double>(spliced));
}

}  // namespace

SampleReader::SampleReader(Lanes lanes, const LocusMap& map, const ReadOptions& options,
                           const std::vector<bool>& wanted)
    : map_(&map), options_(options), source_(std::move(lanes), map, options) {
    source_.select(wanted);
    double value = 0;
    std::size_t held = 0;
    std::optional<LocusReads> first_empty;
    while (value < head_fragments && held < head_fragments_held) {
        std::optional<LocusReads> reads = source_.next();
        if (!reads || (reads->fragments.empty() && !reads->multimapped)) {  // the file has ended
            first_empty = std::move(reads);
            break;
        }
        value += training_value(*reads, map.loci[reads->locus]);
        held += reads->fragments.size();
        head_.push_back(std::move(*reads));
    }
    head_size_ = head_.size();
    library_ = detect_library(head_, map, options.strandedness);
    if (first_empty && wanted[first_empty->locus]) head_.push_back(std::move(*first_empty));
    source_.narrow();
}

std::optional<LocusReads> SampleReader::next() {
    std::optional<LocusReads> reads;
    if (head_.empty()) {
        reads = source_.next();
    } else {
        reads = std::move(head_.front());
        head_.pop_front();
    }
    if (reads && library_.long_reads) snap_junctions(*reads, map_->loci[reads->locus].genes);
    return reads;
}

}  // namespace mcsplicer
