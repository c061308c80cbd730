#pragma once

#include "mcsplicer/count/locus_segments.hpp"

namespace mcsplicer {

// Fragment ends in a locus's introns, from which each gene's unspliced background follows.
class Background {
public:
    explicit Background(const LocusSegments& segments);

    void add_end(std::uint32_t segment, Position base, Strand strand, float weight) {
        if (!segments_->is_intronic(segment)) return;
        const auto window =
            static_cast<std::size_t>(base - segments_->span(segment).start) / window_width;
        windows_[first_window_[segment] + window][static_cast<std::size_t>(strand)] += weight;
    }

    // Fragments per base. Windows far above the rest are capped: they hold something else.
    [[nodiscard]] double density(Interval gene, Strand strand) const;

private:
    static constexpr std::size_t window_width = 1024;

    const LocusSegments* segments_;
    std::vector<std::size_t> first_window_;
    std::vector<std::array<double, 3>> windows_;  // by strand
};

}  // namespace mcsplicer
