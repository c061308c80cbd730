#include "mcsplicer/model/paths/end_scan.hpp"

namespace mcsplicer {
namespace {

constexpr Position scan_reach = 400;
// So far from an end, a molecule's coverage no longer feels it.
constexpr float well_inside = 700;

}  // namespace

Position end_after(const GeneData& data, std::uint32_t piece) {
    const GeneData::Piece& last = data.pieces[piece];
    const Segment& segment = data.graph.segments()[last.segment];
    const bool at_donor = last.span.end == segment.span.end && !segment.ends &&
                          last.span.length() > 1 &&
                          data.graph.site(last.segment, SiteType::donor) != no_id;
    return last.span.end - (at_donor ? 1 : 0);
}

std::uint32_t piece_from(const GeneData& data, Position base) {
    return static_cast<std::uint32_t>(first_ending_after(data.pieces, base));
}

void EndScanner::add_gains(std::uint32_t first, bool start, const Trade& trade) {
    const GeneData& data = fit_.data;
    const auto pieces = std::span(data.pieces).subspan(first, gains_.size());
    for (const GeneData::Pattern& pattern : data.patterns) {
        const SegmentId segment = start ? pattern.first.front() : pattern.last_segment;
        if (segment < pieces.front().segment || segment > pieces.back().segment ||
            !rates_.holds(pattern.first, pattern.second))
            continue;
        const Position edge = data.graph.segments()[segment].span.start;
        for (std::uint32_t e = pattern.begin; e < pattern.end; ++e) {
            const GeneData::Entry& entry = data.entries[e];
            const Position at = edge + static_cast<Position>(start ? entry.start : entry.end);
            if (at < pieces.front().span.start || at >= pieces.back().span.end) continue;
            PathRates::Place place =
                rates_.place(pattern.first.front(), entry.start, pattern.last_segment, entry.end);
            (start ? place.from_5p : place.from_3p) = well_inside;
            const double rate =
                rates_.rate(pattern.kind, place, entry.start_spread, entry.end_spread) *
                (pattern.one_length ? 1 : data.length_factor(pattern.kind, place.length));
            const double others =
                fit_.rates[e] -
                (trade.member != nullptr ? trade.taken * trade.member->rates[e] : 0);
            std::size_t piece = 0;
            while (pieces[piece].span.end <= at) ++piece;
            gains_[piece] +=
                data.weights[e] *
                std::log(1 + trade.given * rate / std::max<double>(others, data.base[e]));
        }
    }
    const float length = std::max(rates_.length(), 2 * well_inside);
    const double density = trade.given * data.unit *
                           data.bias.density(start ? well_inside : length - well_inside, length);
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        const GeneData::Bin& bin = data.bins[pieces[i].bin];
        // Its coverage factor gives way, as it would in a fit.
        const double more = density * pieces[i].own * static_cast<double>(pieces[i].span.length());
        const std::size_t row = data.first_bin_row + pieces[i].bin;
        gains_[i] += data.weights[row] * bin.trust * data.to_row(row - data.first_bin_row) * more /
                     fit_.rates[row];
    }
}

double EndScanner::settle(Path& path, bool start, const Trade& trade) {
    const GeneData& data = fit_.data;
    const SpliceGraph& graph = data.graph;
    const std::vector<GeneData::Piece>& pieces = data.pieces;
    const Position now = start ? path.start : path.end - 1;
    const std::uint32_t here = piece_from(data, now);
    if (here == pieces.size() || !pieces[here].span.contains(now)) return 0;
    // The other end of the exon.
    const Position limit =
        start
            ? std::min(
                  path.end,
                  graph.segments()[path.route[first_exon_size(graph, path.route) - 1]].span.end)
            : std::max(
                  path.start,
                  graph
                      .segments()[path.route[path.route.size() - last_exon_size(graph, path.route)]]
                      .span.start);
    std::uint32_t first = here;
    while (first > 0 && pieces[first - 1].span.end == pieces[first].span.start &&
           pieces[first].span.start > now - scan_reach &&
           (start || pieces[first].span.start > limit))
        --first;
    std::uint32_t last = here;
    while (last + 1 < pieces.size() && pieces[last].span.end == pieces[last + 1].span.start &&
           pieces[last].span.end < now + scan_reach && (!start || pieces[last].span.end < limit))
        ++last;
    if (first == last) return 0;
    const std::optional<Path> widest = start ? with_start(graph, path, pieces[first].span.start)
                                             : with_end(graph, path, pieces[last].span.end);
    if (!widest) return 0;
    rates_.follow(*widest);
    gains_.assign(last - first + 1, 0);
    add_gains(first, start, trade);

    const auto prior_at = [&](std::uint32_t piece, Position at) {
        return start ? fit_.prior.of_start(pieces[piece].segment, at)
                     : fit_.prior.of_end(pieces[piece].segment, at);
    };
    double sum = 0;
    double as_it_is = 0;
    double best = -HUGE_VAL;
    Position best_place = 0;
    for (std::uint32_t k = 0; k < gains_.size(); ++k) {
        const std::uint32_t piece = start ? last - k : first + k;
        if (piece == here) {
            const Interval span = pieces[piece].span;
            const Position held = start ? span.end - path.start : path.end - span.start;
            as_it_is = sum +
                       gains_[piece - first] * static_cast<double>(held) /
                           static_cast<double>(span.length()) +
                       prior_at(piece, start ? path.start : path.end);
        }
        sum += gains_[piece - first];
        const Position place = start ? pieces[piece].span.start : end_after(data, piece);
        if (const double value = sum + prior_at(piece, place); value > best) {
            best = value;
            best_place = place;
        }
    }
    if (best <= as_it_is) return 0;
    std::optional<Path> moved =
        start ? with_start(graph, path, best_place) : with_end(graph, path, best_place);
    if (!moved) return 0;
    path = std::move(*moved);
    return best - as_it_is;
}

}  // namespace mcsplicer
