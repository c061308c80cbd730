#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "mcsplicer/sequence/annotator.hpp"

namespace mcsplicer {

struct AnnotateOptions {
    std::string table;
    std::string annotation;
    std::string genome;  // may be empty
    std::string output = "-";
    int threads = 1;
};

struct AnnotatedRows {
    std::int64_t rows = 0;
    std::int64_t without_gene = 0;
    std::int64_t sites = 0;
    std::int64_t sites_with_motif = 0;  // GT or AG

    void add(const SubjectNotes& notes);
};

// Gives `write` the table with note_columns after its own, in pieces of whole lines. Throws
// DataError for a bad table, perhaps after some pieces.
AnnotatedRows annotate_table(const std::string& path, Annotator& annotator, WorkerPool& pool,
                             const std::function<void(std::string_view)>& write);

void run_annotate(const AnnotateOptions& options);

}  // namespace mcsplicer
