#include "mcsplicer/model/paths/set_queue.hpp"

#include <algorithm>
#include <utility>

namespace mcsplicer {

std::uint64_t SetQueue::key_of(const Members& members) {
    std::uint64_t key = 0;
    for (const Member& member : members) key += key_of(member.candidate);
    return key;
}

SetQueue::Known& SetQueue::slot_of(std::uint64_t key) {
    const std::size_t mask = known_.size() - 1;
    std::size_t slot = key & mask;
    while (known_[slot].key != key && known_[slot].key != 0) slot = (slot + 1) & mask;
    return known_[slot];
}

std::span<Member> SetQueue::offer(std::uint64_t key, std::size_t size, double log_posterior) {
    if (!(log_posterior > slot_of(key).highest)) return {};
    if (slot_of(key).key == 0 && 3 * ++sets_ > known_.size()) {
        for (const Known& known : std::exchange(known_, std::vector<Known>(4 * known_.size()))) {
            if (known.key != 0) slot_of(known.key) = known;
        }
    }
    slot_of(key) = {key, log_posterior};
    const std::size_t first = members_.size();
    heap_.push_back(
        {log_posterior, key, static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(size)});
    std::push_heap(heap_.begin(), heap_.end());
    members_.resize(first + size);
    return std::span(members_).subspan(first);
}

void SetQueue::offer(const PathSet& guess) {
    const std::span<Member> room =
        offer(key_of(guess.members), guess.members.size(), guess.log_posterior);
    std::copy_n(guess.members.begin(), room.size(), room.begin());
}

bool SetQueue::take(double floor, PathSet& guess) {
    while (!heap_.empty() && heap_.front().log_posterior > floor) {
        const Guess top = heap_.front();
        std::pop_heap(heap_.begin(), heap_.end());
        heap_.pop_back();
        if (std::exchange(slot_of(top.key).highest, HUGE_VAL) == HUGE_VAL) continue;
        const auto members = std::span(members_).subspan(top.first, top.size);
        guess.members.assign(members.begin(), members.end());
        guess.log_posterior = top.log_posterior;
        return true;
    }
    return false;
}

}  // namespace mcsplicer
