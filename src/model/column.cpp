#include "mcsplicer/model/column.hpp"

namespace mcsplicer {
namespace {

inline double dot_of(std::span<const Batch> a, std::span<const Batch> b) {
    Batch even;
    Batch odd;
    std::size_t i = 0;
    for (; i + 1 < a.size(); i += 2) {
        even += a[i] * b[i];
        odd += a[i + 1] * b[i + 1];
    }
    if (i < a.size()) even += a[i] * b[i];
    return sum_of_slots(even + odd);
}

}  // namespace

MCSPLICER_VECTORISED double dot(const Column& a, const Column& b) {
    return dot_of(a.batches(), b.batches());
}

MCSPLICER_VECTORISED double sum(const Column& a) {
    Batch total;
    for (const Batch& batch : a.batches()) total += batch;
    return sum_of_slots(total);
}

MCSPLICER_VECTORISED void dots(const Column& with, std::span<const Column* const> columns,
                               double* out) {
    for (const Column* column : columns) *out++ = dot_of(with.batches(), column->batches());
}

MCSPLICER_VECTORISED void combine(const Column& base, std::span<const Column* const> columns,
                                  const double* factors, Column& out) {
    const std::span<Batch> result = out.batches();
    for (std::size_t i = 0; i < result.size(); ++i) result[i] = base.batches()[i];
    for (const Column* column : columns) {
        const Batch factor = *factors++;
        const std::span<const Batch> values = column->batches();
        for (std::size_t i = 0; i < result.size(); ++i) result[i] += factor * values[i];
    }
}

MCSPLICER_VECTORISED void multiply(const Column& a, const Column& b, Column& out) {
    const std::span<Batch> result = out.batches();
    for (std::size_t i = 0; i < result.size(); ++i) result[i] = a.batches()[i] * b.batches()[i];
}

MCSPLICER_VECTORISED void divide(const Column& numerator, const Column& denominator, Column& out) {
    const std::span<Batch> result = out.batches();
    for (std::size_t i = 0; i < result.size(); ++i) {
        result[i] = numerator.batches()[i] / (denominator.batches()[i] + 1e-30);
    }
}

}  // namespace mcsplicer
