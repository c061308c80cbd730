#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "mcsplicer/io/input_file.hpp"

namespace mcsplicer {

inline constexpr std::size_t max_line_bytes = std::size_t{16} << 20U;

// Text from a file, a pipe or `-`: plain, gzip or bgzip; UTF-8 or UTF-16; any line ending.
// Throws DataError for a missing file, cut-off gzip, xz, binary content or an overlong line.
class LineReader {
public:
    explicit LineReader(const std::string& path);
    explicit LineReader(InputFile input);
    ~LineReader();
    LineReader(const LineReader&) = delete;
    LineReader& operator=(const LineReader&) = delete;

    // The next line as UTF-8, without its ending or a byte-order mark. It is valid until the next
    // call. False at the end.
    bool next(std::string_view& line);

    [[nodiscard]] const std::string& path() const;
    [[nodiscard]] std::int64_t line_number() const;
    // False once a last line without an ending has been read.
    [[nodiscard]] bool line_was_ended() const;

    // Warns, once for a file, if this text of the current line has lost its letters to an encoding.
    void warn_if_garbled(std::string_view text);

    // Throws DataError: "PATH, line N: PROBLEM".
    [[noreturn]] void fail(std::string_view problem) const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace mcsplicer
