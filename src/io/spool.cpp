#include "mcsplicer/io/spool.hpp"

#include <fmt/format.h>
#include <htslib/hfile.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "mcsplicer/core/error.hpp"

namespace mcsplicer {
namespace {

constexpr std::size_t spool_bytes_in_memory = std::size_t{1} << 20U;

std::string spool_folder() {
    const char* folder = std::getenv("TMPDIR");
    return folder != nullptr && *folder != '\0' ? folder : "/tmp";
}

}  // namespace

Spool::Spool() : folder_(spool_folder()) {}

void Spool::fail() const {
    throw DataError(
        fmt::format("{}: cannot use a temporary file there: {}; set TMPDIR to a folder with room",
                    folder_, std::generic_category().message(errno)));
}

Spool::~Spool() {
    if (descriptor_ >= 0) close(descriptor_);
}

void Spool::spill() {
    if (descriptor_ < 0) {
        std::string name = folder_ + "/mcsplicer-XXXXXX";
        descriptor_ = mkstemp(name.data());
        if (descriptor_ < 0) fail();
        unlink(name.c_str());
    }
    for (std::size_t done = 0; done < recent_.size();) {
        const ssize_t written = pwrite(descriptor_, recent_.data() + done, recent_.size() - done,
                                       static_cast<off_t>(spilled_ + done));
        if (written < 0) fail();
        done += static_cast<std::size_t>(written);
    }
    spilled_ += recent_.size();
    recent_.clear();
}

Spool::Piece Spool::put(std::string_view bytes) {
    const std::scoped_lock lock(mutex_);
    const Piece piece{spilled_ + recent_.size(), bytes.size()};
    recent_ += bytes;
    if (recent_.size() > spool_bytes_in_memory) spill();
    return piece;
}

std::string Spool::get(Piece piece) {
    const std::scoped_lock lock(mutex_);
    if (piece.size == 0) return {};
    if (piece.offset >= spilled_) return recent_.substr(piece.offset - spilled_, piece.size);
    std::string bytes(piece.size, '\0');
    for (std::size_t done = 0; done < bytes.size();) {
        const ssize_t got = pread(descriptor_, bytes.data() + done, bytes.size() - done,
                                  static_cast<off_t>(piece.offset + done));
        if (got <= 0) fail();
        done += static_cast<std::size_t>(got);
    }
    return bytes;
}

void Spool::absorb(InputFile pipe) {
    std::string buffer(spool_bytes_in_memory, '\0');
    while (const ssize_t got = hread(pipe.handle(), buffer.data(), buffer.size())) {
        if (got < 0) {
            throw DataError(fmt::format("{}: cannot read it: {}", pipe.path(),
                                        std::generic_category().message(errno)));
        }
        put({buffer.data(), static_cast<std::size_t>(got)});
    }
}

InputFile Spool::reopen(const std::string& label) {
    const std::scoped_lock lock(mutex_);
    spill();
    return {descriptor_, label};
}

}  // namespace mcsplicer
