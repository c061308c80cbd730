#include "mcsplicer/study/results_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <ctime>
#include <fstream>
#include <nlohmann/json.hpp>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/hash.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/io/encoding.hpp"
#include "mcsplicer/io/output_file.hpp"

namespace mcsplicer {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view record_name = ".mcsplicer/run.json";
// Some file systems keep times to two seconds, so a younger file could change without a sign.
constexpr std::time_t seconds_to_settle = 2;

bool is_there(const fs::path& path) {
    std::error_code missing;
    return fs::exists(fs::symlink_status(path, missing));
}

void make_folder(const fs::path& path) {
    std::error_code problem;
    fs::create_directories(path, problem);
    if (!problem) return;
    throw DataError(fmt::format("{}: cannot make this folder: {}; give -o another",
                                path.parent_path().string(), problem.message()));
}

[[noreturn]] void refuse_unreadable(const std::string& file) {
    throw DataError(fmt::format("{}: cannot read: {}", file, std::strerror(errno)));
}

std::string hash_of_file(const std::string& file) {
    std::ifstream in(file, std::ios::binary);
    std::string piece(std::size_t{1} << 20U, '\0');
    std::uint64_t hash = 0;
    while (in.read(piece.data(), std::ssize(piece)).gcount() > 0)
        hash = hash_bytes(std::string_view(piece).substr(0, in.gcount()), hash);
    if (!in.eof()) refuse_unreadable(file);
    return fmt::format("{:016x}", hash);
}

fs::path name_for_edited(const fs::path& file) {
    for (int copy = 1;; ++copy) {
        fs::path name = file;
        name.replace_extension(fmt::format(".edited{}{}", copy, file.extension().string()));
        if (!is_there(name)) return name;
    }
}

bool stays_inside(const fs::path& name) {
    return name.is_relative() && std::ranges::count(name, "..") == 0;
}

}  // namespace

