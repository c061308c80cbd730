#include "mcsplicer/model/resample.hpp"

#include <numeric>

#include "mcsplicer/core/hash.hpp"

namespace mcsplicer {
namespace {

// From this mean on, a normal with the Poisson's skew stands in for it.
constexpr float large_mean = 12;

class SlotRandom {
public:
    explicit SlotRandom(const std::array<Batch, 4>& state) {
        for (std::size_t i = 0; i < 4; ++i) s_[i] = reinterpret_cast<Batch::Bits>(state[i].slots);
    }
    void save(std::array<Batch, 4>& state) const {
        for (std::size_t i = 0; i < 4; ++i) state[i].slots = reinterpret_cast<Batch::Floats>(s_[i]);
    }

    Batch uniform() { return as_floats(next() >> 8U) * 0x1p-24; }

    // The sum of eight random bytes, centred and scaled.
    Batch normal() {
        Batch::Bits total{};
        for (int word = 0; word < 2; ++word) {
            const Batch::Bits bits = next();
            total += (bits & 0x00FF00FFU) + ((bits >> 8U) & 0x00FF00FFU);
        }
        return (as_floats((total & 0xFFFFU) + (total >> 16U)) - 8 * 127.5) * (1 / 209.02153);
    }

private:
    static Batch as_floats(const Batch::Bits& bits) {
        return Batch(
            __builtin_convertvector(reinterpret_cast<Batch::Integers>(bits), Batch::Floats));
    }

    Batch::Bits next() {
        const Batch::Bits sum = s_[0] + s_[3];
        const Batch::Bits result = ((sum << 7U) | (sum >> 25U)) + s_[0];
        const Batch::Bits shifted = s_[1] << 9U;
        s_[2] ^= s_[0];
        s_[3] ^= s_[1];
        s_[1] ^= s_[2];
        s_[0] ^= s_[3];
        s_[2] ^= shifted;
        s_[3] = (s_[3] << 11U) | (s_[3] >> 21U);
        return result;
    }

    Batch::Bits s_[4];  // NOLINT: std::array would drop the vector attribute
};

MCSPLICER_VECTORISED void draw_poisson(const std::vector<float>& means,
                                       const std::vector<float>& chance_of_none,
                                       std::array<Batch, 4>& state, std::vector<Batch>& drawn) {
    SlotRandom random(state);
    for (std::size_t i = 0; i < means.size(); ++i) {
        const float mean = means[i];
        if (mean >= large_mean) {
            const Batch z = random.normal();
            drawn[i] = larger<Batch>(0, mean + std::sqrt(mean) * z + (z * z - 1) * (1.0 / 6));
            continue;
        }
        // By inversion: the number of steps of the distribution function below the uniform.
        const Batch u = random.uniform();
        Batch::Bits steps{};
        float chance = chance_of_none[i];
        float below = chance;
        for (float k = 1; below < 0.9998F; ++k) {
            steps -= less_mask(below, u);
            chance *= mean / k;
            below += chance;
        }
        drawn[i] =
            Batch(__builtin_convertvector(reinterpret_cast<Batch::Integers>(steps), Batch::Floats));
    }
    random.save(state);
}

}  // namespace

Resampler::Resampler(std::span<const float> counts, std::uint64_t seed)
    : counts_(counts.begin(), counts.end()), scalar_state_(seed), drawn_(counts.size()) {
    chance_of_none_.reserve(counts.size());
    for (const float count : counts)
        chance_of_none_.push_back(std::exp(-std::min(count, large_mean)));
    std::uint64_t counter = 0;
    for (Batch& word : state_) {
        Batch::Bits bits{};
        for (std::size_t slot = 0; slot < Batch::width; ++slot) {
            bits[slot] = static_cast<std::uint32_t>(hash_step(seed, ++counter));
        }
        word.slots = reinterpret_cast<Batch::Floats>(bits);
    }
}

const std::vector<Batch>& Resampler::poisson() {
    draw_poisson(counts_, chance_of_none_, state_, drawn_);
    return drawn_;
}

Batch Resampler::normal() {
    SlotRandom random(state_);
    const Batch drawn = random.normal();
    random.save(state_);
    return drawn;
}

const std::vector<Batch>& Resampler::multinomial() {
    poisson();
    const auto uniform = [this] {
        scalar_state_ += 0x9E3779B97F4A7C15U;
        return static_cast<double>(hash_step(scalar_state_, 0) >> 11U) * 0x1p-53;
    };
    const auto pick = [&](const std::vector<double>& cumulative) {
        const auto at = std::upper_bound(cumulative.begin(), cumulative.end() - 1,
                                         uniform() * cumulative.back());
        return static_cast<std::size_t>(at - cumulative.begin());
    };
    std::vector<double> observed(counts_.begin(), counts_.end());
    std::partial_sum(observed.begin(), observed.end(), observed.begin());
    const double wanted = std::max(1.0, std::round(observed.back()));

    std::vector<double> present(counts_.size());
    std::vector<double> cumulative(counts_.size());
    for (std::size_t slot = 0; slot < Batch::width; ++slot) {
        for (std::size_t i = 0; i < present.size(); ++i) present[i] = std::round(drawn_[i][slot]);
        std::partial_sum(present.begin(), present.end(), cumulative.begin());
        double total = cumulative.back();
        for (; total < wanted; ++total) ++present[pick(observed)];
        while (total > wanted) {
            // A fragment that has been removed already is drawn again.
            const std::size_t i = pick(cumulative);
            if (uniform() * std::round(drawn_[i][slot]) < present[i]) {
                --present[i];
                --total;
            }
        }
        for (std::size_t i = 0; i < present.size(); ++i) {
            drawn_[i].slots[slot] = static_cast<float>(present[i]);
        }
    }
    return drawn_;
}

}  // namespace mcsplicer
