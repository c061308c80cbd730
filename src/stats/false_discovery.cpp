#include "mcsplicer/stats/false_discovery.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace mcsplicer {

std::vector<double> q_values(std::span<const double> p_values) {
    std::vector<std::size_t> order;
    for (std::size_t i = 0; i < p_values.size(); ++i) {
        if (!std::isnan(p_values[i])) order.push_back(i);
    }
    std::ranges::sort(order, {}, [&](std::size_t i) { return p_values[i]; });
    std::vector<double> result(p_values.begin(), p_values.end());
    double least = 1;
    for (std::size_t rank = order.size(); rank > 0; --rank) {
        double& value = result[order[rank - 1]];
        value = least =
            std::min(least, value * static_cast<double>(order.size()) / static_cast<double>(rank));
    }
    return result;
}

double simes_p_value(std::span<const double> p_values) {
    double least = std::numeric_limits<double>::quiet_NaN();
    for (const double q : q_values(p_values)) least = std::fmin(least, q);
    return least;
}

std::vector<double> gene_q_values(std::span<const double> p_values,
                                  std::span<const std::uint32_t> genes) {
    if (genes.empty()) return {};
    std::vector<std::vector<double>> by_gene(std::ranges::max(genes) + std::size_t{1});
    for (std::size_t i = 0; i < genes.size(); ++i) by_gene[genes[i]].push_back(p_values[i]);
    std::vector<double> simes;
    simes.reserve(by_gene.size());
    for (const std::vector<double>& own : by_gene) simes.push_back(simes_p_value(own));
    const std::vector<double> of_gene = q_values(simes);
    std::vector<double> result;
    result.reserve(genes.size());
    for (const std::uint32_t gene : genes) result.push_back(of_gene[gene]);
    return result;
}

}  // namespace mcsplicer
