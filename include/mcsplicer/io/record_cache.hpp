#pragma once

#include <map>
#include <memory>

#include "mcsplicer/io/record_codec.hpp"
#include "mcsplicer/io/spool.hpp"

namespace mcsplicer {

// The records of files that have been read to their end, without bases and qualities, in a nameless
// file. They are several times quicker to read again. It only saves time: a file that finds no room
// is read again itself. For one thread, and one way of decoding.
class RecordCache {
public:
    RecordCache(std::string folder, std::uint64_t room)
        : spool_(std::make_shared<Spool>(std::move(folder))), room_(room) {}

    class Recording {
    public:
        Recording(RecordCache& cache, std::string path) : cache_(&cache), path_(std::move(path)) {}

        // False once the cache is full.
        bool add(const Alignment& record) {
            codec_.write(record, block_);
            return block_.bytes().size() < block_size || flush();
        }
        // At the file's end.
        void finish();

    private:
        static constexpr std::size_t block_size = std::size_t{1} << 17U;

        bool flush();

        RecordCache* cache_;
        std::string path_;
        RecordCodec codec_;
        Packer block_;
        std::vector<Spool::Piece> blocks_;
    };

    class Replay {
    public:
        Replay(std::shared_ptr<Spool> spool, std::vector<Spool::Piece> blocks)
            : spool_(std::move(spool)), blocks_(std::move(blocks)) {}

        // False at the end.
        bool next(Alignment& record);
        [[nodiscard]] double progress() const;

    private:
        std::shared_ptr<Spool> spool_;
        std::vector<Spool::Piece> blocks_;
        std::size_t blocks_read_ = 0;
        std::string block_;
        Unpacker in_{""};
        RecordCodec codec_;
    };

    // Null if the cache is full.
    std::unique_ptr<Recording> record(const std::string& path);
    // Null if the file is not held.
    [[nodiscard]] std::unique_ptr<Replay> replay(const std::string& path) const;

private:
    std::shared_ptr<Spool> spool_;
    std::uint64_t room_;  // bytes left
    std::map<std::string, std::vector<Spool::Piece>> files_;
};

}  // namespace mcsplicer
