#include "mcsplicer/tables/diff_samples.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/tables/diff_columns.hpp"
#include "mcsplicer/tables/row_joiner.hpp"

namespace mcsplicer {
namespace {

// One sample of a table, as the target of a RowJoiner.
class SampleTarget {
public:
    struct Entry {
        Measurement measurement;
        std::uint8_t flags = 0;
    };
    static constexpr Strays strays = Strays::join_if_sure;

    SampleTarget(const TableReader& table, const QuantColumns& columns, SiteIndex& index,
                 NewSites new_sites, SampleRows& sample)
        : table_(table),
          columns_(columns),
          index_(index),
          adding_(new_sites == NewSites::add),
          sample_(sample) {}

    [[nodiscard]] std::size_t size() const { return index_.size(); }
    [[nodiscard]] std::span<const std::uint32_t> with_id(std::string_view site_id) const {
        return index_.with_id(site_id);
    }
    [[nodiscard]] std::string_view id(std::uint32_t site) const { return index_[site].id; }
    [[nodiscard]] std::string_view gene_id(std::uint32_t site) const {
        return index_[site].gene_id;
    }
    [[nodiscard]] std::string_view gene_name(std::uint32_t site) const {
        return index_[site].gene_name;
    }
    [[nodiscard]] SiteLabel label() const { return columns_.label(); }
    [[nodiscard]] bool is_free(std::uint32_t site, const Entry& /*entry*/) const {
        return !sample_.has(site);
    }

    std::optional<std::uint32_t> add(SiteLabel site) {
        if (!adding_) return std::nullopt;
        return index_.add(std::move(site));
    }

    void put(std::uint32_t site, const Entry& entry) {
        if (site >= sample_.flags.size()) {
            // Grown in small steps, as hundreds of samples may grow side by side.
            if (index_.size() > sample_.flags.capacity()) {
                sample_.flags.reserve(index_.size() + (adding_ ? index_.size() / 8 : 0));
                sample_.measurements.reserve(sample_.flags.capacity());
            }
            sample_.flags.resize(index_.size(), SampleRows::no_row);
            sample_.measurements.resize(index_.size());
        }
        sample_.measurements[site] = entry.measurement;
        sample_.flags[site] = entry.flags;
    }

    void refuse_repeat(std::string_view site_id, const Entry& /*entry*/) const {
        // A transcript on both X and Y has one id; a site's id holds its contig.
        if (table_.kind() == TableKind::isoforms) return;
        table_.fail(
            fmt::format("sample {} has a second row for {}; give each sample once, under a "
                        "name of its own (quant --sample)",
                        sample_.name, site_id));
    }

private:
    const TableReader& table_;
    const QuantColumns& columns_;
    SiteIndex& index_;
    bool adding_;
    SampleRows& sample_;
};

// Its members refer to each other, so it stays where it is made.
struct SampleInProgress {
    SampleInProgress(const TableReader& table, const QuantColumns& columns, SiteIndex& index,
                     NewSites new_sites)
        : target(table, columns, index, new_sites, rows), joiner(target) {}

    SampleRows rows;
    SampleTarget target;
    RowJoiner<SampleTarget> joiner;
};

}  // namespace

std::vector<SampleRows> read_sample_rows(TableReader& table, SiteIndex& index, NewSites new_sites,
                                         const SampleFilter& is_wanted, const std::string& value) {
    const QuantColumns columns(table, value);
    std::map<std::string, SampleInProgress, std::less<>> samples;
    SampleInProgress* current = nullptr;
    while (table.next()) {
        if (current == nullptr || current->rows.name != columns.sample()) {
            if (columns.sample().empty()) table.fail("has no sample name; add one");
            const auto [entry, is_new] = samples.try_emplace(std::string(columns.sample()), table,
                                                             columns, index, new_sites);
            current = &entry->second;
            if (is_new)
                current->rows = {entry->first, table.path(), is_wanted(entry->first, table.path())};
        }
        if (!current->rows.wanted) continue;
        ++current->rows.rows;
        current->joiner.place(columns.id(), columns.gene_id(),
                              {columns.measurement(), columns.flags()});
    }
    std::vector<SampleRows> result;
    for (auto& [name, sample] : samples) {
        sample.rows.joined_by_id_alone = sample.joiner.finish();
        result.push_back(std::move(sample.rows));
    }
    return result;
}

}  // namespace mcsplicer
