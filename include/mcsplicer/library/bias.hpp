#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "mcsplicer/count/gene_counts.hpp"

namespace mcsplicer {

// A function of a distance in bases, constant past its last step.
class Curve {
public:
    static constexpr float step = 8;

    Curve() : values_{1} {}
    // Value i holds for distances that round to i steps.
    explicit Curve(std::vector<float> values) : values_(std::move(values)) {}

    static std::size_t index(float distance) {
        const auto half_steps = static_cast<std::int32_t>(distance * (2 / step));
        return static_cast<std::uint32_t>(std::max(half_steps + 1, 0)) / 2;
    }
    [[nodiscard]] float operator()(float distance) const { return at(index(distance)); }
    [[nodiscard]] float at(std::size_t i) const { return values_[std::min(i, values_.size() - 1)]; }
    [[nodiscard]] const std::vector<float>& values() const { return values_; }

private:
    std::vector<float> values_;
};

// How one kind of read samples a molecule. A fragment's rate is the product of three factors:
//
//   5' ---------[=============]------------------ 3'
//       from_5p      length          from_3p
struct Sampling {
    float share = 0;  // of the library's fragments
    Curve length;     // a density over bases
    Curve from_5p;
    Curve from_3p;

    // The rate of the rest of a fragment, given the room that one of its ends leaves it.
    Curve room_to_5p;
    Curve room_to_3p;
    // Fills those two from the others.
    void integrate();

    // Their product is the rate of the fragments in which a read spans a junction, by its distances
    // from the two ends.
    Curve spanning_5p;
    Curve spanning_3p;
    void integrate_spanning(float read_length);
};

// What a sample's genes have in common.
struct LibraryBias {
    static constexpr float longest_fragment = 2400;

    std::array<Sampling, read_kinds> kinds;
    // A long read is a whole molecule, or what is left of one: length then earns no more reads.
    bool long_reads = false;
    double bases_read = 100;  // of a fragment
    double mean_length = 200;
    // The variance of a coverage bin's factor: 0 for even coverage.
    double unevenness = 0;
    // The variance of each base's own factor, as from priming.
    double roughness = 0;
    // How well fragments come through the protocol, by their percentage of G and C.
    std::array<float, 101> gc_yield = [] {
        std::array<float, 101> even{};
        even.fill(1);
        return even;
    }();
    // A typical intron's depth from unspliced RNA, over its gene's. Along the intron it falls from
    // 1 + slope to 1 − slope times that.
    double unspliced_level = 0.02;
    double unspliced_slope = 0;
    // For long reads: the mean bases between breaks, and the share that stop short of the 3' end.
    double intact_length = 3000;
    double broken_at_3p = 0.1;
    // How many of a gene's transcripts are expressed, where it has many.
    double expressed_transcripts = 4;
    // How many expressed paths of a gene the annotation lacks.
    double missing_paths = 0.1;

    [[nodiscard]] const Sampling& of(ReadKind kind) const {
        return kinds[static_cast<std::size_t>(kind)];
    }

    // How many fragments show a junction, for each unit of abundance that takes it.
    [[nodiscard]] double junction_places() const { return long_reads ? 1 : bases_read; }

    // The chance that one of a gene's transcripts is expressed.
    [[nodiscard]] double transcript_prior(double transcripts) const {
        return std::min(0.95, expressed_transcripts / (transcripts + expressed_transcripts / 4));
    }

    // Short reads' fragments per base at `at` on a molecule, each end counting for half.
    [[nodiscard]] float density(float at, float molecule) const {
        const std::size_t before = Curve::index(at);
        const std::size_t after = Curve::index(molecule - at);
        float total = 0;
        for (const Sampling& kind : kinds) {
            if (kind.share < negligible_share) continue;
            total += kind.share * (kind.from_5p.at(before) * kind.room_to_3p.at(after) +
                                   kind.room_to_5p.at(before) * kind.from_3p.at(after));
        }
        return total / 2;
    }

    // Short reads' fragments that show a junction at `at` on a molecule.
    [[nodiscard]] float spanning(float at, float molecule) const {
        float total = 0;
        for (const Sampling& kind : kinds) {
            if (kind.share >= negligible_share)
                total += kind.share * kind.spanning_5p(at) * kind.spanning_3p(molecule - at);
        }
        return total;
    }

    // The depth 2,500 bases from a molecule's 3' end, over that at 500: 1 for intact RNA.
    [[nodiscard]] double far_coverage() const {
        constexpr float molecule = 10000;
        if (long_reads) return std::exp(-2000 / intact_length);
        const float near = density(molecule - 500, molecule);
        return near > 0 ? density(molecule - 2500, molecule) / near : 1;
    }

    static constexpr float negligible_share = 0.01F;
};

}  // namespace mcsplicer
