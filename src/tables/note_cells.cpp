#include "mcsplicer/tables/note_cells.hpp"

#include <cmath>

#include "mcsplicer/core/text.hpp"

namespace mcsplicer {

std::array<std::string, note_columns.size()> note_cells(const SubjectNotes& notes) {
    constexpr std::array regions = {"5UTR", "CDS", "3UTR", "noncoding"};
    constexpr std::array decayed = {"none", "first", "second", "both"};
    std::array<std::string, note_columns.size()> cells;
    auto& [transcript, exon, region, motif, strength, branchpoint, length, frame, nmd] = cells;

    const Consequence& known = notes.consequence;
    append_name(transcript, known.transcript_id);
    if (known.exon) append_integer(exon, *known.exon);
    if (known.region) region = regions[static_cast<std::size_t>(*known.region)];
    if (known.length_change) append_integer(length, *known.length_change);
    if (known.keeps_frame) frame = *known.keeps_frame ? "kept" : "shifted";
    if (known.decays) nmd = decayed[((*known.decays)[0] ? 1 : 0) + ((*known.decays)[1] ? 2 : 0)];

    const auto next_in = [](std::string& list) -> std::string& {
        return list.empty() ? list : list += ',';
    };
    for (const SiteSequence& site : notes.sites) {
        next_in(motif) += site.motif.find('N') == std::string::npos ? site.motif : "NA";
        append_number(next_in(strength), std::round(site.strength * 100) / 100);
        if (site.is_acceptor) {
            next_in(branchpoint) += site.branchpoint ? std::to_string(*site.branchpoint) : "NA";
        }
    }
    for (std::string& cell : cells) {
        if (cell.empty()) cell = "NA";
    }
    return cells;
}

}  // namespace mcsplicer
