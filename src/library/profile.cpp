#include "mcsplicer/library/profile.hpp"

namespace mcsplicer {
namespace {

// For each room: the sum, over the lengths that fit it, of their chance times the far end's factor.
Curve room_curve(const Curve& length, const Curve& far_end) {
    // Lengths were measured without the trimmed bases, which need room too.
    const std::size_t trimmed = Curve::index(2 * short_read_trim);
    const std::vector<float>& density = length.values();
    std::vector<float> room(density.size() + far_end.values().size() + trimmed);
    std::vector<float> factor(room.size());
    for (std::size_t i = 0; i < factor.size(); ++i) factor[i] = far_end.at(i);
    factor[0] /= 2;  // a length that just fills the room fits half of its step
    for (std::size_t l = 0; l < density.size(); ++l) {
        const float chance = density[l] * Curve::step;
        for (std::size_t i = l + trimmed; i < room.size(); ++i) {
            room[i] += chance * factor[i - l - trimmed];
        }
    }
    return Curve(std::move(room));
}

}  // namespace

void Sampling::integrate() {
    room_to_5p = room_curve(length, from_5p);
    room_to_3p = room_curve(length, from_3p);
}

}  // namespace mcsplicer
