#include "mcsplicer/reads/lanes.hpp"

#include <fmt/format.h>

#include "mcsplicer/core/error.hpp"

namespace mcsplicer {

Lanes::Lanes(std::vector<InputFile> inputs, Decoding decoding) {
    decoding.threads /= static_cast<int>(inputs.size());
    for (InputFile& input : inputs) {
        lanes_.push_back({std::make_unique<AlignmentFile>(std::move(input), decoding)});
        lacks_bases_ |= lanes_.back().file->lacks_bases();
        if (lanes_.back().file->contigs() != first().contigs()) {
            throw DataError(fmt::format(
                "{} and {} are one sample, but their headers list different contigs; join them "
                "with `samtools merge`",
                first().path(), lanes_.back().file->path()));
        }
    }
}

const Alignment* Lanes::lowest_of_lanes() {
    // Unmapped records may be anywhere in a sorted file, so they must hold up no lane.
    const auto order = [](const Alignment& record) {
        return std::pair(record.has(Alignment::unmapped) ? -1 : record.contig, record.position);
    };
    const Alignment* lowest = nullptr;
    const std::size_t consumed = current_;
    for (std::size_t i = 0; i < lanes_.size(); ++i) {
        Lane& lane = lanes_[i];
        if (!primed_ || (i == consumed && lane.has_record)) {
            lane.has_record = lane.file->next(lane.record);
            if (lacks_bases_) lane.record.gc = Alignment().gc;
        }
        if (lane.has_record && (lowest == nullptr || order(lane.record) < order(*lowest))) {
            lowest = &lane.record;
            current_ = i;
        }
    }
    primed_ = true;
    return lowest;
}

bool Lanes::load_indexes() {
    return std::all_of(lanes_.begin(), lanes_.end(),
                       [](Lane& lane) { return lane.file->load_index(); });
}

void Lanes::seek(int contig, Interval region) {
    for (Lane& lane : lanes_) lane.file->seek(contig, region);
    primed_ = false;
}

}  // namespace mcsplicer
