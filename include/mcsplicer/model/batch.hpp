#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "mcsplicer/core/vectorised.hpp"

namespace mcsplicer {

// Eight numbers side by side in SIMD slots: as many replicates, or a stretch of an array. The
// functions below also take a double, so that one EM serves a single fit and a batch of them.
struct Batch {
    static constexpr std::size_t width = 8;
    // No more aligned than malloc makes it, because aligned allocation is several times slower.
    using Floats [[gnu::vector_size(4 * width), gnu::aligned(16)]] = float;
    using Bits = std::uint32_t __attribute__((vector_size(4 * width)));
    using Integers = std::int32_t __attribute__((vector_size(4 * width)));

    Floats slots;

    Batch() : slots{} {}
    Batch(double value) : slots(Floats{} + static_cast<float>(value)) {}  // NOLINT: a broadcast
    explicit Batch(const Floats& values) : slots(values) {}

    [[nodiscard]] float operator[](std::size_t slot) const { return slots[slot]; }

    friend Batch operator+(const Batch& a, const Batch& b) { return Batch(a.slots + b.slots); }
    friend Batch operator-(const Batch& a, const Batch& b) { return Batch(a.slots - b.slots); }
    friend Batch operator*(const Batch& a, const Batch& b) { return Batch(a.slots * b.slots); }
    friend Batch operator/(const Batch& a, const Batch& b) { return Batch(a.slots / b.slots); }
    Batch& operator+=(const Batch& other) { return *this = *this + other; }
    Batch& operator-=(const Batch& other) { return *this = *this - other; }
    Batch& operator*=(const Batch& other) { return *this = *this * other; }
};

static_assert(alignof(Batch) == 16 && sizeof(Batch) == 32);

// All bits set in the slots where a < b. From the sign of the difference, because compilers break
// a comparison up slot by slot where the vector is wider than the machine's.
inline Batch::Bits less_mask(const Batch& a, const Batch& b) {
    return reinterpret_cast<Batch::Bits>(reinterpret_cast<Batch::Integers>(a.slots - b.slots) >>
                                         31);
}

inline double if_less(double a, double b, double then, double otherwise) {
    return a < b ? then : otherwise;
}
inline Batch if_less(const Batch& a, const Batch& b, const Batch& then, const Batch& otherwise) {
    const Batch::Bits mask = less_mask(a, b);
    return Batch(
        reinterpret_cast<Batch::Floats>((reinterpret_cast<Batch::Bits>(then.slots) & mask) |
                                        (reinterpret_cast<Batch::Bits>(otherwise.slots) & ~mask)));
}

template <typename Number>
Number larger(const Number& a, const Number& b) {
    return if_less(a, b, b, a);
}
template <typename Number>
Number smaller(const Number& a, const Number& b) {
    return if_less(a, b, a, b);
}

inline double magnitude(double x) {
    return std::abs(x);
}
inline Batch magnitude(const Batch& x) {
    return Batch(
        reinterpret_cast<Batch::Floats>(reinterpret_cast<Batch::Bits>(x.slots) & 0x7FFFFFFFU));
}

inline double square_root(double x) {
    return std::sqrt(x);
}
inline Batch square_root(Batch x) {
    for (std::size_t i = 0; i < Batch::width; ++i) x.slots[i] = std::sqrt(x.slots[i]);
    return x;
}

inline double logarithm(double x) {
    return std::log(x);
}
// For positive x, to a float's precision: x = 2^e m with m near 1, and the series of artanh.
inline Batch logarithm(const Batch& x) {
    constexpr std::int32_t root_of_half = 0x3F3504F3;
    const auto bits = reinterpret_cast<Batch::Integers>(x.slots);
    const Batch::Integers exponent = (bits - root_of_half) >> 23;
    const Batch m(reinterpret_cast<Batch::Floats>(bits - exponent * (1 << 23)));
    const Batch s = (m - 1) / (m + 1);
    const Batch s2 = s * s;
    return Batch(__builtin_convertvector(exponent, Batch::Floats)) * 0.6931471805599453 + (s + s) +
           s * s2 * (2.0 / 3 + s2 * (2.0 / 5) + s2 * s2 * (2.0 / 7));
}

inline double largest_slot(double x) {
    return x;
}
inline double largest_slot(const Batch& x) {
    using Half = float __attribute__((vector_size(16)));
    const auto most = [](Half a, Half b) { return a > b ? a : b; };
    Half half = most(__builtin_shufflevector(x.slots, x.slots, 0, 1, 2, 3),
                     __builtin_shufflevector(x.slots, x.slots, 4, 5, 6, 7));
    half = most(half, __builtin_shufflevector(half, half, 2, 3, 0, 1));
    return std::max(half[0], half[1]);
}

inline double sum_of_slots(const Batch& x) {
    using Half = float __attribute__((vector_size(16)));
    const Half half = __builtin_shufflevector(x.slots, x.slots, 0, 1, 2, 3) +
                      __builtin_shufflevector(x.slots, x.slots, 4, 5, 6, 7);
    return (half[0] + half[2]) + (half[1] + half[3]);
}

// Calls `visit` with a size from 1 to `most` as a constant, so that loops over it are unrolled.
template <std::size_t most, typename Visit>
void with_fixed_size(std::size_t size, Visit visit) {
    if (size == most) return visit(std::integral_constant<std::size_t, most>());
    if constexpr (most > 1) with_fixed_size<most - 1>(size, visit);
}

}  // namespace mcsplicer
