#pragma once

#include "mcsplicer/plot/figure.hpp"

namespace mcsplicer {

struct DrawnJunction {
    Interval intron;
    bool annotated = true;
    bool contested = false;  // whether molecules do anything else there
    bool below = false;      // the same in every track, so that tracks compare at a glance
};

struct DrawnTranscript {
    const Transcript* transcript = nullptr;
    Strand strand = Strand::unknown;
    std::string name;
    std::size_t lookalikes = 0;  // others that are the same inside the window

    [[nodiscard]] std::string label() const {
        return lookalikes == 0 ? name : name + " +" + std::to_string(lookalikes);
    }
};

// The parts of a figure that are worth their ink.
struct Features {
    std::vector<DrawnJunction> junctions;
    std::size_t rare_junctions = 0;  // seen in the window, but not drawn
    double most_undrawn = 0;         // of a site's fragments in one track, those that no arc shows
    std::vector<SiteKey> variable_sites;   // from left to right
    std::size_t other_variable_sites = 0;  // for which there is no room
    std::vector<SiteKey> new_sites;
    std::vector<Interval> new_exonic;
    std::vector<DrawnTranscript> transcripts;
    std::size_t other_transcripts = 0;
    std::vector<Interval> exonic;  // merged; a new retained intron stays an intron

    // With more exons, a count is wider than its exon and intron together.
    [[nodiscard]] bool is_crowded() const { return exonic.size() > 30; }
};

Features choose_features(const Figure& figure, const FigureStyle& style);

// Keeps the `most` variable sites that are in focus or differ most between tracks.
void keep_variable_sites(const Figure& figure, std::size_t most, Features& features);

// The test's mean for the track, or else its samples weighed as diff does; NaN if none has reads.
double mean_usage(const Figure& figure, const Track& track, const SiteKey& site);

}  // namespace mcsplicer
