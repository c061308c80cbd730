#include "mcsplicer/commands/matrix.hpp"

#include <fmt/format.h>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/pipeline/output_guard.hpp"

namespace mcsplicer {

void run_matrix(const MatrixOptions& options) {
    if (options.layout.format != MatrixFormat::tsv && names_workbook(options.output))
        throw UsageError("a BED file cannot be a workbook; name it .bed or .bed.gz");
    refuse_clashing_paths(options.tables, {options.output});
    refuse_replacing("-o", options.output,
                     {Content::quant_table, Content::diff_table, Content::summary, Content::sheet});
    TableOutput output(options.output, "matrix", matrix_label_columns);

    WorkerPool pool(1);
    const ReadRequest request{.rows = RowsKept::of_any_sample, .value = options.value};
    TablesRead read = std::move(read_tables(options.tables, request, pool).front());
    const std::vector<std::string> samples = read.sample_names();
    const JoinedTables tables = join_tables(std::move(read), samples, request.rows);
    const std::size_t written = write_matrix(output.sink(), tables, options.layout);
    output.commit();
    const std::string tally = fmt::format("wrote {} of {} rows, for {} sample(s)", written,
                                          tables.labels.size(), samples.size());
    written > 0 ? log::info(tally) : log::warn(tally);
}

}  // namespace mcsplicer
