#include "mcsplicer/io/output_file.hpp"

#include <fmt/format.h>
#include <htslib/bgzf.h>
#include <sys/stat.h>
#include <unistd.h>

#include <optional>
#include <stdexcept>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/io/destination.hpp"

namespace mcsplicer {
namespace {

// The empty block that ends a bgzip file (SAM specification, section 4.1.2).
constexpr std::string_view bgzip_end_block{
    "\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0\x42\x43\x02\0\x1b\0\x03\0\0\0\0\0\0\0\0\0", 28};

std::optional<struct stat> file_status(const std::string& path, int standard_stream) {
    struct stat status {};
    const int result = path == "-" ? fstat(standard_stream, &status) : stat(path.c_str(), &status);
    return result == 0 ? std::optional(status) : std::nullopt;
}

bool same_inode(const struct stat& a, const struct stat& b) {
    return a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

bool outputs_clash(const std::string& a, const std::string& b) {
    const auto first = file_status(a, STDOUT_FILENO);
    const auto second = file_status(b, STDOUT_FILENO);
    if (!first || !second) return resolved_output_path(a) == resolved_output_path(b);
    // A terminal or /dev/null can take any number of outputs.
    return same_inode(*first, *second) && !S_ISCHR(first->st_mode);
}

}  // namespace

struct OutputFile::State {
    Destination destination;
    bool bgzip;
    std::string pending;  // at most one block, so that the bytes do not depend on how they came
    std::string packed;
    bool open = true;
    bool whole = false;

    State(const std::string& path, bool compress) : destination(path), bgzip(compress) {}

    void flush() {
        if (pending.empty()) return;
        std::string_view block = pending;
        if (bgzip) {
            packed.resize(BGZF_MAX_BLOCK_SIZE);
            std::size_t size = packed.size();
            // A third of the default's time, for a few percent more bytes.
            constexpr int fast_level = 2;
            if (bgzf_compress(packed.data(), &size, block.data(), block.size(), fast_level) < 0) {
                throw DataError("cannot compress the output");
            }
            block = {packed.data(), size};
        }
        destination.write(block);
        pending.clear();
    }
};

OutputFile::OutputFile(const std::string& path, Compression compression)
    : state_(std::make_unique<State>(path,
                                     compression == Compression::bgzip || path.ends_with(".gz"))) {}

OutputFile::~OutputFile() = default;

void OutputFile::write(std::string_view bytes) {
    State& out = *state_;
    if (!out.open) throw std::logic_error("write to an output that is finished or has failed");
    out.open = false;  // stays so if a write throws, and then the file can never be committed
    while (!bytes.empty()) {
        const std::string_view part = bytes.substr(0, BGZF_BLOCK_SIZE - out.pending.size());
        out.pending += part;
        bytes.remove_prefix(part.size());
        if (out.pending.size() == BGZF_BLOCK_SIZE) out.flush();
    }
    out.open = true;
}

void OutputFile::finish() {
    State& out = *state_;
    if (out.whole) return;
    if (!out.open) throw std::logic_error("finish of an output that has failed");
    out.open = false;
    out.flush();
    if (out.bgzip) out.destination.write(bgzip_end_block);
    out.destination.sync();
    out.whole = true;
}

void OutputFile::commit() {
    finish();
    state_->destination.publish();
}

void refuse_clashing_paths(const std::vector<std::string>& inputs,
                           const std::vector<std::string>& outputs) {
    const auto shown = [](const std::string& path) {
        return path == "-" ? "standard output" : path;
    };
    for (auto output = outputs.begin(); output != outputs.end(); ++output) {
        if (output->empty()) continue;
        for (auto earlier = outputs.begin(); earlier != output; ++earlier) {
            if (earlier->empty() || !outputs_clash(*earlier, *output)) continue;
            throw UsageError(
                fmt::format("two outputs go to one file ({} and {}); name each its own",
                            shown(*earlier), shown(*output)));
        }
        const auto written = file_status(*output, STDOUT_FILENO);
        if (!written || S_ISCHR(written->st_mode) || S_ISSOCK(written->st_mode)) continue;
        for (const std::string& input : inputs) {
            const auto source = file_status(input, STDIN_FILENO);
            if (!source || !same_inode(*source, *written)) continue;
            throw UsageError(fmt::format("the output ({}) would overwrite the input {}; rename it",
                                         shown(*output), input));
        }
    }
}

}  // namespace mcsplicer
