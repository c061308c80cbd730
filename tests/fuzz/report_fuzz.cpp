#include "fuzz/memory_file.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/report/report_page.hpp"
#include "mcsplicer/report/results_builder.hpp"

// A summary or table is either refused or makes a page.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace mcsplicer;
    const test::MemoryFile file(data, size);
    try {
        Report report;
        std::optional<ResultsBuilder> builder;
        if (holds_json(file.path())) {
            for (const SampleQuality& quality : read_summary(file.path()))
                report.samples.push_back({quality.name, "", quality});
        } else {
            TableReader table(file.path());
            builder.emplace(table.subject()).add(table);
            report.tables.push_back({&builder->results(), choose_rows(builder->results(), 5)});
        }
        test::require(report_html(report).ends_with("</html>\n"));
    } catch (const DataError&) {
        return 0;
    }
    return 0;
}
