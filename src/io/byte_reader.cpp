#include "mcsplicer/io/byte_reader.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <htslib/hfile.h>
#include <poll.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <new>
#include <optional>
#include <span>
#include <vector>

#include "mcsplicer/core/error.hpp"

namespace mcsplicer {

// zlib is called directly because a cut-off file must be told from a whole one, in a pipe too.
struct ByteReader::State {
    std::string name;
    int descriptor = -1;
    std::optional<InputFile> opened;  // in place of the descriptor
    std::vector<unsigned char> raw = std::vector<unsigned char>(std::size_t{128} << 10U);
    z_stream stream{};  // next_in and avail_in mark the unread part of `raw`, gzip or not
    gz_header header{};
    std::array<unsigned char, 6> extra_field{};
    bool gzip = false;
    bool inside_member = false;
    bool needs_end_block = false;
    bool exhausted = false;

    State() = default;
    State(const State&) = delete;
    State& operator=(const State&) = delete;
    ~State() {
        if (gzip) inflateEnd(&stream);
        if (descriptor >= 0) close(descriptor);
    }

    [[noreturn]] void fail(std::string_view problem) const {
        throw DataError(fmt::format("{}: {}", name, problem));
    }

    std::size_t read_raw(void* into, std::size_t size) {
        std::size_t done = 0;
        while (done < size && !exhausted) {
            char* const rest = static_cast<char*>(into) + done;
            const ssize_t got = opened ? hread(opened->handle(), rest, size - done)
                                       : ::read(descriptor, rest, size - done);
            if (got >= 0) {
                done += static_cast<std::size_t>(got);
                exhausted = got == 0;
            } else if (errno == EAGAIN && !opened) {
                pollfd ready{descriptor, POLLIN, 0};
                poll(&ready, 1, -1);
            } else if (errno == EISDIR) {
                fail("is a folder; give a file");
            } else if (errno != EINTR) {
                fail(fmt::format("cannot read: {}", std::strerror(errno)));
            }
        }
        return done;
    }

    bool refill() {
        stream.next_in = raw.data();
        stream.avail_in = static_cast<uInt>(read_raw(raw.data(), raw.size()));
        return stream.avail_in > 0;
    }

    void start() {
        refill();
        if (stream.avail_in < 2 || raw[0] != 0x1F || raw[1] != 0x8B) return;
        constexpr int gzip_wrapper = 16;
        if (inflateInit2(&stream, MAX_WBITS + gzip_wrapper) != Z_OK) throw std::bad_alloc();
        gzip = true;
    }

    void consume(std::size_t size) {
        stream.next_in += size;
        stream.avail_in -= static_cast<uInt>(size);
    }

    void start_member() {
        inflateReset(&stream);
        extra_field = {};
        header = {};
        header.extra = extra_field.data();
        header.extra_max = static_cast<uInt>(extra_field.size());
        inflateGetHeader(&stream, &header);
        inside_member = true;
    }

    void inflate_some() {
        const int status = inflate(&stream, Z_NO_FLUSH);
        if (status == Z_STREAM_END) {
            inside_member = false;
            // bgzip marks its blocks "BC", and ends a file with an empty one.
            needs_end_block =
                extra_field[0] == 'B' && extra_field[1] == 'C' && stream.total_out > 0;
        } else if (status != Z_OK) {
            fail("the gzip data are damaged; copy or download the file again");
        }
    }

    std::size_t read_gzip(std::span<char> into) {
        stream.next_out = reinterpret_cast<Bytef*>(into.data());
        stream.avail_out = static_cast<uInt>(into.size());
        while (stream.avail_out > 0) {
            if (stream.avail_in == 0 && !refill()) {
                if (!inside_member && !needs_end_block) break;
                fail("the compressed file is cut off; copy or download it again");
            }
            if (inside_member) {
                inflate_some();
            } else if (*stream.next_in == 0) {
                consume(1);  // padding, which gzip allows
            } else {
                start_member();
            }
        }
        return into.size() - stream.avail_out;
    }
};

ByteReader::ByteReader(const std::string& path) : state_(std::make_unique<State>()) {
    State& in = *state_;
    in.name = path == "-" ? "standard input" : path;
    in.descriptor = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (in.descriptor < 0) {
        const int error = errno;
        in.fail(fmt::format("cannot open: {}; check the {}", std::strerror(error),
                            error == EACCES ? "file's and folder's permissions" : "path"));
    }
    in.start();
}

ByteReader::ByteReader(InputFile input) : state_(std::make_unique<State>()) {
    state_->name = input.path();
    state_->opened = std::move(input);
    state_->start();
}

ByteReader::~ByteReader() = default;

std::size_t ByteReader::read(char* into, std::size_t size) {
    State& in = *state_;
    if (in.gzip) return in.read_gzip({into, size});
    const std::size_t held = std::min<std::size_t>(size, in.stream.avail_in);
    std::memcpy(into, in.stream.next_in, held);
    in.consume(held);
    return held + in.read_raw(into + held, size - held);
}

const std::string& ByteReader::name() const {
    return state_->name;
}

}  // namespace mcsplicer
