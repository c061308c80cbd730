#include "mcsplicer/core/packing.hpp"

#include <bit>

namespace mcsplicer {
namespace {

// A real's lowest two bits say how the rest hold it.
enum RealForm : std::uint8_t { whole_number, as_float, as_double };
constexpr double largest_real = 1e15;

}  // namespace

void Packer::real(double value) {
    const auto narrow = static_cast<float>(value);
    if (value == static_cast<double>(static_cast<std::int64_t>(value))) {
        natural(static_cast<std::uint64_t>(value) << 2U | whole_number);
    } else if (narrow == value) {
        natural(std::uint64_t{std::bit_cast<std::uint32_t>(narrow)} << 2U | as_float);
    } else {
        natural(as_double);
        natural(std::bit_cast<std::uint64_t>(value));
    }
}

std::uint64_t Unpacker::below(std::uint64_t limit) {
    const std::uint64_t value = natural();
    if (value >= limit) throw MalformedBytes();
    return value;
}

double Unpacker::real() {
    const std::uint64_t word = natural();
    const std::uint64_t form = word & 3U;
    double value = -1;
    if (form == whole_number) value = static_cast<double>(word >> 2U);
    if (form == as_float) value = std::bit_cast<float>(static_cast<std::uint32_t>(word >> 2U));
    if (form == as_double) value = std::bit_cast<double>(natural());
    if (value >= 0 && value <= largest_real) return value;
    throw MalformedBytes();
}

std::string_view Unpacker::text() {
    const std::uint64_t size = natural();
    if (size > rest_.size()) throw MalformedBytes();
    const std::string_view value = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return value;
}

}  // namespace mcsplicer
