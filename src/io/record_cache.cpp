#include "mcsplicer/io/record_cache.hpp"

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"

namespace mcsplicer {

bool RecordCache::Recording::flush() {
    const std::string_view bytes = block_.bytes();
    if (bytes.size() >= cache_->room_) {
        cache_->room_ = 0;
        return false;
    }
    try {
        if (!bytes.empty()) blocks_.push_back(cache_->spool_->put(bytes));
    } catch (const DataError&) {
        log::detail("no room to set the reads aside, so each file will be read again");
        cache_->room_ = 0;
        cache_->files_.clear();
        cache_->spool_.reset();  // the results need the disk more
        return false;
    }
    cache_->room_ -= bytes.size();
    block_.clear();
    return true;
}

void RecordCache::Recording::finish() {
    if (flush()) cache_->files_[path_] = std::move(blocks_);
}

bool RecordCache::Replay::next(Alignment& record) {
    if (in_.done()) {
        if (blocks_read_ == blocks_.size()) return false;
        block_ = spool_->get(blocks_[blocks_read_++]);
        in_ = Unpacker(block_);
    }
    codec_.read(in_, record);
    return true;
}

double RecordCache::Replay::progress() const {
    return static_cast<double>(blocks_read_) / static_cast<double>(blocks_.size() + 1);
}

std::unique_ptr<RecordCache::Recording> RecordCache::record(const std::string& path) {
    return room_ == 0 ? nullptr : std::make_unique<Recording>(*this, path);
}

std::unique_ptr<RecordCache::Replay> RecordCache::replay(const std::string& path) const {
    const auto found = files_.find(path);
    return found == files_.end() ? nullptr : std::make_unique<Replay>(spool_, found->second);
}

}  // namespace mcsplicer
