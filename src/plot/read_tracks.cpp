#include <fmt/format.h>

#include <cmath>

#include "mcsplicer/plot/arcs.hpp"
#include "mcsplicer/plot/page.hpp"

namespace mcsplicer {
namespace {

constexpr double thinnest_arc = 0.35;
constexpr double thickest_arc = 2.6;
constexpr double gap_per_height = 0.11;

// Many tracks get less each, down to what a name and a note need.
double coverage_height(const Page& page) {
    const auto tracks = static_cast<double>(page.figure.tracks.size());
    return page.squeeze * std::clamp(170 / tracks, 15.0, 46.0);
}

Font count_font(bool contested) {
    return contested ? Font{6, true} : fonts::small;
}

// The mean depth in each column.
Skyline depth_in_columns(const Page& page, const Track& track) {
    Depth depth;
    for (const std::size_t sample : track.samples) depth.add(page.figure.samples[sample].depth);
    const auto column = [&](Position position) {
        return (page.axis.x(position) - page.axis.left()) / Skyline::column_width;
    };
    Skyline skyline{page.axis.left(), {}};
    skyline.heights.resize(static_cast<std::size_t>(std::ceil(column(page.figure.window.end))));
    for (const Depth::Run& run : depth.runs(page.figure.window)) {
        const double from = column(run.span.start);
        const double to = column(run.span.end);
        for (auto c = static_cast<std::size_t>(from); static_cast<double>(c) < to; ++c) {
            const auto edge = static_cast<double>(c);
            skyline.heights[c] += run.fragments * (std::min(to, edge + 1) - std::max(from, edge));
        }
    }
    return skyline;
}

// A round number a little above the greatest depth.
double scale_top(const Skyline& depth) {
    const double highest = std::max(1.0, std::ranges::max(depth.heights) - 1e-6);
    double unit = std::max(1.0, std::pow(10, std::floor(std::log10(highest)) - 1));
    if (highest > 30 * unit) unit *= 5;
    return std::ceil(highest / unit) * unit;
}

// The arcs on one side of a track.
struct TrackSide {
    double direction = -1;
    std::vector<Arc> arcs;
    std::vector<const DrawnJunction*> junctions;  // for each arc
    std::vector<std::string> counts;

