#include "fuzz/memory_file.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/design/plan.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace mcsplicer;
    const test::MemoryFile file(data, size);
    try {
        const SampleSheet sheet(file.path());
        for (const std::string& name : sheet.samples())
            test::require(!name.empty() && name.find_first_of("\t\n\"") == std::string::npos);
        const std::vector<std::string>& columns = sheet.columns();
        if (columns.size() < 2) return 0;
        const Plan plan = plan_from_sheet(
            sheet, {.contrast = {columns[1]}, .covariates = {columns.begin() + 2, columns.end()}});
        test::require(plan.samples.size() == sheet.samples().size());
    } catch (const DataError&) {
        return 0;
    }
    return 0;
}
