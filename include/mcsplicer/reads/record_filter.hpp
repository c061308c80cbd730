#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "mcsplicer/io/alignment_file.hpp"
#include "mcsplicer/reads/read_options.hpp"

namespace mcsplicer {

// What became of a record. Counts files store the tally in this order.
enum class Fate : std::uint8_t {
    used,
    unmapped,
    secondary,
    supplementary,
    qc_failed,
    duplicate,
    multimapped,
    low_mapq,
    contig_not_annotated,
    outside_genes,
    not_selected,
};

inline constexpr std::array<std::string_view, 11> fate_names = {
    "used",        "unmapped",    "secondary", "supplementary",        "qc_failed",
    "duplicate",   "multimapped", "low_mapq",  "contig_not_annotated", "outside_genes",
    "not_selected"};

struct RecordTally {
    std::array<std::uint64_t, fate_names.size()> by_fate{};
    std::uint64_t duplicates = 0;  // flagged so, whether kept or not

    [[nodiscard]] std::uint64_t of(Fate fate) const {
        return by_fate[static_cast<std::size_t>(fate)];
    }
    [[nodiscard]] std::uint64_t total() const {
        std::uint64_t sum = 0;
        for (const std::uint64_t count : by_fate) sum += count;
        return sum;
    }
};

// How much of a record counts, and how much more would if all of a read's alignments were true.
struct RecordWeight {
    float used = 0;
    float multimapped = 0;
};

// Why the record itself rules out its use; `used` if nothing does.
inline Fate screen(const Alignment& record, const ReadOptions& options) {
    if (record.contig < 0 || record.span.length() <= 0) return Fate::unmapped;
    constexpr unsigned doubts = Alignment::unmapped | Alignment::secondary |
                                Alignment::supplementary | Alignment::qc_failed |
                                Alignment::duplicate;
    if ((record.flags & doubts) == 0 && record.hits <= 1 && record.mapq >= options.min_mapq)
        return Fate::used;
    if (record.has(Alignment::unmapped)) return Fate::unmapped;
    // Without NH a secondary alignment has no fraction to count as.
    const bool shared = options.fractional_multimappers && record.hits > 1;
    if (record.has(Alignment::secondary) && !shared) return Fate::secondary;
    if (record.has(Alignment::supplementary)) return Fate::supplementary;
    if (record.has(Alignment::qc_failed)) return Fate::qc_failed;
    if (options.drop_duplicates && record.has(Alignment::duplicate)) return Fate::duplicate;
    if (record.hits > 1 && !shared) return Fate::multimapped;
    return record.mapq < options.min_mapq ? Fate::low_mapq : Fate::used;
}

// `fate` is what `screen` gave.
inline RecordWeight weigh(const Alignment& record, Fate fate, const ReadOptions& options) {
    if (record.hits <= 1) return {fate == Fate::used ? 1.0F : 0.0F, 0};
    ReadOptions lenient = options;
    lenient.fractional_multimappers = true;
    lenient.min_mapq = 0;  // aligners give every multimapped read a low one
    if (screen(record, lenient) != Fate::used) return {};
    const float used = fate == Fate::used ? 1 / static_cast<float>(record.hits) : 0;
    return {used, 1 - used};
}

}  // namespace mcsplicer
