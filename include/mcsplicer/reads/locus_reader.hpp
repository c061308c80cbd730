#pragma once

#include <deque>
#include <map>
#include <optional>

#include "mcsplicer/reads/fragment_collector.hpp"
#include "mcsplicer/reads/lanes.hpp"
#include "mcsplicer/reads/sample_facts.hpp"

namespace mcsplicer {

// Cuts a sample's records into loci, in one pass. A read goes to each locus that it lands in.
class LocusReader {
public:
    // Throws DataError if the alignments and the annotation have no contig in common.
    LocusReader(Lanes lanes, const LocusMap& map, const ReadOptions& options);

    // Each locus once: those with reads in the file's order, then the empty ones.
    std::optional<LocusReads> next();

    // Records of other loci are tallied as `not_selected`, even while they are still handed out.
    void select(std::vector<bool> wanted) { wanted_ = std::move(wanted); }
    // From here on, only the selected loci; through the index where there is one.
    void narrow();

    [[nodiscard]] const RecordTally& tally() const { return tally_; }
    [[nodiscard]] const HeaderFit& header_fit() const { return contigs_; }
    [[nodiscard]] const AlignmentFile& file() const { return lanes_.first(); }
    [[nodiscard]] bool lacks_bases() const { return lanes_.lacks_bases(); }

private:
    struct OpenLocus {
        OpenLocus(const Locus& locus, std::size_t index) : used(locus, index) {}
        FragmentCollector used;
        std::optional<FragmentCollector> multimapped;
    };

    const Alignment* next_beyond_locus();
    void stream_until_a_locus_closes();
    void fetch(std::size_t locus);
    void enter_contig(int contig);
    void close_before(std::size_t locus);
    Fate deliver(const Alignment& record, RecordWeight weight);
    OpenLocus& opened(std::size_t locus);
    void collect(std::size_t locus, const Alignment& record, RecordWeight weight);
    void note(const Alignment& record, Fate fate);
    [[nodiscard]] bool is_tallied(const Alignment& record, std::size_t locus) const;

    Lanes lanes_;
    const LocusMap* map_;
    ReadOptions options_;
    RecordTally tally_;
    std::vector<int> annotation_contig_;  // for each of the header's contigs, or -1
    HeaderFit contigs_;
    std::vector<bool> contig_read_;
    std::vector<bool> wanted_;
    std::vector<bool> due_;  // loci that are wanted and have not been closed

    int contig_ = -1;
    std::size_t current_ = 0;  // the first locus that the stream has not passed
    std::size_t contig_end_ = 0;
    std::map<std::size_t, OpenLocus> open_;
    std::deque<LocusReads> closed_;
    // Where the stream last paused, and the tally of the records before that.
    Position paused_at_ = 0;
    RecordTally tally_before_pause_;
    bool streaming_ = true;
    bool indexed_ = false;
    std::size_t next_due_ = 0;
};

}  // namespace mcsplicer
