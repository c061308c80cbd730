#pragma once

#include "mcsplicer/graph/splice_graph.hpp"

namespace mcsplicer {

enum class EventType : std::uint8_t { es, ir, a5, a3, mxe, afe, ale };

inline std::string_view name_of(EventType type) {
    constexpr std::array<std::string_view, 7> names = {"ES", "IR", "A5", "A3", "MXE", "AFE", "ALE"};
    return names[static_cast<std::size_t>(type)];
}

// Two rival routes through a part of a gene. PSI is the first one's share of the two.
struct Event {
    EventType type = EventType::es;
    std::vector<Position> coordinates;  // 1-based, ascending
    std::array<std::vector<SegmentId>, 2> forms;
};

// In order of coordinates, then type.
std::vector<Event> find_events(const SpliceGraph& graph);
// The keeping of each junction's intron, whether or not a transcript keeps it. In order of
// coordinates.
std::vector<Event> intron_events(const SpliceGraph& graph);

}  // namespace mcsplicer