ResultsFolder::ResultsFolder(fs::path folder) : folder_(std::move(folder)) {
    make_folder(folder_ / fs::path(hidden).parent_path());
    const std::string lock = path(std::string(hidden) + "lock");
    lock_ = open(lock.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (lock_ < 0)
        throw DataError(
            fmt::format("{}: cannot write: {}", folder_.string(), std::strerror(errno)));
    try {
        // Where the file system has no locks, the run goes on without.
        if (flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
            throw DataError(fmt::format("{}: another run is at work here; wait, or give -o another",
                                        folder_.string()));
        }
        if (is_there(path(record_name))) load();
    } catch (...) {
        close(lock_);
        throw;
    }
}

ResultsFolder::~ResultsFolder() {
    close(lock_);
}

void ResultsFolder::load() {
    const std::string file = path(record_name);
    const auto refuse = [&](std::string_view problem) {
        throw DataError(fmt::format("{}: {}; give -o another folder", file, problem));
    };
    try {
        const auto record = nlohmann::json::parse(std::ifstream(file));
        if (record.at("schema") != "mcsplicer-run") refuse("is not the record of a run");
        if (record.at("schema_version").get<int>() > run_record_version)
            refuse("a later mcsplicer wrote it");
        for (const auto& [name, step] : record.at("steps").items()) {
            step.at("key").get_to(steps_[name].key);
            for (const auto& [own, content] : step.at("files").get_to(steps_[name].files)) {
                if (!stays_inside(own)) refuse("it names a file outside the folder");
            }
        }
        for (const auto& [name, seen] : record.at("seen").items()) {
            if (is_there(name)) seen_[name] = {seen.at("stamp"), seen.at("fingerprint")};
        }
    } catch (const nlohmann::json::exception&) {
        refuse("the record of the run is damaged");
    }
}

void ResultsFolder::save() const {
    nlohmann::json record = {{"schema", "mcsplicer-run"},
                             {"schema_version", run_record_version},
                             {"steps", nlohmann::json::object()},
                             {"seen", nlohmann::json::object()}};
    for (const auto& [name, step] : steps_)
        record["steps"][name] = {{"key", step.key}, {"files", step.files}};
    for (const auto& [name, seen] : seen_)
        record["seen"][as_utf8(name)] = {{"stamp", seen.stamp}, {"fingerprint", seen.fingerprint}};
    OutputFile file(path(record_name));
    file.write(record.dump(1) + '\n');
    file.commit();
}

std::string ResultsFolder::fingerprint(const std::string& file) {
    struct stat status {};
    if (stat(file.c_str(), &status) != 0) refuse_unreadable(file);
    // Unlike the time of writing, the time of change cannot be set back.
    const std::string stamp =
        fmt::format("{} {} {}.{} {}.{}", status.st_ino, status.st_size, status.st_mtim.tv_sec,
                    status.st_mtim.tv_nsec, status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
    Seen& seen = seen_[fs::canonical(file)];
    if (seen.stamp == stamp) return seen.fingerprint;
    const bool settled = std::time(nullptr) > status.st_ctim.tv_sec + seconds_to_settle;
    seen = {settled ? stamp : "", hash_of_file(file)};
    return seen.fingerprint;
}

void ResultsFolder::refuse_foreign(const std::string& name) const {
    const auto wrote_it = [&](const auto& step) { return step.second.files.contains(name); };
    if (name.starts_with(hidden) || !is_there(path(name)) || std::ranges::any_of(steps_, wrote_it))
        return;
    throw DataError(fmt::format(
        "{}: is in the way, and no run here wrote it; move it, or give -o another folder",
        path(name)));
}

bool ResultsFolder::is_done(const std::string& step, const std::string& key) {
    const auto found = steps_.find(step);
    return found != steps_.end() && found->second.key == key &&
           std::ranges::all_of(found->second.files, [&](const auto& file) {
               std::error_code missing;
               return fs::is_regular_file(path(file.first), missing) &&
                      fingerprint(path(file.first)) == file.second;
           });
}

void ResultsFolder::remove_files(const Step& step) {
    for (const auto& [name, content] : step.files) {
        const std::string file = path(name);
        if (!is_there(file)) continue;
        std::error_code problem;
        if (content.empty() || name.starts_with(hidden) ||
            (fs::is_regular_file(file, problem) && fingerprint(file) == content)) {
            fs::remove(file, problem);
        } else {
            const std::string kept = name_for_edited(file);
            fs::rename(file, kept, problem);
            log::warn(fmt::format("{} has been changed since it was written, so it is kept as {}",
                                  file, kept));
        }
        if (problem)
            throw DataError(fmt::format("{}: cannot replace: {}", file, problem.message()));
    }
}

void ResultsFolder::discard(std::string_view steps) {
    for (auto step = steps_.begin(); step != steps_.end();) {
        const bool named = step->first.starts_with(steps);
        if (named) remove_files(step->second);
        step = named ? steps_.erase(step) : std::next(step);
    }
    save();
}

void ResultsFolder::begin(const std::string& step, const std::vector<std::string>& names) {
    remove_files(steps_[step]);
    steps_[step] = {};
    for (const std::string& name : names) claim(step, name);
}

void ResultsFolder::claim(const std::string& step, const std::string& name) {
    refuse_foreign(name);
    make_folder(fs::path(path(name)).parent_path());
    steps_[step].files[name] = "";
    save();
}

void ResultsFolder::finish(const std::string& step, const std::string& key) {
    for (auto& [name, content] : steps_[step].files) content = fingerprint(path(name));
    steps_[step].key = key;
    save();
}

std::string key_of(const std::vector<std::string>& words) {
    std::uint64_t hash = 0;
    for (const std::string& word : words) hash = hash_bytes(word, hash);
    return fmt::format("{:016x}", hash);
}

}  // namespace mcsplicer
