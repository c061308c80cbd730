#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace mcsplicer {

enum class TableKind : std::uint8_t { usage, events, isoforms, introns, diff, changes };
std::string_view name_of(TableKind kind);

inline bool is_from_quant(TableKind kind) {
    return kind != TableKind::diff && kind != TableKind::changes;
}

// The columns of one of quant's tables.
struct TableLayout {
    TableKind kind;
    std::string_view id;
    std::string_view value;                     // its interval and error add _low, _high and _se
    std::string_view position;                  // the first number in it; empty for isoforms
    std::vector<std::string_view> fragments;    // to be added up
    std::vector<std::string_view> identifying;  // in the order in which diff repeats them
};

// Isoforms come last, since `annotate` adds a transcript_id to the others.
const std::vector<TableLayout>& quant_layouts();
// Of a kind that is from quant.
const TableLayout& layout_of(TableKind kind);

}  // namespace mcsplicer
