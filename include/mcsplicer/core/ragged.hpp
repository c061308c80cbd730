#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace mcsplicer {

// Rows of different lengths, in one allocation.
template <typename T>
class Ragged {
public:
    [[nodiscard]] std::size_t size() const { return ends_.size(); }
    [[nodiscard]] bool empty() const { return ends_.empty(); }
    [[nodiscard]] std::span<const T> operator[](std::size_t row) const {
        return {items_.data() + start(row), items_.data() + ends_[row]};
    }
    // Every row's items, and where among them a row starts.
    [[nodiscard]] const std::vector<T>& items() const { return items_; }
    [[nodiscard]] std::vector<T>& items() { return items_; }
    [[nodiscard]] std::size_t start(std::size_t row) const { return row == 0 ? 0 : ends_[row - 1]; }

    // A row is built item by item, or added whole.
    void push(const T& item) { items_.push_back(item); }
    void end_row() { ends_.push_back(static_cast<std::uint32_t>(items_.size())); }
    void add_row(std::span<const T> row) {
        for (const T& item : row) items_.push_back(item);  // rows are too short for memmove to pay
        end_row();
    }
    void reserve(std::size_t rows, std::size_t items) {
        ends_.reserve(rows);
        items_.reserve(items);
    }
    void truncate(std::size_t rows) {
        items_.resize(start(rows));
        ends_.resize(rows);
    }
    void clear() {
        items_.clear();
        ends_.clear();
    }

    friend bool operator==(const Ragged&, const Ragged&) = default;

private:
    std::vector<T> items_;
    std::vector<std::uint32_t> ends_;
};

}  // namespace mcsplicer
