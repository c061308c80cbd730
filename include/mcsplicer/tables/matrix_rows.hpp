#pragma once

#include "mcsplicer/tables/diff_join.hpp"
#include "mcsplicer/tables/table_output.hpp"

namespace mcsplicer {

// QTLtools reads six columns before the samples', and tensorQTL four.
enum class MatrixFormat : std::uint8_t { tsv, bed, bed4 };

// id and gene_name
inline constexpr std::size_t matrix_label_columns = 2;

struct MatrixLayout {
    MatrixFormat format = MatrixFormat::tsv;
    double min_fragments = 0;
    bool variable_only = false;
};

// A row for each feature and a column for each sample. Returns the number of rows. Throws DataError
// for a BED file of rows that have no place.
std::size_t write_matrix(const TableSink& write, const JoinedTables& tables,
                         const MatrixLayout& layout);

}  // namespace mcsplicer
