#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "mcsplicer/design/linear_model.hpp"
#include "mcsplicer/design/sample_sheet.hpp"

namespace mcsplicer {

// A column of the sheet, for the samples that are compared.
struct Covariate {
    std::string name;
    std::size_t column = 0;
    // A factor has labels, numbered from 0; a number has values.
    std::size_t label_count = 0;
    std::vector<std::size_t> labels;
    std::vector<double> values;
};

// `request` is COLUMN, COLUMN:factor or COLUMN:number. Throws DataError for a missing value, and
// for a column that is partly numbers.
Covariate read_covariate(const SampleSheet& sheet, const std::string& request,
                         const std::vector<std::size_t>& samples);

// Each sample's place from the column's lowest number, 0, to its highest, 1. Throws DataError for
// a missing value, for one that is no number, and if all are the same.
std::vector<double> read_trend(const SampleSheet& sheet, std::size_t column,
                               const std::vector<std::size_t>& samples);

// Replaces the design's blocks and covariates.
void adjust_for(const std::vector<Covariate>& covariates, Design& design);

}  // namespace mcsplicer
