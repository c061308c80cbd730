#include <filesystem>

#include "fuzz/memory_file.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/io/indexed_fasta.hpp"

// The bytes are the .fai of a sound FASTA file. Each record that is taken from it gives bases or
// an error.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace mcsplicer;
    namespace fs = std::filesystem;
    static const test::MemoryFile bases(">1\nACGTAC\nGTAC\n>2\nTTGGCC\nAA\n");
    const test::MemoryFile index(data, size);
    const std::string path = temporary_folder() + "/fuzz" + std::to_string(getpid()) + ".fa";
    fs::create_symlink(bases.path(), path);
    fs::create_symlink(index.path(), path + ".fai");
    IndexedFasta fasta(path);
    fs::remove(path);
    fs::remove(path + ".fai");
    try {
        for (const IndexedFasta::Record& record : fasta.records()) {
            const Interval end{std::max<Position>(0, record.length - 20), record.length};
            const std::string read = fasta.read(record, end);
            test::require(std::ssize(read) == end.length() &&
                          read.find_first_not_of("ACGTN") == std::string::npos);
        }
    } catch (const DataError&) {
        return 0;
    }
    return 0;
}
