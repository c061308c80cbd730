#include "mcsplicer/tables/diff_samples.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/tables/diff_columns.hpp"

namespace mcsplicer {
namespace {

// A row whose id is known, but under another gene. Only the sample's other rows can tell whether
// its gene has another id, or is a second gene at the same site.
struct StrayRow {
    SiteLabel label;
    Measurement measurement;
    std::uint8_t flags = 0;
};

struct SampleInProgress {
    SampleRows rows;
    std::vector<StrayRow> strays;
    std::size_t next_site = 0;  // tables mostly have their rows in one order
};

class RowPlacer {
public:
    RowPlacer(TableReader& table, SiteIndex& index, NewSites new_sites, const std::string& value)
        : table_(table),
          columns_(table, value),
          index_(index),
          adding_(new_sites == NewSites::add) {}

    std::vector<SampleRows> read(const SampleFilter& is_wanted) {
        std::map<std::string, SampleInProgress, std::less<>> samples;
        SampleInProgress* current = nullptr;
        while (table_.next()) {
            if (current == nullptr || current->rows.name != columns_.sample()) {
                if (columns_.sample().empty()) table_.fail("has no sample name; add one");
                const auto [entry, is_new] = samples.try_emplace(std::string(columns_.sample()));
                current = &entry->second;
                if (is_new) {
                    current->rows = {entry->first, table_.path(),
                                     is_wanted(entry->first, table_.path())};
                }
            }
            if (current->rows.wanted) take_row(*current);
        }
        std::vector<SampleRows> result;
        for (auto& [name, sample] : samples) {
            place_strays(sample);
            result.push_back(std::move(sample.rows));
        }
        return result;
    }

private:
    void put(SampleRows& sample, std::size_t site, Measurement measurement,
             std::uint8_t flags) const {
        if (site >= sample.flags.size()) {
            // Grown in small steps, as hundreds of samples may grow side by side.
            if (index_.size() > sample.flags.capacity()) {
                sample.flags.reserve(index_.size() + (adding_ ? index_.size() / 8 : 0));
                sample.measurements.reserve(sample.flags.capacity());
            }
            sample.flags.resize(index_.size(), SampleRows::no_row);
            sample.measurements.resize(index_.size());
        }
        sample.measurements[site] = measurement;
        sample.flags[site] = flags;
    }

    [[nodiscard]] std::optional<std::size_t> site_of_row(const SampleInProgress& sample) const {
        const auto fits = [&](std::size_t site) {
            return index_[site].id == columns_.id() && index_[site].gene_id == columns_.gene_id();
        };
        const std::size_t next = sample.next_site;
        if (next < index_.size() && fits(next) && !sample.rows.has(next)) return next;
        bool repeated = false;
        for (const std::uint32_t site : index_.with_id(columns_.id())) {
            if (!fits(site)) continue;
            if (!sample.rows.has(site)) return site;
            repeated = true;
        }
        // A transcript on both X and Y has one id; a site's id holds its contig.
        if (repeated && table_.kind() != TableKind::isoforms) {
            table_.fail(
                fmt::format("sample {} has a second row for {}; give each sample once, under a "
                            "name of its own (quant --sample)",
                            sample.rows.name, columns_.id()));
        }
        return std::nullopt;
    }

    void take_row(SampleInProgress& sample) {
        ++sample.rows.rows;
        const Measurement measurement = columns_.measurement();
        std::optional<std::size_t> site = site_of_row(sample);
        if (!site) {
            const auto others = index_.with_id(columns_.id());
            if (!std::ranges::all_of(others, [&](auto other) { return sample.rows.has(other); })) {
                sample.strays.push_back({columns_.label(), measurement, columns_.flags()});
                return;
            }
            if (!adding_) return;
            site = index_.add(columns_.label());
        }
        put(sample.rows, *site, measurement, columns_.flags());
        sample.next_site = *site + 1;
    }

    // A stray joins the one site of its id that is still free, or the one with its gene's name.
    // Where two genes share a site and nothing tells them apart, neither is joined.
    void place_strays(SampleInProgress& sample) {
        std::unordered_map<std::string_view, int> rivals;
        for (const StrayRow& stray : sample.strays) ++rivals[stray.label.id];
        for (const StrayRow& stray : sample.strays) {
            std::vector<std::uint32_t> free;
            for (const std::uint32_t site : index_.with_id(stray.label.id)) {
                if (!sample.rows.has(site)) free.push_back(site);
            }
            if (free.size() > 1 || rivals[stray.label.id] > 1) {
                std::erase_if(free, [&](std::uint32_t site) {
                    return index_[site].gene_name != stray.label.gene_name;
                });
            }
            if (free.size() != 1 && adding_) free = {index_.add(stray.label)};
            if (free.size() != 1) continue;
            put(sample.rows, free.front(), stray.measurement, stray.flags);
            if (index_[free.front()].gene_id != stray.label.gene_id)
                ++sample.rows.joined_by_id_alone;
        }
        sample.strays = {};
    }

    TableReader& table_;
    QuantColumns columns_;
    SiteIndex& index_;
    bool adding_;
};

}  // namespace

std::vector<SampleRows> read_sample_rows(TableReader& table, SiteIndex& index, NewSites new_sites,
                                         const SampleFilter& is_wanted, const std::string& value) {
    return RowPlacer(table, index, new_sites, value).read(is_wanted);
}

}  // namespace mcsplicer
