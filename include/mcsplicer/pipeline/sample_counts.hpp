#pragma once

#include "mcsplicer/count/gene_counts.hpp"
#include "mcsplicer/pipeline/cohort.hpp"

namespace mcsplicer {

struct CountsVisitor {
    // Once and first, with the sample's head. May use the pool.
    std::function<void(const std::vector<LocusCounts>& head, const Library& library, WorkerPool&)>
        head;
    // For each of the head's loci and each selected one, on any thread.
    std::function<void(const LocusCounts&)> locus;
    ReadsWatcher reads;  // optional
};

struct CountedSample {
    SampleFacts facts;
    DiscoveryOptions discovery;
    FragmentTally fragments;
    std::uint64_t sites = 0;       // a fingerprint of the selected genes and their extensions
    bool whole = true;             // whether every gene was counted
    FragmentTally near_annotated;  // without the loci that have only new genes
};

// Counts a sample's alignments, or reads its counts files.
CountedSample count_sample(const Cohort& cohort, Sample& sample, const CountsVisitor& visitor);

// The same into `cohort.stored`, from which `count_sample` then takes them.
CountedSample store_counts(Cohort& cohort, Sample& sample);

}  // namespace mcsplicer
