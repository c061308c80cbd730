#include "mcsplicer/model/paths/likelihood.hpp"

namespace mcsplicer {

namespace {

// As many sums at once as the registers hold.
constexpr std::size_t most_side_by_side = 6;

// out[k] = the sum over batches of with(batch) × columns[k].
template <std::size_t size, typename With>
void sum_products(std::size_t batches, const Batch* const* columns, double* out, With with) {
    std::array<Batch, size> sums;
    for (std::size_t i = 0; i < batches; ++i) {
        const Batch factor = with(i);
        for (std::size_t k = 0; k < size; ++k) sums[k] += factor * columns[k][i];
    }
    for (std::size_t k = 0; k < size; ++k) out[k] = sum_of_slots(sums[k]);
}

// For any number of columns. `once` gives the same as `with`, and is used in one pass only.
template <typename Once, typename With>
void sum_products(std::size_t batches, std::span<const Batch* const> columns, double* out,
                  Once once, With with) {
    for (; columns.size() > most_side_by_side; out += most_side_by_side) {
        sum_products<most_side_by_side>(batches, columns.data(), out, with);
        columns = columns.subspan(most_side_by_side);
    }
    with_fixed_size<most_side_by_side>(columns.size(), [&](auto size) {
        sum_products<size()>(batches, columns.data(), out, once);
    });
}

}  // namespace

Likelihood::Likelihood(const GeneData& data, const Column& weights)
    : data_(data),
      weights_(weights),
      rates_(data.rows()),
      over_rates_(data.rows()),
      over_squares_(data.rows()),
      inverses_(data.rows()) {}

MCSPLICER_VECTORISED double Likelihood::evaluate(const Members& members,
                                                 const std::vector<Candidate>& candidates) {
    std::array<float, most_members> amounts;  // NOLINT: filled as far as it is read
    const std::size_t size = members.size();
    columns_.resize(size);
    const Batch** const columns = columns_.data();
    for (std::size_t p = 0; p < size; ++p) {
        amounts[p] = static_cast<float>(members[p].amount);
        columns[p] = candidates[members[p].candidate].rates.batches().data();
    }
    const std::span<Batch> rates = rates_.batches();
    const Batch* from = data_.base.batches().data();
    for (std::size_t p = 0; p < size; p += 4, from = rates.data()) {
        with_fixed_size<4>(std::min<std::size_t>(4, size - p), [&](auto count) {
            std::array<Batch, count()> factors;
            std::array<const Batch*, count()> own{};
            for (std::size_t k = 0; k < count; ++k) {
                factors[k] = amounts[p + k];
                own[k] = columns[p + k];
            }
            for (std::size_t i = 0; i < rates.size(); ++i) {
                Batch rate = from[i];
                for (std::size_t k = 0; k < count; ++k) rate += factors[k] * own[k][i];
                rates[i] = rate;
            }
        });
    }

    const Batch* const weights = weights_.batches().data();
    Batch* const inverses = inverses_.batches().data();
    Batch* const over_rates = over_rates_.batches().data();
    Batch* const over_squares = over_squares_.batches().data();
    constexpr std::size_t block = 16;  // few enough for a float's sum
    double total = 0;
    for (std::size_t first = 0; first < rates.size(); first += block) {
        Batch part;
        for (std::size_t i = first; i < std::min(first + block, rates.size()); ++i) {
            const Batch inverse = 1 / from[i];
            const Batch weight = weights[i];
            part += weight * logarithm(from[i]);
            inverses[i] = inverse;
            over_rates[i] = weight * inverse;
            over_squares[i] = weight * inverse * inverse;
        }
        total += sum_of_slots(part);
    }
    return total;
}

MCSPLICER_VECTORISED void Likelihood::differentiate(double* slopes, double* curvatures) const {
    const std::span<const Batch> over_rates = over_rates_.batches();
    const Batch* const over_squares = over_squares_.batches().data();
    for (std::size_t p = 0; p < columns_.size(); ++p) {
        const Batch* const own = columns_[p];
        Batch slope;
        const auto scaled = [&](std::size_t i) { return own[i] * over_squares[i]; };
        sum_products(
            over_rates.size(), std::span(columns_).first(p + 1), curvatures + p * columns_.size(),
            [&](std::size_t i) {
                slope += own[i] * over_rates[i];
                return scaled(i);
            },
            scaled);
        slopes[p] = sum_of_slots(slope);
    }
}

MCSPLICER_VECTORISED Likelihood::Moments Likelihood::moments_of(const Column& path,
                                                                double* cross) const {
    const std::span<const Batch> own = path.batches();
    const Batch* const inverses = inverses_.batches().data();
    const Batch* const over_rates = over_rates_.batches().data();
    const Batch* const over_squares = over_squares_.batches().data();
    const std::size_t entries = data_.first_bin_row / Batch::width;
    Batch slope;
    Batch bin_squares;
    Batch squares;
    Batch cubes;
    const auto scaled = [&](std::size_t i) { return own[i] * over_squares[i]; };
    const auto with_moments = [&](std::size_t i) {
        const Batch square = scaled(i) * own[i];
        slope += own[i] * over_rates[i];
        if (i < entries) {
            squares += square;
            cubes += square * (own[i] * inverses[i]);
        } else {
            bin_squares += square;
        }
        return scaled(i);
    };
    sum_products(own.size(), columns_, cross, with_moments, scaled);
    return {sum_of_slots(slope), sum_of_slots(squares + bin_squares), sum_of_slots(squares),
            sum_of_slots(cubes)};
}

}  // namespace mcsplicer
