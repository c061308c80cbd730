#pragma once

#include <algorithm>
#include <type_traits>

#include "mcsplicer/core/hash.hpp"
#include "mcsplicer/core/ragged.hpp"

namespace mcsplicer {

// Numbers distinct sequences in the order in which they are first seen.
template <typename T>
class SequenceIndex {
    static_assert(std::has_unique_object_representations_v<T>);

public:
    std::uint32_t add(std::span<const T> sequence) {
        if (2 * rows_.size() >= slots_.size()) grow();
        std::uint32_t& slot = slot_of(sequence);
        if (slot == vacant) {
            slot = static_cast<std::uint32_t>(rows_.size());
            rows_.add_row(sequence);
        }
        return slot;
    }

    [[nodiscard]] std::size_t size() const { return rows_.size(); }
    [[nodiscard]] std::span<const T> operator[](std::size_t number) const { return rows_[number]; }

private:
    static constexpr std::uint32_t vacant = UINT32_MAX;

    std::uint32_t& slot_of(std::span<const T> sequence) {
        const std::size_t mask = slots_.size() - 1;
        std::size_t at =
            table_hash({reinterpret_cast<const char*>(sequence.data()), sequence.size_bytes()});
        while (slots_[at & mask] != vacant &&
               !std::ranges::equal(rows_[slots_[at & mask]], sequence, std::equal_to<T>())) {
            ++at;
        }
        return slots_[at & mask];
    }

    void grow() {
        slots_.assign(std::max<std::size_t>(128, 4 * slots_.size()), vacant);
        for (std::uint32_t row = 0; row < rows_.size(); ++row) slot_of(rows_[row]) = row;
    }

    Ragged<T> rows_;
    std::vector<std::uint32_t> slots_;
};

}  // namespace mcsplicer
