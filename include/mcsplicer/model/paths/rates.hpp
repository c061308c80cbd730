#pragma once

#include "mcsplicer/model/paths/gene_data.hpp"
#include "mcsplicer/model/paths/path.hpp"

namespace mcsplicer {

// Where a gene's fragments would lie on one path, and at what rate it would give them.
class PathRates {
public:
    // Distances on the path. A fragment that overhangs an end has a negative one.
    struct Place {
        float from_5p = 0;
        float length = 0;
        float from_3p = 0;
    };

    explicit PathRates(const GeneData& data);

    // All that follows is of this path.
    void follow(const Path& path);
    [[nodiscard]] float length() const { return length_; }
    [[nodiscard]] bool holds(Route first, Route second) const {
        return holds(first) && (second.empty() || holds(second));
    }
    [[nodiscard]] Place place(SegmentId first, float start, SegmentId last, float end) const {
        return {offset_[first] + start, offset_[last] + end - offset_[first] - start,
                length_ - offset_[last] - end};
    }
    // Without the factor of the fragment's length.
    [[nodiscard]] float rate(ReadKind kind, Place place, float start_spread,
                             float end_spread) const;
    // For an amount of 1: fills its column and its fragments in each piece, and gives their sum.
    double fill(Column& rates, std::vector<float>& by_piece) const;

    // Visits each junction's edge with the fragments that show it, for an amount of 1.
    template <typename Visit>
    void for_each_junction(Visit visit) const {
        const Route route = path_->route;
        for (std::size_t i = 1; i < route.size(); ++i) {
            if (data_.graph.splices(route[i - 1], route[i]))
                visit(data_.graph.edge(route[i - 1], route[i]),
                      static_cast<float>(data_.unit) *
                          data_.bias.spanning(offset_[route[i]], length_));
        }
    }

private:
    [[nodiscard]] bool holds(Route signature) const;
    void fill_pieces(std::span<float> fragments) const;

    const GeneData& data_;
    const Path* path_ = nullptr;
    std::vector<SegmentId> reached_;   // its route, and what a fragment may overhang
    std::vector<std::uint32_t> rank_;  // of each segment among those, or no_id
    std::vector<float> offset_;        // of each segment's 5' edge
    float length_ = 0;
};

// The rate of a long read's end at a distance from its molecule's, if it is whole there and if not.
struct EndRates {
    float whole = 0;
    float broken = 0;

    [[nodiscard]] float total() const { return whole + broken; }
};

EndRates long_read_start(const LibraryBias& bias, float from_5p);
EndRates long_read_end(const LibraryBias& bias, float from_3p);
float long_read_rate(const LibraryBias& bias, float from_5p, float from_3p);

// How far a long read's end may be from its molecule's, and still be taken for it.
inline constexpr float long_read_slack = 80;

}  // namespace mcsplicer
