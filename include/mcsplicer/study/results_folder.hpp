#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace mcsplicer {

inline constexpr int run_record_version = 1;

// The folder of a run, with a record of which step wrote which file, and from what. The record
// names a file before it is written, so a run may be killed at any moment. Throws DataError.
//
//     if (!folder.is_done("tables", key)) {
//         folder.begin("tables", {"usage.tsv"});
//         write(folder.path("usage.tsv"));
//         folder.finish("tables", key);
//     }
class ResultsFolder {
public:
    // For the record, and files that are of no use to a reader.
    static constexpr std::string_view hidden = ".mcsplicer/";

    // Makes the folder, and locks it against other runs.
    explicit ResultsFolder(std::filesystem::path folder);
    ~ResultsFolder();
    ResultsFolder(const ResultsFolder&) = delete;
    ResultsFolder& operator=(const ResultsFolder&) = delete;

    [[nodiscard]] std::string path(std::string_view name) const { return folder_ / name; }

    // Of any file's content. A file is read again only once the system shows it to be touched.
    std::string fingerprint(const std::string& file);

    // Throws if a file of this name is there that no step wrote.
    void refuse_foreign(const std::string& name) const;

    // Whether the step ended under this key, and its files are as it left them.
    bool is_done(const std::string& step, const std::string& key);
    // Removes the files of each step whose name starts so. One that has been edited is renamed.
    void discard(std::string_view steps);
    void begin(const std::string& step, const std::vector<std::string>& names);
    // A further file of a step that has begun.
    void claim(const std::string& step, const std::string& name);
    void finish(const std::string& step, const std::string& key);

private:
    struct Step {
        std::string key;                           // empty until it ends
        std::map<std::string, std::string> files;  // and their fingerprints, likewise
    };
    struct Seen {
        std::string stamp;
        std::string fingerprint;
    };

    void load();
    void save() const;
    void remove_files(const Step& step);

    std::filesystem::path folder_;
    int lock_ = -1;
    std::map<std::string, Step> steps_;
    std::map<std::string, Seen> seen_;  // by a file's whole path
};

// A short name for these words in this order.
std::string key_of(const std::vector<std::string>& words);

}  // namespace mcsplicer
