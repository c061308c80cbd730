#include "fuzz/memory_file.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/io/encoding.hpp"
#include "mcsplicer/io/line_reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace mcsplicer;
    const test::MemoryFile file(data, size);
    try {
        LineReader reader(file.path());
        for (std::string_view line; reader.next(line);) {
            test::require(line.find_first_of(std::string_view("\r\n\0", 3)) == line.npos);
            const std::string text = as_utf8(line);
            test::require(as_utf8(text) == text);
            test::require(garbling_in(line).empty() || !is_ascii(line));
        }
    } catch (const DataError&) {
        return 0;
    }
    return 0;
}
