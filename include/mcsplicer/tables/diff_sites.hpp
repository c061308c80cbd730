#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "mcsplicer/stats/site_label.hpp"
#include "mcsplicer/tables/table_reader.hpp"

namespace mcsplicer {

// Numbers the sites in the order in which they are added. Several may have one id.
class SiteIndex {
public:
    std::uint32_t add(SiteLabel label);

    [[nodiscard]] std::size_t size() const { return labels_.size(); }
    [[nodiscard]] const SiteLabel& operator[](std::size_t site) const { return labels_[site]; }
    [[nodiscard]] std::span<const std::uint32_t> with_id(std::string_view id) const;

private:
    std::deque<SiteLabel> labels_;  // never moved, as the keys below point into them
    std::unordered_map<std::string_view, std::vector<std::uint32_t>> by_id_;
};

}  // namespace mcsplicer
