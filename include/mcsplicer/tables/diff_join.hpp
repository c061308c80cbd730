#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "mcsplicer/core/worker_pool.hpp"
#include "mcsplicer/stats/measurements.hpp"
#include "mcsplicer/tables/diff_samples.hpp"

namespace mcsplicer {

// Tables of one kind, read but not yet joined.
struct TablesRead {
    TableKind kind = TableKind::usage;
    SiteIndex index;
    std::vector<SampleRows> samples;  // in natural order, the unwanted ones too

    [[nodiscard]] std::vector<std::string> sample_names() const;
};

enum class RowsKept : std::uint8_t { shared_by_all, of_any_sample };

struct ReadRequest {
    SampleFilter is_wanted = [](const auto&, const auto&) { return true; };  // from any thread
    bool several_kinds = false;
    RowsKept rows = RowsKept::shared_by_all;
    std::string value;  // as for QuantColumns
};

// One for each kind among the tables, in the order of TableKind. Throws DataError for a sample in
// two tables of a kind, and for several kinds unless they were asked for.
std::vector<TablesRead> read_tables(std::vector<std::string> paths, const ReadRequest& request,
                                    WorkerPool& pool);

// Rows in the order of contig and position. Nothing here depends on the order in which the tables
// were named.
struct JoinedTables {
    TableKind kind = TableKind::usage;
    std::vector<std::string> samples;  // in natural order
    std::vector<SiteLabel> labels;
    std::vector<std::uint32_t> genes;
    // The carried_flags that at least half of a site's samples with reads have, and any_flag_bit
    // if at least half of all its samples have some flag.
    std::vector<std::uint8_t> flags;
    // For an isoform, `fragments` are its gene's.
    Measurements measurements;
};

// `samples` are wanted ones, in natural order. Warns if their sites or gene ids differ, or only
// some have standard errors. Throws DataError if they must share rows and share none.
JoinedTables join_tables(TablesRead read, const std::vector<std::string>& samples,
                         RowsKept rows = RowsKept::shared_by_all);

}  // namespace mcsplicer
