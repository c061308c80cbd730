#pragma once

#include <string>
#include <vector>

#include "mcsplicer/sequence/annotator.hpp"
#include "mcsplicer/study/answer.hpp"

namespace mcsplicer {

struct DiffOptions {
    std::vector<std::string> tables;  // and any run summaries
    std::string sheet;                // an outlier needs none
    std::string sample_column = "sample";
    Question question;
    TestOptions test;
    std::string output = "-";
    std::string changes;  // each empty unless given
    std::string top_genes;
    std::string workbook;
    std::string methods;
    std::string annotation;  // these two are for annotating the changes
    std::string genome;
    int threads = 1;
};

// All of `diff` but the writing: it does not look at the options' outputs.
DiffAnswer compare_tables(const DiffOptions& options, bool several_kinds, WorkerPool& pool);

// The table of the answer's changes, with the notes of `annotator` if there is one.
std::string changes_table(const DiffAnswer& answer, Annotator* annotator, WorkerPool& pool);

void run_diff(const DiffOptions& options);

}  // namespace mcsplicer
