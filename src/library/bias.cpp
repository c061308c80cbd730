#include "mcsplicer/library/bias.hpp"

#include <numeric>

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

// For each distance: the sum, over a fragment's places, of the chance that a read covers the
// junction, times the factor of the end.
Curve spanning_curve(const std::vector<float>& covered, const Curve& end, float scale) {
    std::vector<float> sums(covered.size() + end.values().size());
    for (std::size_t place = 0; place < covered.size(); ++place) {
        for (std::size_t i = place + 1; i < sums.size(); ++i)
            sums[i] += scale * covered[place] * end.at(i - place - 1);
    }
    return Curve(std::move(sums));
}

}  // namespace

void Sampling::integrate_spanning(float read_length) {
    const float read = read_length - 2 * short_read_trim;
    std::vector<float> covered(length.values().size());  // bases of each step from a fragment's end
    for (std::size_t l = 0; l < covered.size(); ++l) {
        const float fragment = Curve::step * static_cast<float>(l);
        for (std::size_t place = 0; place < l; ++place) {
            const float from = Curve::step * static_cast<float>(place);
            const float unread =
                std::min(from + Curve::step, fragment - read) - std::max(from, read);
            covered[place] += length.at(l) * Curve::step * (Curve::step - std::max(0.0F, unread));
        }
    }
    const float places = std::accumulate(covered.begin(), covered.end(), 1e-6F);
    while (covered.size() > 1 && covered.back() < 1e-4F * places) covered.pop_back();
    spanning_5p = spanning_curve(covered, from_5p, 1);
    spanning_3p = spanning_curve(covered, from_3p, 1 / places);
}

void Sampling::integrate() {
    room_to_5p = room_curve(length, from_5p);
    room_to_3p = room_curve(length, from_3p);
}

}  // namespace mcsplicer
