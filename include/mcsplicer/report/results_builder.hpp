#pragma once

#include <functional>
#include <unordered_map>

#include "mcsplicer/report/results.hpp"
#include "mcsplicer/stats/site_label.hpp"

namespace mcsplicer {

// Gathers the tables of one subject into the cells that the page shows.
class ResultsBuilder {
public:
    explicit ResultsBuilder(TableKind subject) { results_.subject = subject; }

    // Throws DataError for a share outside 0 to 1, and for a sample that has a row twice.
    void add(TableReader& table);

    [[nodiscard]] const Results& results() const { return results_; }

private:
    template <typename Column>
    class Target;

    void add_measures(TableReader& table);
    void add_differences(TableReader& table);
    std::uint32_t add_row(const SiteLabel& label);
    std::uint8_t flags_code(const TableReader& table, std::size_t column);

    Results results_;
    std::unordered_multimap<std::string, std::uint32_t> rows_by_id_;
    std::unordered_map<std::string, std::uint32_t> genes_by_name_;
};

}  // namespace mcsplicer
