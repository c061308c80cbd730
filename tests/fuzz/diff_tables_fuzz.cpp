#include <cmath>

#include "fuzz/memory_file.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/design/plan.hpp"
#include "mcsplicer/stats/differences.hpp"
#include "mcsplicer/tables/diff_join.hpp"

// Any table that is accepted must also give numbers that can be.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace mcsplicer;
    const test::MemoryFile file(data, size);
    try {
        WorkerPool pool(1);
        TablesRead read = std::move(read_tables({file.path()}, {}, pool).front());
        const std::vector<std::string> samples = read.sample_names();
        const JoinedTables tables = join_tables(std::move(read), samples);
        const Plan plan = plan_for_outlier(tables.samples, tables.samples.front());
        const Differences found =
            find_differences(tables.measurements, tables.genes, plan.comparison, {}, pool);
        for (const Difference& site : found.sites) {
            test::require((site.p_value > 0 && site.p_value <= 1) ==
                          (site.verdict == Verdict::tested));
            test::require(std::isnan(site.delta) || std::abs(site.delta) <= 1);
        }
    } catch (const DataError&) {
        return 0;
    }
    return 0;
}
