#pragma once

#include <string>
#include <vector>

namespace mcsplicer {

struct SampleGroup {
    std::string name;
    std::vector<std::size_t> samples;  // places among the names that were asked about
};

struct Grouping {
    std::string column;
    std::vector<SampleGroup> groups;  // in the sheet's order
};

// Groups samples by a column of a sample sheet. With no `column`, takes the only one that groups
// them. Throws DataError for a sample that the sheet lacks or gives no value.
Grouping read_grouping(const std::string& sheet, const std::string& sample_column,
                       const std::string& column, const std::vector<std::string>& samples);

}  // namespace mcsplicer
