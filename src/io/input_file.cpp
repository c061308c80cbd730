#include "mcsplicer/io/input_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <htslib/hfile.h>
#include <htslib/hts.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <string_view>
#include <system_error>

#include "mcsplicer/core/error.hpp"

namespace mcsplicer {

void InputFile::Close::operator()(hFILE* handle) const {
    hclose_abruptly(handle);
}

InputFile::InputFile(const std::string& path) : path_(path == "-" ? "standard input" : path) {
    adopt(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC));
}

InputFile::InputFile(int descriptor, std::string label) : path_(std::move(label)) {
    lseek(descriptor, 0, SEEK_SET);
    adopt(dup(descriptor));
}

void InputFile::adopt(int descriptor) {
    hts_set_log_level(HTS_LOG_OFF);  // an error is one line, and ours
    struct stat status {};
    if (descriptor >= 0 && fstat(descriptor, &status) == 0) handle_.reset(hdopen(descriptor, "r"));
    if (!handle_ || S_ISDIR(status.st_mode)) {
        throw DataError(fmt::format("{}: cannot read it: {}; check the path", path_,
                                    std::generic_category().message(handle_ ? EISDIR : errno)));
    }
    if (S_ISREG(status.st_mode)) size_ = status.st_size;
}

bool InputFile::is_foreign_bgzf() const {
    htsFormat format{};
    return hts_detect_format(handle_.get(), &format) == 0 && format.compression == bgzf &&
           format.format == unknown_format;
}

bool InputFile::has_byte_order_mark() const {
    std::array<char, 3> start{};
    if (hpeek(handle_.get(), start.data(), start.size()) < 0) return false;
    const std::string_view text(start.data(), start.size());
    return text == "\xEF\xBB\xBF" || text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF");
}

}  // namespace mcsplicer
