#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "mcsplicer/io/spool.hpp"
#include "mcsplicer/tables/table_output.hpp"

namespace mcsplicer {

// The table of `branchpoints` or `annotate`. It is held back until the input has all been read, so
// that not even standard output gets part of one.
class SequenceOutput {
public:
    // Throws UsageError if `path` would replace one of the inputs or a file of their kinds, or if
    // several of them are standard input. Empty names are passed over.
    SequenceOutput(const std::string& path, const std::vector<std::string>& inputs);

    void write(std::string_view rows) { pieces_.push_back(spool_.put(rows)); }
    void commit();

private:
    TableOutput file_;
    Spool spool_;
    std::vector<Spool::Piece> pieces_;
};

}  // namespace mcsplicer
