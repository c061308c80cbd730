#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>

namespace mcsplicer {

// Counts files store these hashes and random streams are seeded by them, so they never change.
inline std::uint64_t hash_step(std::uint64_t state, std::uint64_t word) {
    state = (state ^ word) * 0x9E3779B97F4A7C15U;
    state = (state ^ (state >> 32U)) * 0xD6E8FEB86659FD93U;
    return state ^ (state >> 32U);
}

inline std::uint64_t hash_bytes(std::string_view bytes, std::uint64_t seed = 0) {
    std::uint64_t state = hash_step(seed, bytes.size() + 1);
    std::uint64_t word = 0;
    if (bytes.size() < sizeof word) {
        for (const char byte : bytes) word = (word << 8U) | static_cast<unsigned char>(byte);
        return hash_step(state, word);
    }
    const std::size_t last = bytes.size() - sizeof word;
    for (std::size_t at = 0; at < last; at += sizeof word) {
        std::memcpy(&word, bytes.data() + at, sizeof word);
        state = hash_step(state, word);
    }
    std::memcpy(&word, bytes.data() + last, sizeof word);
    return hash_step(state, word);
}

// Quicker, for tables in memory alone: one wide product for each 16 bytes.
inline std::uint64_t table_hash(std::string_view bytes, std::uint64_t seed = 0) {
    __extension__ using Wide = unsigned __int128;
    const auto word_at = [&](std::size_t at, auto word) -> std::uint64_t {
        std::memcpy(&word, bytes.data() + at, sizeof word);
        return word;
    };
    std::uint64_t state = (seed << 32U) + bytes.size();
    const auto mix = [&](std::uint64_t a, std::uint64_t b) {
        const Wide product =
            Wide{a ^ 0x9E3779B97F4A7C15U} * (b ^ (state + 1) * 0xD6E8FEB86659FD93U);
        state = static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64U);
    };
    const std::size_t size = bytes.size();
    if (size > 16) {
        for (std::size_t at = 0; at + 16 < size; at += 16)
            mix(word_at(at, state), word_at(at + 8, state));
        mix(word_at(size - 16, state), word_at(size - 8, state));
    } else if (size >= 4) {
        // Four words that overlap as they must, so that no branch depends on the size.
        const std::size_t inner = size / 8 * 4;
        constexpr std::uint32_t half = 0;
        mix(word_at(0, half) << 32U | word_at(inner, half),
            word_at(size - 4, half) << 32U | word_at(size - 4 - inner, half));
    } else {
        return hash_bytes(bytes, seed);
    }
    return state;
}

}  // namespace mcsplicer
