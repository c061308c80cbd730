#include "mcsplicer/library/sampling_curves.hpp"

#include <cmath>
#include <map>
#include <numeric>

namespace mcsplicer {
namespace {

// Distances from a molecule's end at which its coverage is estimated. The 5' curve levels off
// early: a trend over the whole molecule could be laid at either end, and is known to be 3' bias.
constexpr std::array<float, 15> knots = {0,   40,   80,   130,  190,  260,  350,  480,
                                         700, 1100, 1700, 2600, 4000, 6500, 11000};
constexpr std::size_t knots_at_5p = 9;
// How hard a knot leans on its neighbour, in fragments.
constexpr double knot_prior = 30;
constexpr double trend_prior = 1500;  // the same, for the far knots, which a few long genes set
constexpr int rounds_for_each_end = 4;

constexpr auto length_steps = static_cast<std::size_t>(LibraryBias::longest_fragment / Curve::step);
constexpr std::size_t distance_steps = static_cast<std::size_t>(knots.back() / Curve::step) + 1;

// An amount for each length of molecule, in Curve's steps.
using ByLength = std::map<std::size_t, double>;

// Smoothed, and with a floor under which a stray pair would count for too much.
Curve length_curve(const std::vector<float>& histogram) {
    const double total = std::accumulate(histogram.begin(), histogram.end(), 0.0);
    std::vector<float> density(length_steps + 1);
    // At least as wide as the cells' own lumps, and wider with few fragments.
    const double width = 1.2 + 12 / std::sqrt(total / 10 + 1);
    const auto reach = static_cast<std::ptrdiff_t>(3 * width);
    for (std::ptrdiff_t i = 0; i < std::ssize(histogram); ++i) {
        const double count = histogram[static_cast<std::size_t>(i)];
        for (std::ptrdiff_t d = -reach; count > 0 && d <= reach; ++d) {
            const auto to =
                static_cast<std::size_t>(std::clamp<std::ptrdiff_t>(i + d, 0, length_steps - 1));
            density[to] += static_cast<float>(
                count * std::exp(-static_cast<double>(d * d) / (2 * width * width)) /
                (2.5 * width));
        }
    }
    for (std::size_t i = 0; i < length_steps; ++i) {
        density[i] +=
            static_cast<float>((1 + 0.002 * total) * std::exp(-static_cast<double>(i) / 40) / 40);
    }
    const float sum = std::accumulate(density.begin(), density.end(), 0.0F);
    for (float& value : density) value /= sum * Curve::step;
    return Curve(std::move(density));
}

// Observed over offered, at each knot and in a straight line between them.
Curve end_curve(const std::vector<float>& observed, const std::vector<double>& offered,
                std::size_t knot_count) {
    std::array<double, knots.size()> seen{};
    std::array<double, knots.size()> room{};
    const auto locate = [&](std::size_t step) {
        const float distance =
            std::min(static_cast<float>(step) * Curve::step, knots[knot_count - 1]);
        std::size_t k = 0;
        while (k + 2 < knot_count && knots[k + 1] < distance) ++k;
        return std::pair(k, double{(distance - knots[k]) / (knots[k + 1] - knots[k])});
    };
    for (std::size_t i = 0; i < distance_steps; ++i) {
        const auto [k, part] = locate(i);
        seen[k] += (1 - part) * observed[i];
        seen[k + 1] += part * observed[i];
        room[k] += (1 - part) * offered[i];
        room[k + 1] += part * offered[i];
    }
    // Each knot leans on its neighbour on the side of the best known, the last of the 5' knots.
    constexpr std::size_t anchor = knots_at_5p - 1;
    const double level = (std::accumulate(seen.begin(), seen.end(), knot_prior)) /
                         std::accumulate(room.begin(), room.end(), knot_prior);
    std::array<double, knots.size()> value{};
    const auto lean = [&](std::size_t k, double on) {
        value[k] = (seen[k] + knot_prior) / (room[k] + knot_prior / on);
    };
    lean(anchor, level);
    for (std::size_t k = anchor; k-- > 0;) lean(k, value[k + 1]);
    // Further on, few genes speak, and any fall is taken to go on.
    for (std::size_t k = anchor + 1; k < knot_count; ++k) {
        const double fall = std::min(1.0, value[k - 1] / value[k - 3]);
        const double trend = value[k - 1] * std::pow(fall, (knots[k] - knots[k - 1]) /
                                                               (knots[k - 1] - knots[k - 3]));
        value[k] = (seen[k] + trend_prior) / (room[k] + trend_prior / trend);
    }
    std::vector<float> curve(Curve::index(knots[knot_count - 1]) + 1);
    for (std::size_t i = 0; i < curve.size(); ++i) {
        const auto [k, part] = locate(i);
        curve[i] = static_cast<float>(std::lerp(value[k], value[k + 1], part) / value[anchor]);
    }
    return Curve(std::move(curve));
}

// Molecules of about one length act as one.
ByLength fragments_by_length(const std::vector<BiasEvidence::Molecule>& molecules) {
    ByLength fragments;
    for (const BiasEvidence::Molecule& molecule : molecules) {
        std::size_t steps = Curve::index(molecule.length);
        if (steps > 128) steps = steps / 8 * 8 + 4;
        fragments[std::min(steps, 4 * distance_steps)] += molecule.fragments;
    }
    return fragments;
}

ByLength abundance_by_length(ByLength fragments, const LibraryBias& bias) {
    for (auto& [steps, amount] : fragments) {
        double effective_length = 1;
        for (const Sampling& kind : bias.kinds) {
            for (std::size_t i = 0; kind.share >= LibraryBias::negligible_share && i < steps; ++i) {
                effective_length +=
                    Curve::step * kind.share * kind.from_5p.at(i) * kind.room_to_3p.at(steps - i);
            }
        }
        amount /= effective_length;
    }
    return fragments;
}

// The fragments to expect at each distance from one end, were its curve flat.
std::vector<double> offered_places(const ByLength& abundances, float share, const Curve& room) {
    std::vector<double> offered(distance_steps);
    for (const auto& [steps, abundance] : abundances) {
        for (std::size_t i = 0; i < steps; ++i) {
            offered[std::min(i, distance_steps - 1)] +=
                (i == 0 ? 0.5 : 1) * Curve::step * abundance * share * room.at(steps - i);
        }
    }
    return offered;
}

Curve raised(const Curve& curve, double power) {
    std::vector<float> values = curve.values();
    for (float& value : values) value = std::pow(value, static_cast<float>(power));
    return Curve(std::move(values));
}

// A long fragment has fewer places on a molecule, so it is commoner than it is seen to be.
Curve unhindered_lengths(std::vector<float> seen, const ByLength& molecules, double mean_length) {
    std::vector<double> places(length_steps, 1e-9);
    for (const auto& [steps, fragments] : molecules) {
        const double typical =
            std::max(8.0, static_cast<double>(steps) - mean_length / Curve::step);
        for (std::size_t l = 0; l < std::min(steps, length_steps); ++l) {
            places[l] += fragments * static_cast<double>(steps - l) / typical;
        }
    }
    const double usual =
        places[std::min(Curve::index(static_cast<float>(mean_length)), length_steps - 1)];
    for (std::size_t l = 0; l < length_steps; ++l) {
        seen[l] *= static_cast<float>(std::clamp(usual / places[l], 0.3, 3.0));
    }
    return length_curve(seen);
}

void set_mean_length(LibraryBias& bias) {
    bias.mean_length = 0;
    for (const Sampling& kind : bias.kinds) {
        for (std::size_t l = 0; l < length_steps; ++l) {
            bias.mean_length +=
                kind.share * kind.length.at(l) * Curve::step * Curve::step * static_cast<double>(l);
        }
    }
}

}  // namespace

FragmentHistograms::FragmentHistograms() {
    const std::vector<float> distances(distance_steps);
    kinds_.fill({std::vector<float>(length_steps), distances, distances});
}

void FragmentHistograms::add(const BiasEvidence::Fragment& fragment) {
    const auto count = [&](std::vector<float>& histogram, float distance) {
        histogram[std::min(Curve::index(distance), histogram.size() - 1)] += fragment.weight;
    };
    Counts& counts = kinds_[static_cast<std::size_t>(fragment.kind)];
    count(counts.length, fragment.length);
    count(counts.from_5p, fragment.from_5p);
    count(counts.from_3p, fragment.from_3p);
}

void FragmentHistograms::fit_lengths(LibraryBias& bias) const {
    for (std::size_t k = 0; k < read_kinds; ++k) {
        bias.kinds[k].length = length_curve(kinds_[k].length);
        bias.kinds[k].integrate();
    }
    set_mean_length(bias);
}

// With each fragment's molecule taken as known, the curves and the abundances are fitted in turn.
void FragmentHistograms::fit_curves(const std::vector<BiasEvidence::Molecule>& molecules,
                                    double evidence, LibraryBias& bias) const {
    const ByLength fragments = fragments_by_length(molecules);
    for (int round = 0; round < 2 * rounds_for_each_end; ++round) {
        const ByLength abundances = abundance_by_length(fragments, bias);
        const double power = round / 2 + 1 == rounds_for_each_end ? evidence : 1;
        for (std::size_t k = 0; k < read_kinds; ++k) {
            Sampling& kind = bias.kinds[k];
            if (kind.share < LibraryBias::negligible_share) continue;
            if (round % 2 == 0) {
                const auto offered = offered_places(abundances, kind.share, kind.room_to_3p);
                kind.from_5p = raised(end_curve(kinds_[k].from_5p, offered, knots_at_5p), power);
            } else {
                const auto offered = offered_places(abundances, kind.share, kind.room_to_5p);
                kind.from_3p = raised(end_curve(kinds_[k].from_3p, offered, knots.size()), power);
            }
            kind.integrate();
        }
    }
    constexpr auto pair = static_cast<std::size_t>(ReadKind::pair);
    bias.kinds[pair].length = unhindered_lengths(kinds_[pair].length, fragments, bias.mean_length);
    bias.kinds[pair].integrate();
    set_mean_length(bias);
}

}  // namespace mcsplicer
