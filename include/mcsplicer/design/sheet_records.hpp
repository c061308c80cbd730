#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace mcsplicer {

struct SheetRecord {
    std::int64_t line = 0;
    std::vector<std::string> cells;  // unquoted and trimmed
    bool quote_left_open = false;
};

// The rows of delimited text (RFC 4180) whose lines end in LF, without those that are blank.
// With a space as the separator, a run of blanks is one.
std::vector<SheetRecord> split_records(std::string_view text, char separator);

}  // namespace mcsplicer
