#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mcsplicer/design/comparison.hpp"
#include "mcsplicer/design/sample_sheet.hpp"

namespace mcsplicer {

// The samples whose cell in a column is one of these levels.
struct RowFilter {
    std::string column;
    std::vector<std::string> levels;
};

// What the user asks: a contrast, a trend or an outlier; of which samples; and what to adjust for.
struct Question {
    std::vector<std::string> contrast;     // COLUMN, or COLUMN, TEST and REFERENCE
    std::vector<std::string> interaction;  // COLUMN, TEST and REFERENCE, with a contrast of two
    std::string trend;
    std::string outlier;
    std::vector<RowFilter> select;
    std::vector<std::string> covariates;
};

// A question put to particular samples.
struct Plan {
    std::vector<std::string> samples;  // in natural order
    // The groups whose means are given; for two, the reference and then the test.
    std::vector<std::string> levels;
    std::string effect;  // what an interaction compares, as "treated against control"
    Comparison comparison;
    bool has_replicates = false;
    std::vector<std::string> left_out;  // samples of other levels, as "name (level)"
    std::vector<std::string> covariates;

    // The samples as pictures show them: a level, a pairing of two, or a stretch of a trend.
    std::vector<std::string> groups;
    std::vector<std::size_t> group_of;  // each sample
};

// "treated against control"
std::string question_in_words(const Plan& plan);

// The rows of the sheet whose samples may be needed. Throws DataError for an unknown column or
// level, and logs nothing.
std::vector<std::size_t> rows_asked_about(const SampleSheet& sheet, const Question& question);

// Throws DataError for an unknown column, level or sample, a missing value, and covariates that
// are confounded with the question. Warns of levels that look mistyped.
Plan plan_from_sheet(const SampleSheet& whole_sheet, const Question& question);

// One of `samples`, which are in natural order, against the others.
Plan plan_for_outlier(const std::vector<std::string>& samples, const std::string& outlier);

}  // namespace mcsplicer
