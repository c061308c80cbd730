#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "mcsplicer/stats/measurements.hpp"
#include "mcsplicer/tables/diff_sites.hpp"

namespace mcsplicer {

// The flags of quant that diff passes on, a bit for each.
inline constexpr std::array<std::string_view, 6> carried_flags = {
    "not_converged",    "overlaps_gene",     "poor_fit",
    "not_identifiable", "unexplained_reads", "multimapped"};
// The next bit is for any flag at all, and diff calls it weak_samples.
inline constexpr std::size_t any_flag_bit = carried_flags.size();

// Reads what diff needs from the current row of any of quant's tables.
class QuantColumns {
public:
    // Throws DataError for a diff table, and for one that lacks a column.
    // A `value` names a column of any numbers to take in place of the share.
    explicit QuantColumns(const TableReader& table, const std::string& value = "");

    [[nodiscard]] std::string_view sample() const { return table_.text(sample_); }
    [[nodiscard]] std::string_view id() const { return table_.text(table_.id_column()); }
    [[nodiscard]] std::string_view gene_id() const { return table_.text(gene_id_); }
    [[nodiscard]] SiteLabel label() const;
    // Throws DataError for a number that cannot be.
    [[nodiscard]] Measurement measurement() const;
    [[nodiscard]] std::uint8_t flags() const;

private:
    [[nodiscard]] float number_up_to(std::size_t column, double most) const;

    const TableReader& table_;
    std::size_t sample_ = 0;
    std::size_t gene_id_ = 0;
    std::size_t gene_name_ = 0;
    std::size_t share_ = 0;
    std::size_t standard_error_ = 0;
    std::size_t flags_ = 0;
    std::optional<std::size_t> value_;
    std::optional<std::size_t> annotated_;
    std::optional<std::size_t> contig_;
    std::optional<std::size_t> position_;
    std::vector<std::size_t> fragments_;
    std::vector<std::size_t> identifying_;
};

}  // namespace mcsplicer
