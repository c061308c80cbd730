#include "mcsplicer/plot/sashimi.hpp"

#include <fmt/format.h>

#include <cmath>

#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"
#include "mcsplicer/plot/page.hpp"

namespace mcsplicer {
namespace {

constexpr double points_per_millimetre = 72 / 25.4;
constexpr double journal_width = 180 * points_per_millimetre;
// Less room than this for each exon and its intron makes the page wider.
constexpr double least_exon_pitch = 6.25;
constexpr double narrowest_margin = 56;
constexpr double widest_margin_share = 0.27;

double margin_wanted(const Figure& figure, const Features& features) {
    double margin = narrowest_margin;
    for (const Track& track : figure.tracks)
        margin = std::max({margin, text_width(track.name, fonts::track) + Page::scale_room,
                           text_width(track.note, fonts::body) + Page::scale_room});
    for (const DrawnTranscript& drawn : features.transcripts)
        margin = std::max(margin, text_width(drawn.label(), fonts::small) + 6);
    return margin;
}

GenomeAxis make_axis(const Figure& figure, const FigureStyle& style, const Features& features,
                     double zoom) {
    double width =
        (style.width_mm > 0 ? style.width_mm * points_per_millimetre : journal_width) / zoom;
    const double left =
        Page::border + std::min(margin_wanted(figure, features), widest_margin_share * width);
    if (style.width_mm <= 0) {
        const auto exons = static_cast<double>(features.exonic.size());
        width = std::max(width, left + least_exon_pitch * exons + Page::border);
    }
    if (style.to_scale) return {figure.window, left, width - Page::border};
    std::vector<Interval> contested;
    for (const DrawnJunction& junction : features.junctions) {
        if (junction.contested) contested.push_back(junction.intron);
    }
    return {figure.window,   left,      width - Page::border,
            features.exonic, contested, features.is_crowded() ? 4.0 : 2.0};
}

std::string gene_names(const Figure& figure) {
    return first_few(figure.gene_labels(), 4);
}

std::string strand_text(const Figure& figure) {
    if (!figure.has_one_strand()) return "both strands";
    const Strand strand = figure.genes.front().strand;
    if (strand == Strand::unknown) return "strand unknown";
    return strand == Strand::plus ? "plus strand, 5′ → 3′" : "minus strand, 3′ ← 5′";
}

void draw_heading(Page& page) {
    const Figure& figure = page.figure;
    const double room = page.axis.right() - Page::border;
    const std::string place =
        fitted(fmt::format("{}:{}–{}, {}", figure.contig(), with_commas(figure.window.start + 1),
                           with_commas(figure.window.end), strand_text(figure)),
               fonts::body, 0.75 * room);
    page.canvas.text(
        {Page::border, page.y + 4},
        fitted(gene_names(figure), fonts::title, room - text_width(place, fonts::body) - 6),
        fonts::title);
    page.canvas.text({page.axis.right(), page.y + 5}, place, fonts::body, Anchor::end,
                     colours::muted);
    page.y += 15;
    if (!figure.focus || figure.focus->finding.empty()) return;
    constexpr Font finding{7};
    for (const std::string& line : wrapped(figure.focus->finding, finding, room)) {
        page.canvas.text({Page::border, page.y + 1}, fitted(line, finding, room), finding);
        page.y += 9;
    }
}

std::string undrawn_caption(const Page& page) {
    const Features& features = page.features;
    std::string text;
    if (features.rare_junctions > 0) {
        text += fmt::format(" Not drawn: {} junction{} below {:g}% of a rival in every track.",
                            features.rare_junctions, features.rare_junctions > 1 ? "s" : "",
                            100 * page.style.min_share);
    }
    if (const std::string most = count_text(features.most_undrawn); features.most_undrawn >= 0.05)
        text += fmt::format(" Rare junctions without an arc hold up to {} of a site's fragments.",
                            most);
    return text;
}

std::string reads_caption(const Page& page) {
    const Features& features = page.features;
    std::string text = "Coverage and arcs count fragments";
    text +=
        page.figure.tracks.size() < page.figure.samples.size() ? ", summed over each group." : ".";
    if (std::ranges::count(features.junctions, false, &DrawnJunction::annotated) > 0)
        text += " Dashed arcs are junctions that the annotation lacks.";
    if (std::ranges::count(features.junctions, false, &DrawnJunction::contested) > 0)
        text += " Pale arcs have no rival.";
    if (!features.new_sites.empty()) text += " Triangles mark new sites.";
    if (std::ranges::any_of(features.transcripts,
                            [](const auto& t) { return t.transcript->assembled; }))
        text += " Purple transcripts were assembled from the reads.";
    if (page.figure.focus && page.figure.focus->span.length() > 0)
        text += fmt::format(" Shaded: {}.", page.figure.focus->id);
    text += undrawn_caption(page);
    if (std::ranges::any_of(features.transcripts, [](const auto& t) { return t.lookalikes > 0; }))
        text += " +n counts further transcripts that look the same here.";
    if (!page.style.to_scale) {
        text += page.axis.shrinks_an_exon() ? " Introns and long exons are shrunk."
                                            : " Introns are shrunk.";
    }
    return text;
}

std::string usage_caption(const Page& page) {
    std::string text;
    for (const FigureGene& gene : page.figure.genes) {
        if (gene.too_complex)
            text +=
                fmt::format(" {} is too complex to fit, so its usage is unknown.", gene.label());
    }
    if (page.features.variable_sites.empty())
        return text.empty() ? " No site here has variable usage." : text;
    bool intervals = false;
    bool weak = false;
    for (const SiteKey& site : page.features.variable_sites) {
        for (const FigureSample& sample : page.figure.samples) {
            const Estimate& usage = sample.sites.at(site).usage;
            intervals = intervals || !std::isnan(usage.low);
            weak = weak || (!std::isnan(usage.value) && (usage.flags & low_coverage) != 0);
        }
    }
    text +=
        " Usage: of the molecules that have the choice, the share that splices at the site. Each "
        "dot is a sample";
    if (intervals) text += fmt::format(" with its {:g}% interval", 100 * page.figure.confidence);
    if (weak) text += ", hollow where coverage is low";
    if (page.figure.tracks.size() < page.figure.samples.size())
        text += "; numbers are group means, in which deeper samples weigh more";
    if (const std::size_t others = page.features.other_variable_sites; others > 0)
        text += fmt::format(". Variable sites without room here: {}", others);
    return text + ".";
}

void draw_caption(Page& page) {
    for (const std::string& line : wrapped(reads_caption(page) + usage_caption(page), fonts::small,
                                           page.axis.right() - Page::border)) {
        page.canvas.text({Page::border, page.y + 3.5}, line, fonts::small, Anchor::start,
                         colours::muted);
        page.y += 7.5;
    }
}

// What a figure gives up to fit its page.
struct Economy {
    double squeeze = 1;
    std::size_t transcripts = SIZE_MAX;
    std::size_t panels = SIZE_MAX;
    double min_share = 0;
    double zoom = 1;  // of the lettering and all else, but for the width
};

struct Drawing {
    std::string svg;
    double height_mm = 0;
};

Drawing draw_figure(const Figure& figure, FigureStyle style, const Economy& economy) {
    if (!style.parts_chosen) {
        style.max_transcripts = std::min(style.max_transcripts, economy.transcripts);
        style.min_share = std::max(style.min_share, economy.min_share);
    }
    Features features = choose_features(figure, style);
    keep_variable_sites(figure, economy.panels, features);
    Page page{figure, style, features, make_axis(figure, style, features, economy.zoom),
              economy.squeeze};
    draw_heading(page);
    const double top = page.y;
    draw_read_tracks(page);
    draw_transcripts(page);

    Canvas whole;
    if (figure.focus && figure.focus->span.length() > 0) {
        const Interval span = figure.focus->span;
        whole.begin_group("focus", figure.focus->id);
        whole.box({page.axis.x(span.start) - 1, top, page.axis.x(span.end) + 1, page.y},
                  colours::focus);
        whole.end_group();
    }
    for (const SiteKey& site : features.variable_sites) {
        const double x = page.axis.x(site.cut());
        whole.line({x, top}, {x, page.y}, {colours::rule, 0.35});
    }
    draw_site_numbers(page);
    draw_ruler(page);
    page.y += 4;
    draw_usage_panels(page);
    draw_caption(page);
    whole.append(page.canvas);
    const Point size{page.axis.right() + Page::border, page.y + Page::border};
    return {whole.document(size, "Splicing of " + gene_names(figure), economy.zoom),
            economy.zoom * size.y / points_per_millimetre};
}

}  // namespace

std::string sashimi_svg(const Figure& figure, const FigureStyle& style) {
    const Drawing whole = draw_figure(figure, style, {});
    if (whole.height_mm <= style.height_mm) return whole.svg;
    for (const Economy& economy :
         {Economy{0.8, 6}, Economy{0.6, 3}, Economy{0.6, 3, 24}, Economy{0.6, 3, 12},
          Economy{0.6, 3, 5}, Economy{0.6, 3, 5, 0.15}, Economy{0.6, 3, 6, 0.15, 0.87},
          Economy{0.6, 3, 7, 0.15, 0.75}}) {
        const Drawing squeezed = draw_figure(figure, style, economy);
        if (squeezed.height_mm <= style.height_mm) return squeezed.svg;
    }
    log::warn(fmt::format(
        "the plot of {} is {:.0f} mm tall, and cannot be squeezed to {:g}; group the samples with "
        "--samples, or narrow --region",
        gene_names(figure), whole.height_mm, style.height_mm));
    return whole.svg;
}

}  // namespace mcsplicer
