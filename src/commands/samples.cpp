#include "mcsplicer/commands/samples.hpp"

#include <numeric>

#include "mcsplicer/io/output_file.hpp"
#include "mcsplicer/study/study_samples.hpp"

namespace mcsplicer {

void run_samples(const SamplesOptions& options) {
    const SampleSheet sheet(options.sheet, options.sample_column);
    std::vector<std::size_t> rows(sheet.samples().size());
    std::iota(rows.begin(), rows.end(), 0);
    std::string table = "sample\talignments\n";
    const SheetPaths paths = options.as_typed ? SheetPaths::as_typed : SheetPaths::found;
    for (const StudySample& sample : samples_in_sheet(sheet, rows, paths)) {
        for (const std::string& lane : sample.lanes) table += sample.name + '\t' + lane + '\n';
    }
    OutputFile output("-");
    output.write(table);
    output.commit();
}

}  // namespace mcsplicer
