#pragma once

#include "mcsplicer/design/linear_model.hpp"

namespace mcsplicer {

struct Comparison {
    Design design;
    // Whether any level differs: reference and test are then each site's lowest and highest level.
    // Otherwise they are levels 0 and 1.
    bool any_level = false;
    // False if counts overstate what the reads say, as for isoforms. Without replicates or
    // standard errors there is then no interval.
    bool counts_give_noise = true;
};

}  // namespace mcsplicer
