#include "mcsplicer/reads/mate_table.hpp"

namespace mcsplicer {
namespace {

// Bounds the search in a file whose reads all have one name.
constexpr int most_of_one_key = 256;
// A smaller table keeps reads past their due, for files whose mate positions are a little off.
constexpr std::size_t patient_slots = std::size_t{1} << 16U;

}  // namespace

void MateTable::place(HeldRead read) {
    std::size_t slot = read.key & mask_;
    for (int alike = 0; slots_[slot].key != 0; slot = (slot + 1) & mask_) {
        if (slots_[slot].key == read.key && ++alike == most_of_one_key) return;
    }
    slots_[slot] = read;
    ++held_;
}

// Later entries of the probe run move up, so that none is cut off from its home slot.
void MateTable::vacate(std::size_t slot) {
    for (std::size_t at = (slot + 1) & mask_; slots_[at].key != 0; at = (at + 1) & mask_) {
        if (((at - slots_[at].key) & mask_) >= ((at - slot) & mask_)) {
            slots_[slot] = slots_[at];
            slot = at;
        }
    }
    slots_[slot].key = 0;
    --held_;
}

[[gnu::noinline]] void MateTable::make_room(Position reached) {
    std::vector<HeldRead> kept;
    kept.reserve(held_);
    for (const HeldRead& read : slots_) {
        if (read.key != 0 && (slots_.size() < patient_slots || read.due >= reached))
            kept.push_back(read);
    }
    const bool freed_enough = 2 * kept.size() <= held_;
    slots_.assign(freed_enough ? slots_.size() : 2 * slots_.size(), {});
    mask_ = slots_.size() - 1;
    most_held_ = capacity_of(slots_.size());
    held_ = 0;
    for (const HeldRead& read : kept) place(read);
}

}  // namespace mcsplicer
