#include "mcsplicer/io/destination.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <tuple>
#include <utility>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/io/signal_cleanup.hpp"

namespace mcsplicer {
namespace {

constexpr mode_t ordinary_permissions = 0666;  // less the umask
constexpr std::string_view descriptor_folder = "/dev/fd/";

std::string folder_holding(const std::string& path) {
    return std::filesystem::path(path).parent_path();
}

std::string descriptor_link(int descriptor) {
    return fmt::format("/proc/self/fd/{}", descriptor);
}

// -1 where the system cannot make such a file, or could not name it later.
int open_nameless([[maybe_unused]] const std::string& folder) {
#ifdef O_TMPFILE
    const int descriptor =
        open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, ordinary_permissions);
    if (descriptor < 0 || access(descriptor_link(descriptor).c_str(), F_OK) == 0) return descriptor;
    close(descriptor);
#endif
    return -1;
}

}  // namespace

std::string resolved_output_path(const std::string& path) {
    namespace fs = std::filesystem;
    if (path == "-") return fmt::format("{}{}", descriptor_folder, STDOUT_FILENO);
    std::error_code error;
    const fs::path own_descriptors = fs::canonical("/dev/fd", error);
    fs::path at = fs::absolute(path, error);
    constexpr int most_links = 40;
    for (int links = 0; links < most_links; ++links) {
        const fs::path folder = fs::canonical(at.parent_path(), error);
        if (error) break;
        if (folder == own_descriptors) return descriptor_folder / at.filename();
        at = folder / at.filename();
        const fs::path next = fs::read_symlink(at, error);
        if (error) break;
        at = folder / next;
    }
    return at;
}

Destination::Destination(std::string path, Draft draft) : path_(std::move(path)) {
    if (path_.empty()) throw UsageError("an output's name is empty");
    const std::string resolved = resolved_output_path(path_);
    struct stat existing {};
    const bool exists = stat(resolved.c_str(), &existing) == 0;
    if (resolved.starts_with(descriptor_folder)) {
        // Opening it anew would lose the position and the append mode that the shell set up.
        const auto number = parse_integer(resolved.substr(descriptor_folder.size()));
        descriptor_ = dup(static_cast<int>(number.value_or(-1)));
    } else if (exists && !S_ISREG(existing.st_mode)) {
        descriptor_ = open(resolved.c_str(), O_WRONLY | O_CLOEXEC);
    } else {
        if (exists ? access(resolved.c_str(), W_OK) != 0 : errno != ENOENT) fail(errno);
        target_ = resolved;
        open_draft(draft);
        if (exists) {
            // As far as we may, a replaced file keeps its group and permissions.
            std::ignore = fchown(descriptor_, static_cast<uid_t>(-1), existing.st_gid);
            fchmod(descriptor_, existing.st_mode & 0777U);
        }
    }
    if (descriptor_ < 0) fail(errno);
}

Destination::~Destination() {
    if (descriptor_ >= 0) close(descriptor_);
    if (!draft_name_.empty()) unlink(draft_name_.c_str());
    forget_draft_name();
}

void Destination::open_draft(Draft draft) {
    if (draft == Draft::nameless_if_possible) descriptor_ = open_nameless(folder_holding(target_));
    if (descriptor_ < 0) name_draft(false);
}

// Gives a hidden name to the nameless draft if it `exists`, and otherwise to a new file.
void Destination::name_draft(bool exists) {
    for (int attempt = 0;; ++attempt) {
        const std::string name =
            fmt::format("{}/.mcsplicer-{}-{}.part", folder_holding(target_), getpid(), attempt);
        const int result = exists ? linkat(AT_FDCWD, descriptor_link(descriptor_).c_str(), AT_FDCWD,
                                           name.c_str(), AT_SYMLINK_FOLLOW)
                                  : open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                                         ordinary_permissions);
        if (result >= 0) {
            if (!exists) descriptor_ = result;
            draft_name_ = name;
            remove_on_signal(name);
            return;
        }
        if (errno != EEXIST) fail(errno);
    }
}

void Destination::forget_draft_name() {
    if (!draft_name_.empty()) cancel_remove_on_signal(draft_name_);
    draft_name_.clear();
}

void Destination::write(std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
        if (written >= 0) {
            bytes.remove_prefix(static_cast<std::size_t>(written));
        } else if (errno == EAGAIN) {
            pollfd ready{descriptor_, POLLOUT, 0};
            poll(&ready, 1, -1);
        } else if (errno == EPIPE) {
            throw OutputClosed();
        } else if (errno != EINTR) {
            fail(errno);
        }
    }
}

void Destination::sync() {
    // Network file systems report on every close, so closing a copy asks them, without the wait
    // for the disk that fsync would add to each of thousands of small files.
    const int copy = dup(descriptor_);
    if (copy >= 0 && close(copy) != 0 && errno != EINTR) fail(errno);
}

void Destination::publish() {
    if (descriptor_ < 0) return;
    if (!target_.empty()) {
        // A link cannot replace a file, so the draft takes a hidden name on its way.
        if (draft_name_.empty()) name_draft(true);
        if (rename(draft_name_.c_str(), target_.c_str()) != 0) fail(errno);
        forget_draft_name();
    }
    close(std::exchange(descriptor_, -1));
}

void Destination::fail(int error) const {
    std::string_view advice;
    if (error == ENOSPC || error == EDQUOT) advice = "; free some space, or write elsewhere";
    if (error == ENOENT) advice = "; make its folder first";
    if (error == EISDIR) advice = "; give a file's name";
    if (error == EACCES || error == EROFS) advice = "; check the file's and folder's permissions";
    throw DataError(fmt::format("{}: cannot write: {}{}", path_ == "-" ? "standard output" : path_,
                                std::strerror(error), advice));
}

}  // namespace mcsplicer
