#include <map>

#include "fuzz/memory_file.hpp"
#include "mcsplicer/annotation/contig_names.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/io/alignment_file.hpp"

// Whatever other names a header gives, no annotated contig gets the reads of two contigs, and a
// name that both files have matches itself.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace mcsplicer;
    const std::vector<std::string> annotated = {"1", "chr2", "NC_3", "NC_4", "MT"};
    const test::MemoryFile file(data, size);
    try {
        const AlignmentFile reads{InputFile(file.path())};
        const std::vector<std::string>& names = reads.contigs();
        const ContigMatch match =
            match_contigs(names, annotated, reads.contig_aliases(), {"", "b", "3,c", "4,c"});
        std::map<int, std::string> owners;
        for (std::size_t i = 0; i < names.size(); ++i) {
            const int partner = match.annotation_contig[i];
            const auto same = std::ranges::find(annotated, names[i]);
            test::require(same == annotated.end() || same - annotated.begin() == partner);
            test::require(partner < 0 ||
                          owners.emplace(partner, names[i]).first->second == names[i]);
        }
    } catch (const DataError&) {
        return 0;
    }
    return 0;
}
