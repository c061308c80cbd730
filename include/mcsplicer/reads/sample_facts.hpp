#pragma once

#include "mcsplicer/reads/library.hpp"
#include "mcsplicer/reads/record_filter.hpp"

namespace mcsplicer {

// How the contigs of the alignments' header meet the annotation's.
struct HeaderFit {
    std::string contigs;  // the first few, for messages
    int renamed = 0;
    std::size_t loci_off_header = 0;                  // on contigs that the header lacks
    std::vector<std::string> unannotated_with_reads;  // not kept in a counts file
};

// What is known of a sample beside its genes' counts.
struct SampleFacts {
    Library library;
    ReadOptions options;
    RecordTally records;
    HeaderFit header;
    std::size_t head_size = 0;  // the first so many loci are the head; see SampleReader
    bool lacks_bases = false;   // as CRAM does without its reference
    bool exons_only = false;    // as a counts file of version 1 has
};

}  // namespace mcsplicer
