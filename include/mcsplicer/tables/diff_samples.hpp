#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "mcsplicer/stats/measurements.hpp"
#include "mcsplicer/tables/diff_sites.hpp"

namespace mcsplicer {

// One sample's rows, by the numbers of a SiteIndex.
struct SampleRows {
    static constexpr std::uint8_t no_row = 0xFF;

    std::string name;
    std::string path;
    bool wanted = true;  // if not, only the name and the path are kept
    std::vector<Measurement> measurements;
    std::vector<std::uint8_t> flags;  // carried_flags, or no_row
    std::size_t rows = 0;
    std::size_t joined_by_id_alone = 0;

    [[nodiscard]] bool has(std::size_t site) const {
        return site < flags.size() && flags[site] != no_row;
    }
};

// Whether a sample's rows are needed. It is asked once for each, and may throw to refuse one.
using SampleFilter = std::function<bool(const std::string& sample, const std::string& path)>;

// Whether a table's new sites are added to the index. If not, their rows are only counted, and
// the index may be shared between threads.
enum class NewSites { add, skip };

// Throws DataError for a sample that has a row twice. `value` is
// as for QuantColumns.
std::vector<SampleRows> read_sample_rows(TableReader& table, SiteIndex& index, NewSites new_sites,
                                         const SampleFilter& is_wanted,
                                         const std::string& value = "");

}  // namespace mcsplicer
