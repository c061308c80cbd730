#pragma once

#include <cstdint>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "mcsplicer/io/line_reader.hpp"

namespace mcsplicer {

// Whether a cell is a number in a spreadsheet's dress, such as 1,006 or 0,25.
bool is_local_number(std::string_view cell);

// A spreadsheet may save 1,006 fragments as 1.006, which is also a count that quant can write. This
// tells the two apart by the rest of the table.
class DigitGrouping {
public:
    DigitGrouping() = default;
    explicit DigitGrouping(const std::vector<std::string>& columns);

    // Throws DataError if this row proves the grouping.
    void see(std::span<const std::string_view> cells, const LineReader& lines);
    // After the last row. Throws DataError if the grouping is evident, and warns if it is possible.
    void conclude(const std::string& path);

private:
    void see_count(std::size_t column, std::string_view cell, std::int64_t line);

    std::vector<std::string> columns_;
    std::vector<std::size_t> counts_;
    std::vector<std::size_t> positions_;
    std::size_t using_ = 0;  // the same as `considered_` unless the table has both
    std::size_t considered_ = 0;
    bool settled_ = false;
    std::set<std::string> suspects_;
    std::string first_suspect_;
};

}  // namespace mcsplicer
