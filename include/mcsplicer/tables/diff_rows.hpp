#pragma once

#include <span>

#include "mcsplicer/design/plan.hpp"
#include "mcsplicer/stats/changes.hpp"
#include "mcsplicer/tables/diff_join.hpp"
#include "mcsplicer/tables/table_output.hpp"

namespace mcsplicer {

// Joined tables of one kind, and the test of each row.
struct ComparedTables {
    JoinedTables tables;
    Differences found;

    [[nodiscard]] TestedRows rows() const {
        return {tables.labels, tables.measurements, found.sites};
    }
};

// The diff table.
void write_differences(const TableSink& write, const ComparedTables& compared, const Plan& plan);

// The changes table, from what `find_changes` made of these two.
void write_changes(const TableSink& write, std::span<const Change> changes,
                   const ComparedTables& sites, const ComparedTables& events, const Plan& plan);

}  // namespace mcsplicer
