#include "mcsplicer/model/paths/rates.hpp"

#include <cmath>

#include "mcsplicer/model/paths/constants.hpp"

namespace mcsplicer {
namespace {

// Molecules start and end a little to either side of where their path does.
constexpr Position longest_overhang = 50;
constexpr Position longest_long_overhang = 2000;
// Within this of a molecule's end its coverage changes from cell to cell.
constexpr float end_reach = 400;

// The share of the molecules that reach a stretch, whose middle is `distance` inside the path. What
// the scatter takes inside it gives outside, so a path's fragments add up the same.
float reaching(float distance, float spread) {
    const float scatter = tuned::end_scatter;
    distance -= Curve::step / 2;  // the trimmed bases, as the expected counts allow for them
    if (distance >= scatter + spread) return 1;
    const auto ramp = [&](float x) {
        return x > scatter ? x : x < -scatter ? 0 : (x + scatter) * (x + scatter) / (4 * scatter);
    };
    return (ramp(distance + spread) - ramp(distance - spread)) / (2 * spread);
}

// The density of a long read's end around its molecule's: Student's, on 2 degrees of freedom.
float end_peak(float distance) {
    const float scale = tuned::long_end_scatter;
    const float x = (distance - long_read_trim) / scale;
    return 1 / (scale * (2 + x * x) * std::sqrt(2 + x * x));
}

float inside(float distance) {
    return distance >= 0 ? 1 : 1 / (1 - distance / 10);
}

}  // namespace

// It reaches each end of its molecule, or stops anywhere. The chance of getting as far as it does
// is the same on every path.
EndRates long_read_start(const LibraryBias& bias, float from_5p) {
    return {static_cast<float>(bias.intact_length) * end_peak(from_5p), inside(from_5p)};
}

EndRates long_read_end(const LibraryBias& bias, float from_3p) {
    constexpr float usual_length = 2000;
    const auto broken = static_cast<float>(bias.broken_at_3p);
    return {usual_length * (1 - broken) * end_peak(from_3p), broken * inside(from_3p)};
}

float long_read_rate(const LibraryBias& bias, float from_5p, float from_3p) {
    return long_read_start(bias, from_5p).total() * long_read_end(bias, from_3p).total();
}

PathRates::PathRates(const GeneData& data)
    : data_(data), rank_(data.graph.segments().size(), no_id), offset_(rank_.size()) {}

void PathRates::follow(const Path& path) {
    const SpliceGraph& graph = data_.graph;
    const std::vector<Segment>& segments = graph.segments();
    for (const SegmentId segment : reached_) rank_[segment] = no_id;
    path_ = &path;
    const Position overhang = data_.bias.long_reads ? longest_long_overhang : longest_overhang;
    SegmentId first = path.route.front();
    while (first > 0 && !graph.splices(first - 1, first) &&
           segments[first].span.start > path.start - overhang)
        --first;
    SegmentId last = path.route.back();
    while (last + 1 < segments.size() && !graph.splices(last, last + 1) &&
           segments[last].span.end < path.end + overhang)
        ++last;
    reached_.clear();
    for (SegmentId s = first; s < path.route.front(); ++s) reached_.push_back(s);
    reached_.insert(reached_.end(), path.route.begin(), path.route.end());
    for (SegmentId s = path.route.back() + 1; s <= last; ++s) reached_.push_back(s);

    Position at = segments[first].span.start - path.start;
    for (std::uint32_t i = 0; i < reached_.size(); ++i) {
        rank_[reached_[i]] = i;
        offset_[reached_[i]] = static_cast<float>(at);
        at += segments[reached_[i]].span.length();
    }
    length_ = static_cast<float>(at - (segments[last].span.end - path.end));
}

bool PathRates::holds(Route signature) const {
    const std::uint32_t first = rank_[signature.front()];
    if (first == no_id || rank_[signature.back()] != first + signature.size() - 1) return false;
    for (std::uint32_t i = 1; i + 1 < signature.size(); ++i) {
        if (rank_[signature[i]] != first + i) return false;
    }
    return true;
}

float PathRates::rate(ReadKind kind, Place place, float start_spread, float end_spread) const {
    const LibraryBias& bias = data_.bias;
    if (!bias.long_reads) {
        const Sampling& sampling = bias.of(kind);
        return sampling.from_5p(place.from_5p) * reaching(place.from_5p, start_spread) *
               sampling.from_3p(place.from_3p) * reaching(place.from_3p, end_spread);
    }
    return long_read_rate(bias, place.from_5p, place.from_3p);
}

void PathRates::fill_pieces(std::span<float> fragments) const {
    // Lone reads have one length, so their depth starts with a step, which a coarse sum would miss.
    const float fine_step = data_.bias.of(ReadKind::pair).share > 0.5F ? 40 : Curve::step;
    for (const SegmentId segment : path_->route) {
        const Position edge = data_.graph.segments()[segment].span.start;
        for (std::uint32_t i = data_.first_piece[segment]; i < data_.first_piece[segment + 1];
             ++i) {
            const GeneData::Piece& piece = data_.pieces[i];
            const Position start = std::max(piece.span.start, path_->start);
            const auto bases = static_cast<float>(std::min(piece.span.end, path_->end) - start);
            if (bases <= 0) continue;
            const float from = offset_[segment] + static_cast<float>(start - edge);
            const bool near_end = from < end_reach || from + bases > length_ - end_reach;
            const float scale = bases * piece.own * static_cast<float>(data_.unit);
            if (!near_end || bases < fine_step) {
                fragments[i] = scale * data_.bias.density(from + 0.5F * bases, length_);
                continue;
            }
            const int points = 1 + static_cast<int>(bases / fine_step);
            const float step = bases / static_cast<float>(points);
            float density = 0;
            for (int k = 0; k < points; ++k)
                density +=
                    data_.bias.density(from + (static_cast<float>(k) + 0.5F) * step, length_);
            fragments[i] = scale * density / static_cast<float>(points);
        }
    }
}

[[gnu::flatten]] double PathRates::fill(Column& rates, std::vector<float>& by_piece) const {
    rates = Column(data_.rows());
    for (const GeneData::Pattern& pattern : data_.patterns) {
        if (!holds(pattern.first, pattern.second)) continue;
        for (std::uint32_t e = pattern.begin; e < pattern.end; ++e) {
            const GeneData::Entry& entry = data_.entries[e];
            const Place at =
                place(pattern.first.front(), entry.start, pattern.last_segment, entry.end);
            rates[e] = rate(pattern.kind, at, entry.start_spread, entry.end_spread) *
                       (pattern.one_length ? 1 : data_.length_factor(pattern.kind, at.length));
        }
    }
    if (data_.bias.long_reads) {
        rates[data_.first_bin_row] =
            static_cast<float>(data_.unit) * data_.bins[0].trust * data_.to_row(0);
        return data_.unit;
    }
    double total = 0;
    by_piece.assign(data_.pieces.size(), 0);
    fill_pieces(by_piece);
    for (std::size_t i = 0; i < by_piece.size(); ++i) {
        const std::uint32_t bin = data_.pieces[i].bin;
        rates[data_.first_bin_row + bin] += by_piece[i] * data_.bins[bin].trust;
        total += by_piece[i];
    }
    for_each_junction([&](EdgeId edge, float fragments) {
        const GeneData::Junction& junction = data_.junctions[edge];
        for (const std::uint32_t bin : junction.bins)
            rates[data_.first_bin_row + bin] += junction.more_trust * fragments / 2;
    });
    for (std::size_t bin = 0; bin < data_.bins.size(); ++bin)
        rates[data_.first_bin_row + bin] *= data_.to_row(bin);
    return total;
}

}  // namespace mcsplicer
