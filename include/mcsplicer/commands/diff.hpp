#pragma once

#include <string>
#include <vector>

#include "mcsplicer/tables/diff_rows.hpp"

namespace mcsplicer {

struct DiffOptions {
    std::vector<std::string> tables;  // and any run summaries
    std::string sheet;                // an outlier needs none
    std::string sample_column = "sample";
    Question question;
    TestOptions test;
    std::string output = "-";
    std::string changes;  // empty unless given
    int threads = 1;
};

struct DiffAnswer {
    Plan plan;
    std::vector<ComparedTables> compared;  // one for each kind, in the order of TableKind
    std::vector<Change> changes;           // if the first two kinds are usage and events
};

// All of `diff` but the writing: it does not look at the options' outputs.
DiffAnswer compare_tables(const DiffOptions& options, bool several_kinds, WorkerPool& pool);

void run_diff(const DiffOptions& options);

}  // namespace mcsplicer
