#pragma once

#include "mcsplicer/model/chain/observations.hpp"
#include "mcsplicer/model/quantities.hpp"
#include "mcsplicer/model/resample.hpp"

namespace mcsplicer {

// The chain whose nodes are a gene's segments and whose links are its junctions, steps, starts and
// ends. It needs no whole transcripts. A pair is one observation, summed over the routes between
// its mates.
ModelFit fit_junction_chain(const Observations& data, const std::vector<Event>& events,
                            Resampling resampling);

}  // namespace mcsplicer
