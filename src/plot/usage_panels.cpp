#include <fmt/format.h>

#include <cmath>

#include "mcsplicer/core/text.hpp"
#include "mcsplicer/plot/page.hpp"
#include "mcsplicer/stats/false_discovery.hpp"

namespace mcsplicer {
namespace {

constexpr double narrowest_panel = 68;
constexpr double widest_panel = 130;
constexpr double panel_heading_height = 18;
constexpr double value_column_width = 26;
constexpr double badge_radius = 4;
constexpr double badge_pitch = 2 * badge_radius + 1.5;

void draw_badge(Canvas& canvas, Point centre, std::size_t index) {
    canvas.circle(centre, badge_radius, colours::paper, {colours::ink, 0.4});
    canvas.text(centre, std::to_string(index + 1), {index < 99 ? 5.5 : 4}, Anchor::middle);
}

// Ascending places moved apart to `pitch`, each crowd staying centred on where it was.
std::vector<double> spread_out(const std::vector<double>& places, double pitch, double least,
                               double most) {
    struct Crowd {
        double sum = 0;
        double size = 0;
    };
    const auto first_of = [&](const Crowd& crowd) {
        const double width = pitch * (crowd.size - 1);
        return std::max(least, std::min(crowd.sum / crowd.size - width / 2, most - width));
    };
    std::vector<Crowd> crowds;
    for (const double place : places) {
        Crowd crowd{place, 1};
        while (!crowds.empty() &&
               first_of(crowds.back()) + pitch * crowds.back().size > first_of(crowd)) {
            crowd = {crowd.sum + crowds.back().sum, crowd.size + crowds.back().size};
            crowds.pop_back();
        }
        crowds.push_back(crowd);
    }
    std::vector<double> spread;
    for (const Crowd& crowd : crowds) {
        for (int i = 0; i < crowd.size; ++i) spread.push_back(first_of(crowd) + pitch * i);
    }
    return spread;
}

// The samples of a large group close ranks.
double sample_pitch(const Track& track) {
    return std::min(3.2, 40 / static_cast<double>(track.samples.size()));
}

double row_height(const Track& track) {
    return 7 + sample_pitch(track) * static_cast<double>(track.samples.size() - 1);
}

std::string as_in_table(double usage) {
    std::string text;
    append_number(text, usage);
    return text;
}

void draw_estimates(Page& page, const SiteKey& site, const Track& track, const Box& row) {
    const std::string_view colour = colours::of_track(track.colour);
    double y = row.top + 3.5;
    for (const std::size_t index : track.samples) {
        const FigureSample& sample = page.figure.samples[index];
        const Estimate& usage = sample.sites.at(site).usage;
        const auto at = [&](double value) {
            return Point{std::lerp(row.left, row.right, value), y};
        };
        if (!std::isnan(usage.value)) {
            page.canvas.begin_group(
                "usage", fmt::format("{}: {} ({} to {})", sample.name, as_in_table(usage.value),
                                     as_in_table(usage.low), as_in_table(usage.high)));
            if (!std::isnan(usage.low))
                page.canvas.line(at(usage.low), at(usage.high), {colour, 0.8});
            const bool weak = (usage.flags & low_coverage) != 0;
            page.canvas.circle(at(usage.value), track.samples.size() > 1 ? 1.15 : 1.5,
                               weak ? colours::paper : colour, {colour, 0.5});
            page.canvas.end_group();
        }
        y += sample_pitch(track);
    }
    page.canvas.text({row.right + 4, (row.top + row.bottom) / 2},
                     share_text(mean_usage(page.figure, track, site)), fonts::small);
}

void draw_panel_heading(Page& page, std::size_t index, const Box& panel) {
    const SiteKey& site = page.features.variable_sites[index];
    const bool annotated = page.figure.samples.front().sites.at(site).annotated;
    const double x = panel.left + 2 * badge_radius + 1;
    const double y = panel.top - panel_heading_height;
    draw_badge(page.canvas, {panel.left + badge_radius - 2, y + 8}, index);
    std::string kind = fmt::format("{}{}", annotated ? "" : "new ", name_of(site.type));
    if (page.figure.gene_labels().size() > 1) kind += ", " + page.figure.genes[site.gene].label();
    const Font font{6, true};
    page.canvas.text({x, y + 4.5}, fitted(kind, font, panel.right + value_column_width - 4 - x),
                     font, Anchor::start, annotated ? colours::ink : colours::novelty);
    page.canvas.text({x, y + 12}, with_commas(site.position), fonts::small, Anchor::start,
                     colours::muted);
}

void draw_panel(Page& page, std::size_t index, const Box& panel) {
    const SiteKey& site = page.features.variable_sites[index];
    page.canvas.begin_group("site", page.figure.id_of(site));
    draw_panel_heading(page, index, panel);
    page.canvas.box({panel.left - 2, panel.top, panel.right + 2, panel.bottom}, colours::panel);
    for (const double usage : {0.0, 0.5, 1.0}) {
        const double x = std::lerp(panel.left, panel.right, usage);
        page.canvas.line({x, panel.top}, {x, panel.bottom}, {colours::rule, 0.3});
        page.canvas.text({x, panel.bottom + 4.5}, fmt::format("{:g}", usage), fonts::small,
                         Anchor::middle, colours::muted);
    }
    double y = panel.top;
    for (const Track& track : page.figure.tracks) {
        if (y > panel.top)
            page.canvas.line({panel.left - 2, y}, {panel.right + 2, y}, {colours::paper, 0.5});
        draw_estimates(page, site, track, {panel.left, y, panel.right, y + row_height(track)});
        y += row_height(track);
    }
    const auto test = page.figure.tests.find(site);
    if (test != page.figure.tests.end() && !std::isnan(test->second.q_value)) {
        const double q = test->second.q_value;
        page.canvas.text({(panel.left + panel.right) / 2, panel.bottom + 12}, q_text(q),
                         {5.5, q < significant_q}, Anchor::middle);
    }
    page.canvas.end_group();
}

}  // namespace

void draw_site_numbers(Page& page) {
    const std::vector<SiteKey>& sites = page.features.variable_sites;
    if (sites.empty()) return;
    const double least = page.axis.left() + badge_radius;
    const double most = page.axis.right() - badge_radius;
    // Where one row cannot hold them, they take turns in several.
    const double room = (most - least) / static_cast<double>(sites.size());
    const auto rows = static_cast<std::size_t>(std::ceil(badge_pitch / room));
    std::vector<double> places;
    places.reserve(sites.size());
    for (const SiteKey& site : sites) places.push_back(page.axis.x(site.cut()));
    const std::vector<double> spread =
        spread_out(places, badge_pitch / static_cast<double>(rows), least, most);
    const auto centre = [&](std::size_t i) {
        return Point{spread[i],
                     page.y + 5 + badge_radius + badge_pitch * static_cast<double>(i % rows)};
    };
    page.margin_label(centre(0).y, "variable sites", fonts::small, colours::muted);
    for (std::size_t i = 0; i < sites.size(); ++i) {
        page.canvas.stroke(
            Outline().move({places[i], page.y}).line({spread[i], page.y + 5}).line(centre(i)),
            {colours::muted, 0.35});
    }
    for (std::size_t i = 0; i < sites.size(); ++i) draw_badge(page.canvas, centre(i), i);
    page.y += 8 + badge_pitch * static_cast<double>(rows);
}

void draw_usage_panels(Page& page) {
    const std::size_t sites = page.features.variable_sites.size();
    if (sites == 0) return;
    const double room = page.axis.right() - page.axis.left() + 4;
    const auto fit = std::max<std::size_t>(1, static_cast<std::size_t>(room / narrowest_panel));
    const std::size_t rows = (sites + fit - 1) / fit;
    const std::size_t columns = (sites + rows - 1) / rows;
    const double pitch = std::min(widest_panel, room / static_cast<double>(columns));
    for (std::size_t first = 0; first < sites; first += columns) {
        const double top = page.y + panel_heading_height;
        if (first == 0) page.margin_label(page.y + 8, "Usage", fonts::track);
        double bottom = top;
        for (const Track& track : page.figure.tracks) {
            page.margin_label(bottom + row_height(track) / 2, track.name, fonts::body);
            bottom += row_height(track);
        }
        for (std::size_t i = first; i < std::min(sites, first + columns); ++i) {
            const double left = page.axis.left() + pitch * static_cast<double>(i - first);
            draw_panel(page, i, {left, top, left + pitch - value_column_width, bottom});
        }
        page.y = bottom + (page.figure.tests.empty() ? 12 : 19);
    }
}

}  // namespace mcsplicer
