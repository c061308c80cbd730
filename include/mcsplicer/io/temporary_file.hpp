#pragma once

#include <string>
#include <string_view>

namespace mcsplicer {

// $TMPDIR, or /tmp.
std::string temporary_folder();

// A nameless file under $TMPDIR, for readers that want a path. Nothing is left of it however the
// run ends. Throws DataError when the disk is full.
class TemporaryFile {
public:
    TemporaryFile();
    ~TemporaryFile();
    TemporaryFile(const TemporaryFile&) = delete;
    TemporaryFile& operator=(const TemporaryFile&) = delete;

    void append(std::string_view bytes);

    // It opens the file at its start, in this process only.
    [[nodiscard]] std::string path() const { return "/dev/fd/" + std::to_string(descriptor_); }

private:
    [[noreturn]] void fail() const;

    std::string folder_;
    int descriptor_ = -1;
};

}  // namespace mcsplicer
