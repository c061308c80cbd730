#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "mcsplicer/stats/site_label.hpp"

namespace mcsplicer {

// What becomes of a stray: a row whose id is known, but under another gene.
enum class Strays : std::uint8_t {
    join_if_sure,    // the one free row of its id, or the one with its gene's name: for a test
    join_first_free  // for showing, where a row too many is worse than a guess
};

// Finds the joined row for each row of a table: by id and gene id, or else by the id alone.
// The cells stay with the Target, since a test needs them whole and a page needs them small. It
// has:
//   Entry, strays               what one row brings, and the rule for strays
//   size(), with_id(id)         the joined rows: their number, and those of an id, ascending
//   id(row), gene_id(row)       and gene_name(row) for join_if_sure
//   label()                     of the table's current row
//   add(label)                  a new joined row, or none if the rows are fixed
//   is_free(row, entry), put(row, entry)
//   refuse_repeat(id, entry)    throws, unless the entry's sample may have a row twice
template <typename Target>
class RowJoiner {
public:
    using Entry = typename Target::Entry;

    explicit RowJoiner(Target& target) : target_(target) {}

    void place(std::string_view id, std::string_view gene_id, const Entry& entry) {
        if (place_exactly(id, gene_id, entry)) return;
        const auto may_join = [&](std::uint32_t row) {
            return Target::strays == Strays::join_first_free || target_.is_free(row, entry);
        };
        if (std::ranges::any_of(target_.with_id(id), may_join)) {
            strays_.emplace_back(target_.label(), entry);
        } else if (const std::optional<std::uint32_t> row = target_.add(target_.label())) {
            put(*row, entry);
        }
    }

    // Only at the table's end is it known whether a stray's gene has another id, or is a second
    // gene at the same site. Returns how many rows were joined by id alone.
    std::size_t finish() {
        const auto strays = std::exchange(strays_, {});
        std::unordered_map<std::string_view, int> rivals;
        for (const auto& [label, entry] : strays) ++rivals[label.id];
        std::size_t by_id_alone = 0;
        for (const auto& [label, entry] : strays) {
            if (Target::strays == Strays::join_first_free &&
                place_exactly(label.id, label.gene_id, entry))
                continue;
            std::optional<std::uint32_t> row = row_of_stray(label, entry, rivals[label.id] > 1);
            if (!row) row = target_.add(label);
            if (!row) continue;
            put(*row, entry);
            if (target_.gene_id(*row) != label.gene_id) ++by_id_alone;
        }
        return by_id_alone;
    }

private:
    void put(std::uint32_t row, const Entry& entry) {
        target_.put(row, entry);
        next_ = row + 1;
    }

    bool place_exactly(std::string_view id, std::string_view gene_id, const Entry& entry) {
        // Tables mostly line up, which saves the lookup.
        if (next_ < target_.size() && target_.id(next_) == id &&
            target_.gene_id(next_) == gene_id && target_.is_free(next_, entry)) {
            put(next_, entry);
            return true;
        }
        bool repeated = false;
        for (const std::uint32_t row : target_.with_id(id)) {
            if (target_.gene_id(row) != gene_id) continue;
            if (target_.is_free(row, entry)) {
                put(row, entry);
                return true;
            }
            repeated = true;
        }
        if (repeated) target_.refuse_repeat(id, entry);
        return false;
    }

    std::optional<std::uint32_t> row_of_stray(const SiteLabel& label, const Entry& entry,
                                              [[maybe_unused]] bool has_rival) {
        std::vector<std::uint32_t> free;
        for (const std::uint32_t row : target_.with_id(label.id)) {
            if (target_.is_free(row, entry)) free.push_back(row);
        }
        if constexpr (Target::strays == Strays::join_if_sure) {
            if (free.size() > 1 || has_rival) {
                std::erase_if(free, [&](std::uint32_t row) {
                    return target_.gene_name(row) != label.gene_name;
                });
            }
            if (free.size() > 1) return std::nullopt;
        }
        if (free.empty()) return std::nullopt;
        return free.front();
    }

    Target& target_;
    std::uint32_t next_ = 0;
    std::vector<std::pair<SiteLabel, Entry>> strays_;
};

}  // namespace mcsplicer
