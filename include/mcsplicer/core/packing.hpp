#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace mcsplicer {

// A compact encoding that is the same on every machine. Small whole numbers take one byte.
class Packer {
public:
    void natural(std::uint64_t value) {
        char* at = room(longest_natural);
        for (; value >= 0x80; value >>= 7U) *at++ = static_cast<char>(value | 0x80U);
        *at++ = static_cast<char>(value);
        size_ = static_cast<std::size_t>(at - buffer_.data());
    }
    void integer(std::int64_t value) {
        const auto bits = static_cast<std::uint64_t>(value) << 1U;
        natural(value < 0 ? ~bits : bits);
    }
    // Exact. `value` is finite and not negative.
    void real(double value);
    void text(std::string_view value) {
        natural(value.size());
        size_ += value.copy(room(value.size()), value.size());
    }

    [[nodiscard]] std::string_view bytes() const { return {buffer_.data(), size_}; }
    void clear() { size_ = 0; }

private:
    static constexpr std::size_t longest_natural = 10;

    char* room(std::size_t more) {
        if (size_ + more > buffer_.size()) buffer_.resize(2 * (size_ + more) + 100);
        return buffer_.data() + size_;
    }

    std::string buffer_;
    std::size_t size_ = 0;
};

class MalformedBytes : public std::runtime_error {
public:
    MalformedBytes() : std::runtime_error("malformed bytes") {}
};

// Throws MalformedBytes for whatever a Packer could not have written.
class Unpacker {
public:
    explicit Unpacker(std::string_view bytes) : rest_(bytes) {}

    std::uint64_t natural() {
        std::uint64_t value = 0;
        for (unsigned shift = 0; shift < 64 && !rest_.empty(); shift += 7) {
            const auto byte = static_cast<unsigned char>(rest_.front());
            rest_.remove_prefix(1);
            value |= std::uint64_t{byte & 0x7FU} << shift;
            if (byte < 0x80) return value;
        }
        throw MalformedBytes();
    }
    std::uint64_t below(std::uint64_t limit);
    // How many items follow, each of at least one byte.
    std::size_t count() { return below(rest_.size()); }
    bool flag() { return below(2) == 1; }
    std::int64_t integer() {
        const std::uint64_t bits = natural();
        return static_cast<std::int64_t>((bits & 1U) != 0 ? ~(bits >> 1U) : bits >> 1U);
    }
    double real();
    std::string_view text();

    [[nodiscard]] bool done() const { return rest_.empty(); }

private:
    std::string_view rest_;
};

}  // namespace mcsplicer
