#include "fuzz/memory_file.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/pipeline/selection.hpp"

// A region is refused, or is a stretch of one of the annotation's contigs.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace mcsplicer;
    const std::vector<std::string> contigs = {"chr1", "MT", "A:1"};
    try {
        const Region region = parse_region({reinterpret_cast<const char*>(data), size}, contigs);
        test::require(std::ranges::count(contigs, region.contig) == 1 &&
                      region.span.start < region.span.end);
    } catch (const DataError&) {
        return 0;
    } catch (const UsageError&) {
        return 0;
    }
    return 0;
}
