#include "mcsplicer/io/temporary_file.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "mcsplicer/core/error.hpp"

namespace mcsplicer {

std::string temporary_folder() {
    const char* chosen = std::getenv("TMPDIR");
    return chosen == nullptr || *chosen == '\0' ? "/tmp" : chosen;
}

TemporaryFile::TemporaryFile() : folder_(temporary_folder()) {
    std::string name = folder_ + "/mcsplicer.XXXXXX";
    descriptor_ = mkstemp(name.data());
    if (descriptor_ < 0) fail();
    unlink(name.c_str());
}

TemporaryFile::~TemporaryFile() {
    close(descriptor_);
}

void TemporaryFile::append(std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) fail();
        if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
    }
}

void TemporaryFile::fail() const {
    throw DataError(fmt::format("{}: cannot write a temporary file: {}; point TMPDIR elsewhere",
                                folder_, std::generic_category().message(errno)));
}

}  // namespace mcsplicer
