#include <map>

#include "fuzz/memory_file.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/io/fasta_reader.hpp"
#include "mcsplicer/sequence/genome.hpp"

// A file that can be both streamed and indexed gives the same bases either way.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace mcsplicer;
    const test::MemoryFile file(data, size);
    try {
        const Genome genome(file.path(), {});
        std::map<std::string, std::string> streamed;
        for (FastaReader fasta(file.path()); fasta.next_record();) {
            std::string all;
            for (std::string bases; fasta.next_bases(bases);) all += bases;
            if (!streamed.emplace(fasta.name(), all).second) return 0;
        }
        for (const auto& [name, bases] : streamed) {
            const std::optional<Position> length = genome.length(name);
            test::require(!length || genome.fetch(name, {0, *length}) == bases);
        }
    } catch (const DataError&) {
        return 0;
    }
    return 0;
}
