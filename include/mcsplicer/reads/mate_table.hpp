#pragma once

#include "mcsplicer/reads/fragment.hpp"

namespace mcsplicer {

struct HeldRead {
    std::uint64_t key = 0;  // the same for its mate; 0 marks a vacant slot
    Mate mate;
    std::int32_t due = 0;  // where its mate should start, from the locus's origin
    float weight = 1;
    float gc = 0.5;
    bool second = false;
    bool unnumbered = false;  // its flags do not say which mate it is
    bool reversed = false;
    Strand tagged = Strand::unknown;

    [[nodiscard]] bool pairs_with(const HeldRead& later) const {
        if (key != later.key) return false;
        if (second != later.second) return true;
        // One that starts where this does, and not where its mate should, is this read again.
        return (unnumbered || later.unnumbered) &&
               (later.mate.start != mate.start || later.mate.start == due);
    }
};

// Reads that wait for their mates: a hash table that allocates nothing for a read. Several may
// have one key, as a pair that aligns in two ways from the same two starts does.
class MateTable {
public:
    // Removes a read that has this one's key and is the other of a pair. False if there is none.
    bool take_mate(const HeldRead& read, HeldRead& mate) {
        for (std::size_t slot = read.key & mask(); slots_[slot].key != 0;
             slot = (slot + 1) & mask()) {
            if (!slots_[slot].pairs_with(read)) continue;
            mate = slots_[slot];
            vacate(slot);
            return true;
        }
        return false;
    }

    // The table must not be crowded. False if too many reads already have the key.
    bool hold(const HeldRead& read);

    // A small table is kept sparse, so that nearly every search ends at its first slot.
    [[nodiscard]] bool is_crowded() const {
        return (slots_.size() < 4096 ? 16 : 2) * (held_ + 1) > slots_.size();
    }
    // A large table first gives up, and returns, the reads whose mates were due before `reached`.
    std::vector<HeldRead> make_room(Position reached);

    [[nodiscard]] const std::vector<HeldRead>& slots() const { return slots_; }

private:
    [[nodiscard]] std::size_t mask() const { return slots_.size() - 1; }
    void vacate(std::size_t slot);

    std::vector<HeldRead> slots_ = std::vector<HeldRead>(256);
    std::size_t held_ = 0;
};

}  // namespace mcsplicer
