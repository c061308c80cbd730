#pragma once

#include "mcsplicer/plot/canvas.hpp"
#include "mcsplicer/plot/features.hpp"
#include "mcsplicer/plot/genome_axis.hpp"

namespace mcsplicer {

namespace fonts {
inline constexpr Font title{9, true};
inline constexpr Font track{7, true};
inline constexpr Font body{6};
inline constexpr Font small{5.5};
}  // namespace fonts

// A figure being drawn from the top down. Names go in the margin, left of the axis.
struct Page {
    static constexpr double border = 6;
    static constexpr double scale_room = 24;  // of the margin, for a track's coverage scale

    const Figure& figure;
    const FigureStyle& style;
    const Features& features;
    GenomeAxis axis;
    double squeeze = 1;  // of the coverage's usual height
    Canvas canvas;
    double y = border;  // the top of what comes next

    void margin_label(double at, std::string_view name, Font font,
                      std::string_view colour = colours::ink, double keep_clear = 5) {
        canvas.text({border, at}, fitted(name, font, axis.left() - border - keep_clear), font,
                    Anchor::start, colour);
    }
};

// The figure's bands, in their order on the page.
void draw_read_tracks(Page& page);
void draw_transcripts(Page& page);
void draw_ruler(Page& page);
void draw_site_numbers(Page& page);
void draw_usage_panels(Page& page);

}  // namespace mcsplicer
