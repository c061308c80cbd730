#pragma once

#include <cstdint>
#include <mutex>
#include <string>
#include <string_view>

#include "mcsplicer/io/input_file.hpp"

namespace mcsplicer {

// Bytes put aside for later in the run: in memory while they are few, then in a nameless file
// in a folder, by default $TMPDIR. Any thread may use it. Throws DataError when the disk is full.
class Spool {
public:
    struct Piece {
        std::uint64_t offset = 0;
        std::uint64_t size = 0;
    };

    Spool();
    explicit Spool(std::string folder) : folder_(std::move(folder)) {}
    ~Spool();
    Spool(const Spool&) = delete;
    Spool& operator=(const Spool&) = delete;

    Piece put(std::string_view bytes);
    std::string get(Piece piece);

    // Takes in a pipe whole, so that it can be read more than once through `reopen`.
    void absorb(InputFile pipe);
    InputFile reopen(const std::string& label);

private:
    void spill();
    [[noreturn]] void fail() const;

    std::string folder_;
    std::mutex mutex_;
    std::string recent_;
    std::uint64_t spilled_ = 0;
    int descriptor_ = -1;
};

}  // namespace mcsplicer
