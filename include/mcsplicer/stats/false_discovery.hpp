#pragma once

#include <cstdint>
#include <span>
#include <vector>

// A NaN is no test: it does not count, and it gets NaN.
namespace mcsplicer {

// Below this, the log and the report count a row as changed.
inline constexpr double significant_q = 0.05;

// Benjamini and Hochberg (1995).
std::vector<double> q_values(std::span<const double> p_values);

// Simes (1986): for "any of these differs". It holds for tests that tend to agree.
double simes_p_value(std::span<const double> p_values);

// For each test, the q-value of its gene: Simes (1986) within genes, which are numbered from 0,
// and Benjamini-Hochberg across them.
std::vector<double> gene_q_values(std::span<const double> p_values,
                                  std::span<const std::uint32_t> genes);

}  // namespace mcsplicer
