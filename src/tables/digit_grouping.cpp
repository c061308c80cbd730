#include "mcsplicer/tables/digit_grouping.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"

namespace mcsplicer {
namespace {

// quant writes five digits, so one in eleven of its fractional counts from 1 to 10 looks grouped.
// That this many do, and none shows otherwise, happens to under one table in a thousand.
constexpr std::size_t suspects_to_refuse = 3;
constexpr std::string_view regrouping_advice =
    "save the table without thousands separators, or give it as mcsplicer wrote it";

// As 1.006 and 12.345.678 are.
bool has_grouping_points(std::string_view cell) {
    if (cell.size() < 5 || cell.size() % 4 == 0 || cell.front() == '0') return false;
    for (std::size_t i = 0; i < cell.size(); ++i) {
        const bool is_digit = cell[i] >= '0' && cell[i] <= '9';
        if ((cell.size() - i) % 4 == 0 ? cell[i] != '.' : !is_digit) return false;
    }
    return true;
}

}  // namespace

bool is_local_number(std::string_view cell) {
    std::string digits(cell);
    for (const std::string_view mark : {",", ".", " ", "'", "\u00A0", "\u202F", "\u2019"}) {
        for (std::size_t at = 0; (at = digits.find(mark, at)) != std::string::npos;)
            digits.erase(at, mark.size());
    }
    return digits.size() < cell.size() && parse_real(digits);
}

DigitGrouping::DigitGrouping(const std::vector<std::string>& columns) : columns_(columns) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
        const std::string& name = columns[i];
        if (name.starts_with("fragments")) counts_.push_back(i);
        if (name == "position" || name == "start" || name == "end") positions_.push_back(i);
    }
    const auto part = std::ranges::find(columns, "fragments_using");
    const auto whole = std::ranges::find(columns, "fragments_considered");
    if (part == columns.end() || whole == columns.end()) return;
    using_ = static_cast<std::size_t>(part - columns.begin());
    considered_ = static_cast<std::size_t>(whole - columns.begin());
}

void DigitGrouping::see(std::span<const std::string_view> cells, const LineReader& lines) {
    const auto refuse = [&](std::size_t column) {
        lines.fail(fmt::format("{} is {}, with its digits grouped in thousands; {}",
                               columns_[column], cells[column], regrouping_advice));
    };
    for (const std::size_t column : positions_) {
        if (has_grouping_points(cells[column])) refuse(column);
    }
    if (using_ != considered_ && has_grouping_points(cells[considered_]) &&
        parse_real(cells[using_]).value_or(0) > 1 + parse_real(cells[considered_]).value_or(0)) {
        refuse(considered_);
    }
    for (const std::size_t column : counts_) {
        if (!settled_) see_count(column, cells[column], lines.line_number());
    }
}

void DigitGrouping::see_count(std::size_t column, std::string_view cell, std::int64_t line) {
    if (!has_grouping_points(cell)) {
        // A true fraction, or a thousand that is not grouped.
        settled_ = cell.size() > 3 || cell.find('.') != std::string_view::npos;
    } else if (cell.size() == 5 && !cell.ends_with(".000") &&
               suspects_.size() < suspects_to_refuse) {
        if (suspects_.empty())
            first_suspect_ = fmt::format("line {}: {} is {}", line, columns_[column], cell);
        suspects_.emplace(cell);
    }
}

void DigitGrouping::conclude(const std::string& path) {
    if (std::exchange(settled_, true) || suspects_.empty()) return;
    if (suspects_.size() >= suspects_to_refuse) {
        throw DataError(
            fmt::format("{}, {}, and all its counts with a point look grouped in thousands; {}",
                        path, first_suspect_, regrouping_advice));
    }
    log::warn(fmt::format(
        "{}, {}, which is read as a fraction; if its digits are grouped in thousands, {}", path,
        first_suspect_, regrouping_advice));
}

}  // namespace mcsplicer
