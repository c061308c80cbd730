#pragma once

#include "mcsplicer/report/quality.hpp"
#include "mcsplicer/tables/diff_rows.hpp"

namespace mcsplicer {

// All that is known once a study's tables have been compared.
struct DiffAnswer {
    Plan plan;
    std::optional<SampleSheet> sheet;      // under the tables' names for the samples
    std::vector<SampleQuality> summaries;  // of the plan's samples, as far as there are any
    std::vector<ComparedTables> compared;  // one for each kind, in the order of TableKind
    std::vector<Change> changes;           // if the first two kinds are usage and events

    // Of one of the plan's samples; null without its summary.
    [[nodiscard]] const SampleQuality* quality_of(std::size_t sample) const;
    [[nodiscard]] std::size_t significant_changes() const;
};

// Each tested gene, by its q-value and then by its best row.
void write_top_genes(const TableSink& write, const ComparedTables& compared);

}  // namespace mcsplicer
