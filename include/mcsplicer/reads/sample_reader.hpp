#pragma once

#include "mcsplicer/reads/locus_reader.hpp"
#include "mcsplicer/reads/sample_facts.hpp"

namespace mcsplicer {

// A sample's loci, with its library known before the first is handed out. Whatever is learnt
// about a sample comes from its head, the first few hundred expressed genes of the file. The
// head is the same whichever loci are wanted, so a selection changes no result.
class SampleReader {
public:
    SampleReader(Lanes lanes, const LocusMap& map, const ReadOptions& options,
                 const std::vector<bool>& wanted);

    [[nodiscard]] const Library& library() const { return library_; }
    [[nodiscard]] const AlignmentFile& file() const { return source_.file(); }
    // Its tally is of the records read so far.
    [[nodiscard]] SampleFacts facts() const {
        return {library_,        options_,
                source_.tally(), source_.header_fit(),
                head_size_,      source_.lacks_bases()};
    }

    // The head's loci, wanted or not, and then the wanted ones.
    std::optional<LocusReads> next();

private:
    const LocusMap* map_;
    ReadOptions options_;
    LocusReader source_;
    std::deque<LocusReads> head_;
    std::size_t head_size_ = 0;
    Library library_;
};

}  // namespace mcsplicer
