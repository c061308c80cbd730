#include "mcsplicer/estimate/identifiability.hpp"

#include <Eigen/Core>
#include <numeric>

#include "mcsplicer/core/sequence_index.hpp"

namespace mcsplicer {
namespace {

// Transcripts whose ends differ by less are alike to the reads.
constexpr Position shortest_visible_segment = 10;
constexpr double rank_tolerance = 1e-7;

// Each distinct set of transcripts that some feature belongs to.
SequenceIndex<std::uint32_t> feature_sets(const SpliceGraph& graph, const GeneCounts& counts) {
    const Ragged<SegmentId>& transcripts = graph.transcripts();
    std::vector<std::vector<std::uint32_t>> holding(graph.segments().size());
    for (std::uint32_t t = 0; t < transcripts.size(); ++t) {
        for (const SegmentId segment : transcripts[t]) holding[segment].push_back(t);
    }
    SequenceIndex<std::uint32_t> sets;
    std::vector<std::uint32_t> members;
    const auto add = [&](Route first, Route second) {
        members.clear();
        for (const std::uint32_t t : holding[first.front()]) {
            if (runs_through(transcripts[t], first) &&
                (second.empty() || runs_through(transcripts[t], second))) {
                members.push_back(t);
            }
        }
        if (!members.empty()) sets.add(members);
    };
    const auto visible = [&](SegmentId s) {
        return graph.segments()[s].span.length() >= shortest_visible_segment;
    };
    for (SegmentId s = 0; s < graph.segments().size(); ++s) {
        if (visible(s)) add(std::array{s}, {});
    }
    for (const Edge& edge : graph.edges()) {
        if (edge.junction || (visible(edge.from) && visible(edge.to)))
            add(std::array{edge.from, edge.to}, {});
    }
    for (std::size_t p = 0; p < counts.patterns.size(); ++p) {
        if (!counts.placements[p].empty())
            add(counts.first_signatures[p], counts.second_signatures[p]);
    }
    return sets;
}

}  // namespace

Identifiability identify_transcripts(const SpliceGraph& graph, const GeneCounts& counts) {
    const std::size_t size = graph.transcripts().size();
    Identifiability result{std::vector<std::uint32_t>(size), std::vector<bool>(size, true), {}};
    std::iota(result.group.begin(), result.group.end(), 0);
    if (size == 1) return result;

    // The features' rows in reduced echelon form, built one by one until the rank is full.
    const SequenceIndex<std::uint32_t> sets = feature_sets(graph, counts);
    std::vector<std::pair<Eigen::Index, Eigen::VectorXd>> rows;
    std::vector<bool> is_pivot(size);
    Eigen::VectorXd row(static_cast<Eigen::Index>(size));
    for (std::size_t f = 0; f < sets.size() && rows.size() < size; ++f) {
        row.setZero();
        for (const std::uint32_t t : sets[f]) row[t] = 1;
        for (const auto& [pivot, known] : rows) {
            if (const double factor = row[pivot]; factor != 0) row -= factor * known;
        }
        Eigen::Index pivot = 0;
        if (row.cwiseAbs().maxCoeff(&pivot) < rank_tolerance) continue;
        row /= double{row[pivot]};
        for (auto& [other_pivot, known] : rows) {
            if (const double factor = known[pivot]; factor != 0) known -= factor * row;
        }
        rows.emplace_back(pivot, row);
        is_pivot[static_cast<std::size_t>(pivot)] = true;
    }

    for (std::uint32_t free = 0; free < size; ++free) {
        if (is_pivot[free]) continue;
        std::vector<double>& direction = result.blind_directions.emplace_back(size);
        direction[free] = 1;
        result.identified[free] = false;
        for (const auto& [pivot, known] : rows) {
            if (std::abs(known[free]) < rank_tolerance) continue;
            const auto t = static_cast<std::size_t>(pivot);
            direction[t] = -known[free];
            result.identified[t] = false;
            const std::uint32_t low = std::min(result.group[t], result.group[free]);
            const std::uint32_t high = std::max(result.group[t], result.group[free]);
            if (low != high) std::ranges::replace(result.group, high, low);
        }
    }
    return result;
}

}  // namespace mcsplicer
