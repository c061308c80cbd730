#include "fuzz/memory_file.hpp"
#include "fuzz/small_locus.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/count/count_locus.hpp"
#include "mcsplicer/count/counts_codec.hpp"
#include "mcsplicer/reads/sample_reader.hpp"

// Whatever SAM is accepted can be searched for new sites and counted, and its counts are stored
// exactly.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace mcsplicer;
    const test::MemoryFile file("@SQ\tSN:1\tLN:9999\n" +
                                std::string(reinterpret_cast<const char*>(data), size));
    const LocusMap& map = test::small_map();
    const DiscoveryOptions eager{.min_fragments = 1, .min_overhang = 1, .min_share = 0};
    try {
        std::vector<InputFile> lanes;
        lanes.emplace_back(file.path());
        SampleReader reader(Lanes(std::move(lanes), {}), map, {.fractional_multimappers = true},
                            std::vector<bool>(map.loci.size(), true));
        const Library& library = reader.library();
        while (const std::optional<LocusReads> reads = reader.next()) {
            const Locus& locus = map.loci[reads->locus];
            LocusDiscovery discovery(locus, eager, 1);
            discovery.add(gather_evidence(*reads, locus, library.strandedness, library.long_reads));
            const std::string bytes =
                encode_locus(count_locus(*reads, locus, library, discovery.finish()));
            test::require(encode_locus(decode_locus(bytes, map)) == bytes);
        }
    } catch (const DataError&) {
        return 0;
    }
    return 0;
}
