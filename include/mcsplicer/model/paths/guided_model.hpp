#pragma once

#include "mcsplicer/model/paths/unspliced.hpp"
#include "mcsplicer/model/quantities.hpp"
#include "mcsplicer/model/resample.hpp"

namespace mcsplicer {

struct GuidedRequest {
    bool transcripts = false;
    bool variances = false;
    Resampling resampling;  // of no replicates unless they are to be shown
};

// Empty where no path explains any fragment.
struct GuidedFit {
    ModelFit splicing;
    std::vector<UnsplicedDensity> unspliced;  // for each segment

    ModelFit transcripts;
    std::vector<double> transcript_abundance;
    std::vector<double> transcript_fragments;
    double unexplained = 1;  // the share of the gene's fragments that are no transcript's
};

// The default model: a posterior over which paths the gene expresses, and how much of each.
GuidedFit fit_guided(const CountedGene& gene, const LibraryBias& bias,
                     const std::vector<Event>& events, const GuidedRequest& request);

}  // namespace mcsplicer
