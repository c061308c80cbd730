#include "mcsplicer/io/line_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <optional>
#include <utility>
#include <vector>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/io/byte_reader.hpp"
#include "mcsplicer/io/encoding.hpp"

namespace mcsplicer {
namespace {

using namespace std::string_view_literals;

// Large enough to make system calls rare, small enough to stay in the processor's cache.
constexpr std::size_t text_chunk_bytes = std::size_t{256} << 10U;
constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

// What the first bytes show a file to be, if that is not text.
std::string_view foreign_content(std::string_view start) {
    constexpr auto utf32 = "is UTF-32 text; save it as UTF-8"sv;
    constexpr std::array<std::pair<std::string_view, std::string_view>, 12> signatures = {{
        {"\xFD\x37zXZ\0"sv, "is compressed with xz; unpack it with `xz -d`, or use gzip"},
        {"\x28\xB5\x2F\xFD", "is compressed with zstd; unpack it with `zstd -d`, or use gzip"},
        {"\x1F\x8B", "is compressed with gzip twice; unpack it once with `gunzip`"},
        {"PK\x03\x04", "is a zip archive or an Excel workbook; unpack it, or save it as text"},
        {"\xD0\xCF\x11\xE0", "is an Excel or other Office file; save it as text"},
        {"BAM\x01", "is a BAM file, where text is expected; check the order of the arguments"},
        {"CRAM\x02", "is a CRAM file, where text is expected; check the order of the arguments"},
        {"CRAM\x03", "is a CRAM file, where text is expected; check the order of the arguments"},
        {"\x01mcsplicer counts",
         "is a counts file, where text is expected; for a table, run `mcsplicer quant` on it "
         "first"},
        {"%PDF-", "is a PDF file, where text is expected"},
        {"\xFF\xFE\0\0"sv, utf32},
        {"\0\0\xFE\xFF"sv, utf32},
    }};
    for (const auto& [signature, problem] : signatures) {
        if (start.starts_with(signature)) return problem;
    }
    if (start.starts_with("BZh") && start.size() >= 10 && start.substr(4, 6) == "1AY&SY") {
        return "is compressed with bzip2; unpack it with `bzip2 -d`, or use gzip";
    }
    return {};
}

// Without a byte-order mark, UTF-16 shows by the zero in every other byte of its ASCII.
std::optional<Utf16Decoder> detect_utf16(std::string_view start) {
    if (start.starts_with("\xFF\xFE")) return Utf16Decoder(false);
    if (start.starts_with("\xFE\xFF")) return Utf16Decoder(true);
    start = start.substr(0, 4096);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < start.size(); ++i) zeros[i % 2] += start[i] == 0 ? 1 : 0;
    const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
    if (more <= start.size() / 8 || fewer > more / 8) return std::nullopt;
    return Utf16Decoder(zeros[0] > zeros[1]);
}

}  // namespace

struct LineReader::State {
    std::string path;
    ByteReader bytes;
    std::optional<Utf16Decoder> utf16;
    std::string decoded;
    std::vector<char> buffer;
    // Offsets in `buffer`. The next CR and NUL are looked for once per chunk and not once per
    // line, since most files have neither; the LF is kept for files that have only CR.
    std::size_t start = 0;
    std::size_t end = 0;
    std::size_t next_lf = 0;
    std::size_t next_cr = 0;
    std::size_t next_nul = 0;
    bool exhausted = false;
    bool line_was_ended = true;
    bool garbled = false;
    std::int64_t line_number = 0;

    explicit State(const std::string& file) : path(file), bytes(file) { refill(); }
    explicit State(InputFile input) : path(input.path()), bytes(std::move(input)) { refill(); }

    [[noreturn]] void refuse(std::string_view problem) const {
        throw DataError(fmt::format("{}: {}", bytes.name(), problem));
    }

    [[nodiscard]] std::size_t find(char wanted, std::size_t from) const {
        const void* found = std::memchr(buffer.data() + from, wanted, end - from);
        return found == nullptr
                   ? end
                   : static_cast<std::size_t>(static_cast<const char*>(found) - buffer.data());
    }

    void refill() {
        const bool first = buffer.empty();
        if (start > 0) std::memmove(buffer.data(), buffer.data() + start, end - start);
        end -= std::exchange(start, 0);
        // The second half is room for UTF-16, which can grow by half when decoded.
        buffer.resize(std::max(buffer.size(), end + 2 * text_chunk_bytes));
        std::string_view chunk(buffer.data() + end, bytes.read(&buffer[end], text_chunk_bytes));
        exhausted = chunk.size() < text_chunk_bytes;
        if (first) {
            if (const auto problem = foreign_content(chunk); !problem.empty()) refuse(problem);
            utf16 = detect_utf16(chunk);
        }
        if (utf16) {
            decoded.clear();
            utf16->append(decoded, chunk);
            if (exhausted && utf16->inside_character()) refuse("the UTF-16 text is cut off");
            chunk = decoded;
            chunk.copy(&buffer[end], chunk.size());
        }
        end += chunk.size();
        next_lf = find('\n', 0);
        next_cr = find('\r', 0);
        next_nul = find('\0', 0);
    }

    // Where the line at `start` ends. Two bytes of its ending are in the buffer, if the file has
    // them.
    std::size_t find_line_end() {
        for (;; refill()) {
            if (next_lf < start) next_lf = find('\n', start);
            if (next_cr < start) next_cr = find('\r', start);
            const std::size_t stop = std::min(next_lf, next_cr);
            if (stop + 1 < end || exhausted || next_nul < stop || stop - start > max_line_bytes) {
                return stop;
            }
        }
    }
};

LineReader::LineReader(const std::string& path) : state_(std::make_unique<State>(path)) {}

LineReader::LineReader(InputFile input) : state_(std::make_unique<State>(std::move(input))) {}

LineReader::~LineReader() = default;

bool LineReader::next(std::string_view& line) {
    State& in = *state_;
    const std::size_t stop = in.find_line_end();
    if (in.start == in.end) return false;
    ++in.line_number;
    in.line_was_ended = stop < in.end;
    if (in.next_nul < stop) fail("has binary data (a zero byte), where text is expected");
    if (stop - in.start > max_line_bytes) {
        fail(fmt::format("is longer than the limit of {} MiB", max_line_bytes >> 20U));
    }
    line = {in.buffer.data() + in.start, stop - in.start};
    // Files joined with `cat` have a mark at the start of each part.
    if (line.starts_with(utf8_mark)) line.remove_prefix(utf8_mark.size());
    const bool crlf = stop == in.next_cr && stop + 1 == in.next_lf;
    in.start = std::min(stop + (crlf ? 2 : 1), in.end);
    return true;
}

const std::string& LineReader::path() const {
    return state_->path;
}

std::int64_t LineReader::line_number() const {
    return state_->line_number;
}

bool LineReader::line_was_ended() const {
    return state_->line_was_ended;
}

void LineReader::warn_if_garbled(std::string_view text) {
    if (state_->garbled) return;
    const std::string_view problem = garbling_in(text);
    state_->garbled = !problem.empty();
    if (state_->garbled)
        log::warn(fmt::format("{}, line {}: {}", state_->bytes.name(), line_number(), problem));
}

void LineReader::fail(std::string_view problem) const {
    throw DataError(fmt::format("{}, line {}: {}", state_->bytes.name(), line_number(), problem));
}

}  // namespace mcsplicer
