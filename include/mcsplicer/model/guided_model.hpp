#pragma once

#include "mcsplicer/model/chain/observations.hpp"
#include "mcsplicer/model/quantities.hpp"
#include "mcsplicer/model/resample.hpp"

namespace mcsplicer {

struct GuidedFit {
    ModelFit model;
    bool overflowed = false;       // see SearchOutcome
    bool chain_is_better = false;  // the junction chain should answer for the sites alone
    // With transcripts, for each: its fragments, and its abundance.
    std::vector<double> transcript_fragments;
    std::vector<double> transcript_abundance;
    double unexplained = 0;  // the share of the fragments that no transcript accounts for
};

// The mixture of a gene's transcripts and of the other paths that its reads need, blended
// with the junction chain.
GuidedFit fit_guided(const Observations& data, const std::vector<Event>& events, bool transcripts,
                     Resampling resampling);

}  // namespace mcsplicer
