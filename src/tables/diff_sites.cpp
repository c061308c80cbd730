#include "mcsplicer/tables/diff_sites.hpp"

namespace mcsplicer {

std::uint32_t SiteIndex::add(SiteLabel label) {
    const auto site = static_cast<std::uint32_t>(labels_.size());
    by_id_[labels_.emplace_back(std::move(label)).id].push_back(site);
    return site;
}

std::span<const std::uint32_t> SiteIndex::with_id(std::string_view id) const {
    const auto found = by_id_.find(id);
    if (found == by_id_.end()) return {};
    return found->second;
}

}  // namespace mcsplicer
