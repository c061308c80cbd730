#include "mcsplicer/io/bgzf_reader.hpp"

#include <fmt/format.h>
#include <htslib/bgzf.h>

#include "mcsplicer/core/error.hpp"

namespace mcsplicer {

void BgzfReader::Close::operator()(BGZF* file) const {
    bgzf_close(file);
}

BgzfReader::BgzfReader(InputFile input)
    : path_(input.path()), file_(bgzf_hopen(input.handle(), "r")) {
    if (!file_) throw DataError(fmt::format("{}: cannot read it; make the file again", path_));
    input.release();
}

std::string BgzfReader::read(std::size_t size) {
    // In steps, so that a corrupt size cannot claim more memory than the file holds.
    constexpr std::size_t step = std::size_t{1} << 20U;
    std::string bytes;
    while (bytes.size() < size) {
        const std::size_t have = bytes.size();
        bytes.resize(have + std::min(step, size - have));
        const ssize_t got = bgzf_read(file_.get(), bytes.data() + have, bytes.size() - have);
        if (got < 0 || (got == 0 && file_->no_eof_block != 0)) {
            throw DataError(
                fmt::format("{}: the file is cut off or corrupt; make it again", path_));
        }
        bytes.resize(have + static_cast<std::size_t>(got));
        if (got == 0) break;
    }
    return bytes;
}

}  // namespace mcsplicer
