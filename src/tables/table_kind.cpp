#include "mcsplicer/tables/table_kind.hpp"

#include <algorithm>
#include <array>

namespace mcsplicer {

std::string_view name_of(TableKind kind) {
    constexpr std::array<std::string_view, 6> names = {"usage",   "events", "isoforms",
                                                       "introns", "diff",   "changes"};
    return names[static_cast<std::size_t>(kind)];
}

const std::vector<TableLayout>& quant_layouts() {
    static const std::vector<TableLayout> layouts = {
        {TableKind::usage,
         "site_id",
         "usage",
         "position",
         {"fragments_considered"},
         {"site_id", "gene_id", "gene_name", "chrom", "position", "strand", "type"}},
        {TableKind::events,
         "event_id",
         "psi",
         "coordinates",
         {"fragments_inclusion", "fragments_exclusion"},
         {"event_id", "gene_id", "gene_name", "chrom", "strand", "type", "coordinates"}},
        {TableKind::introns,
         "intron_id",
         "retention",
         "start",
         {"fragments_retained", "fragments_spliced"},
         {"intron_id", "gene_id", "gene_name", "chrom", "start", "end", "strand"}},
        {TableKind::isoforms,
         "transcript_id",
         "share",
         "",
         {"fragments"},
         {"gene_id", "gene_name", "transcript_id"}},
    };
    return layouts;
}

const TableLayout& layout_of(TableKind kind) {
    return *std::ranges::find(quant_layouts(), kind, &TableLayout::kind);
}

}  // namespace mcsplicer