    [[nodiscard]] double reach() const {
        double most = 0;
        for (const Arc& arc : arcs) most = std::max(most, arc.reach());
        return most;
    }
};

std::array<TrackSide, 2> lay_out_sides(const Page& page, const Track& track,
                                       const Skyline& skyline) {
    double strongest = 0;
    for (const DrawnJunction& junction : page.features.junctions)
        strongest = std::max(strongest, page.figure.fragments(track, junction.intron));
    std::array<TrackSide, 2> sides = {TrackSide{-1}, TrackSide{1}};
    const Interval window = page.figure.window;
    for (const DrawnJunction& junction : page.features.junctions) {
        const Interval intron = junction.intron;
        const double fragments = page.figure.fragments(track, intron);
        if (fragments <= 0) continue;
        const bool recedes = page.features.is_crowded() && !junction.contested;
        const double thickest = recedes ? thickest_arc / 3 : thickest_arc;
        TrackSide& side = sides[junction.below ? 1 : 0];
        side.junctions.push_back(&junction);
        side.counts.push_back(count_text(fragments));
        side.arcs.push_back(
            {{page.axis.x(intron.start), page.axis.x(intron.end)},
             {(intron.start < window.start), (intron.end > window.end)},
             std::lerp(thinnest_arc, thickest, fragments / strongest),
             text_width(side.counts.back(), count_font(junction.contested)) + (recedes ? 1.2 : 2)});
    }
    const double rise = coverage_height(page) / 4;
    place_arcs(sides[0].arcs, skyline, rise);
    place_arcs(sides[1].arcs, {skyline.left, std::vector<double>(skyline.heights.size())}, rise);
    return sides;
}

void draw_coverage(Canvas& canvas, const Skyline& skyline, double baseline,
                   std::string_view colour) {
    Outline outline;
    outline.move({skyline.left, baseline});
    double drawn = 0;
    double x = skyline.left;
    for (const double height : skyline.heights) {
        if (std::abs(height - drawn) > 0.05) {
            outline.step({x, baseline - height});
            drawn = height;
        }
        x += Skyline::column_width;
    }
    canvas.fill(outline.step({x, baseline}), colour, 0.8);
}

void draw_arcs(Page& page, const std::array<TrackSide, 2>& sides, double baseline,
               std::string_view colour) {
    for (const TrackSide& side : sides) {
        for (std::size_t a = 0; a < side.arcs.size(); ++a) {
            const DrawnJunction& junction = *side.junctions[a];
            page.canvas.stroke(arc_outline(side.arcs[a], baseline, side.direction),
                               {colour, side.arcs[a].thickness, !junction.annotated,
                                junction.contested ? 1 : 0.4});
        }
    }
    for (const TrackSide& side : sides) {
        for (std::size_t a = 0; a < side.arcs.size(); ++a) {
            const Box& label = side.arcs[a].label;
            const Interval intron = side.junctions[a]->intron;
            const Point centre{(label.left + label.right) / 2,
                               baseline + side.direction * (label.top + label.bottom) / 2};
            page.canvas.begin_group("junction", fmt::format("intron {}:{}-{}", page.figure.contig(),
                                                            intron.start + 1, intron.end));
            page.canvas.box({label.left, centre.y - 3, label.right, centre.y + 3}, colours::paper);
            const bool contested = side.junctions[a]->contested;
            page.canvas.text(centre, side.counts[a], count_font(contested), Anchor::middle,
                             contested ? colours::ink : colours::muted);
            page.canvas.end_group();
        }
    }
}

void draw_track(Page& page, const Track& track, Skyline skyline, double top_depth) {
    const double height = coverage_height(page);
    for (double& column : skyline.heights) column *= height / top_depth;
    const std::array<TrackSide, 2> sides = lay_out_sides(page, track, skyline);
    const double baseline = page.y + std::max(height + 3, sides[0].reach());
    const std::string_view colour = colours::of_track(track.colour);
    const double left = page.axis.left();

    page.canvas.begin_group("track", track.name);
    constexpr double name_clearance = Page::scale_room - 1;
    const bool has_note = !track.note.empty();
    page.margin_label(baseline - height / 2 - (has_note ? 3 : 0), track.name, fonts::track,
                      colours::ink, name_clearance);
    if (has_note)
        page.margin_label(baseline - height / 2 + 5, track.note, fonts::body, colours::muted,
                          name_clearance);
    const Stroke scale{colours::muted, 0.4};
    page.canvas.stroke(Outline()
                           .move({left - 4, baseline - height})
                           .step({left - 2, baseline})
                           .line({left - 4, baseline}),
                       scale);
    page.canvas.text({left - 5, baseline - height}, count_text(top_depth), fonts::small,
                     Anchor::end, colours::muted);
    page.canvas.text({left - 5, baseline}, "0", fonts::small, Anchor::end, colours::muted);
    page.canvas.line({left, baseline}, {page.axis.right(), baseline}, {colour, 0.3});
    draw_coverage(page.canvas, skyline, baseline, colour);
    draw_arcs(page, sides, baseline, colour);
    page.canvas.end_group();
    page.y = baseline + std::max(3.0, sides[1].reach()) + gap_per_height * height;
}

}  // namespace

void draw_read_tracks(Page& page) {
    std::vector<Skyline> depths;
    double common_top = 0;
    for (const Track& track : page.figure.tracks) {
        depths.push_back(depth_in_columns(page, track));
        common_top = std::max(common_top, scale_top(depths.back()));
    }
    for (std::size_t t = 0; t < depths.size(); ++t) {
        draw_track(page, page.figure.tracks[t], depths[t],
                   page.style.same_scale ? common_top : scale_top(depths[t]));
    }
}

}  // namespace mcsplicer
