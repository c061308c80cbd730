#pragma once

#include <optional>
#include <span>

#include "mcsplicer/reads/fragment.hpp"

namespace mcsplicer {

// A read that counts as a fragment of its own until its mate comes.
struct HeldRead {
    std::uint64_t key = 0;  // the same for its mate; 0 marks a vacant slot
    std::int32_t due = 0;   // where its mate should start, from the locus's origin
    std::uint32_t fragment : 30 = 0;
    std::uint32_t second : 1 = 0;
    std::uint32_t unnumbered : 1 = 0;  // its flags do not say which mate it is
};

// Reads that wait for their mates: a hash table that allocates nothing for a read. Several may
// have one key, as a pair that aligns in two ways from the same two starts does.
class MateTable {
public:
    // Removes a read with this key that passes the test, and gives its fragment.
    template <typename Test>
    std::optional<std::uint32_t> take(std::uint64_t key, Test is_mate) {
        for (std::size_t slot = key & mask_; slots_[slot].key != 0; slot = (slot + 1) & mask_) {
            if (slots_[slot].key != key || !is_mate(slots_[slot])) continue;
            const std::uint32_t fragment = slots_[slot].fragment;
            vacate(slot);
            return fragment;
        }
        return {};
    }

    // A large table may give up the reads whose mates were due before `reached`. A read is not held
    // if too many already have its key.
    void hold(HeldRead read, Position reached) {
        if (held_ == most_held_) make_room(reached);
        place(read);
    }

    [[nodiscard]] std::span<HeldRead> slots() { return slots_; }

private:
    static constexpr std::size_t first_size = 256;
    // A small table is kept sparse, so that nearly every search ends at its first slot.
    static constexpr std::size_t capacity_of(std::size_t slots) {
        return slots / (slots < 4096 ? 16 : 2);
    }

    void place(HeldRead read);
    void vacate(std::size_t slot);
    void make_room(Position reached);

    std::vector<HeldRead> slots_ = std::vector<HeldRead>(first_size);
    std::size_t mask_ = first_size - 1;
    std::size_t held_ = 0;
    std::size_t most_held_ = capacity_of(first_size);
};

}  // namespace mcsplicer
