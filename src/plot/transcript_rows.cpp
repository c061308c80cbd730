#include <fmt/format.h>

#include <cmath>

#include "mcsplicer/plot/page.hpp"

namespace mcsplicer {
namespace {

constexpr double transcript_row_height = 7;
constexpr double exon_half_height = 2.5;
constexpr double chevron_spacing = 14;

void draw_exon(Page& page, Interval exon, double y, std::string_view colour) {
    if (!exon.overlaps(page.figure.window)) return;
    const double left = page.axis.x(exon.start);
    const double right = std::max(page.axis.x(exon.end), left + 0.4);
    page.canvas.box({left, y - exon_half_height, right, y + exon_half_height}, colour);
}

void add_chevrons(Outline& outline, double from, double to, double y, Strand strand) {
    if (strand == Strand::unknown || to - from < 5) return;
    const double point = strand == Strand::plus ? 0.7 : -0.7;
    const int count = std::max(1, static_cast<int>((to - from) / chevron_spacing));
    for (int c = 0; c < count; ++c) {
        const double x = std::lerp(from, to, (c + 0.5) / count);
        outline.move({x - point, y - 1.4}).line({x + point, y}).line({x - point, y + 1.4});
    }
}

void draw_transcript(Page& page, const DrawnTranscript& drawn) {
    const Transcript& transcript = *drawn.transcript;
    const double y = page.y + transcript_row_height / 2;
    page.canvas.begin_group("transcript", transcript.id);
    page.margin_label(y, drawn.label(), fonts::small, colours::muted);
    Outline introns;
    for (const Interval& intron : gaps_between(transcript.exons)) {
        if (!intron.overlaps(page.figure.window)) continue;
        const double from = page.axis.x(intron.start);
        const double to = page.axis.x(intron.end);
        introns.move({from, y}).line({to, y});
        add_chevrons(introns, from, to, y, drawn.strand);
    }
    const std::string_view colour = transcript.assembled ? colours::novelty : colours::exon;
    page.canvas.stroke(introns, {colour, 0.4});
    for (const Interval& exon : transcript.exons) draw_exon(page, exon, y, colour);
    page.canvas.end_group();
    page.y += transcript_row_height;
}

void draw_new_site(Canvas& canvas, Point centre) {
    canvas.fill(Outline()
                    .move({centre.x - 1.9, centre.y - 1.7})
                    .line({centre.x + 1.9, centre.y - 1.7})
                    .line({centre.x, centre.y + 1.7}),
                colours::novelty);
}

void draw_novelties(Page& page) {
    const Features& features = page.features;
    if (features.new_sites.empty() && features.new_exonic.empty()) return;
    const double y = page.y + 4 + transcript_row_height / 2;
    page.margin_label(y, "new in the reads", fonts::small, colours::novelty);
    for (const Interval& exon : features.new_exonic) draw_exon(page, exon, y, colours::novelty);
    for (const SiteKey& site : features.new_sites) {
        page.canvas.begin_group("new-site", fmt::format("new {} {}:{}", name_of(site.type),
                                                        page.figure.contig(), site.position));
        draw_new_site(page.canvas, {page.axis.x(site.cut()), y - exon_half_height - 2.2});
        page.canvas.end_group();
    }
    page.y = y + transcript_row_height / 2;
}

// Round numbers on a straight axis; on a shrunk one, exons' edges, since nothing between two ticks
// can be read off.
std::vector<Position> tick_candidates(const Page& page) {
    const Interval window = page.figure.window;
    std::vector<Position> bases;
    if (!page.style.to_scale) {
        for (const Interval& exon : page.features.exonic)
            bases.insert(bases.end(), {exon.start + 1, exon.end});
        std::erase_if(bases, [&](Position base) { return !window.contains(base - 1); });
        if (bases.size() > 1) return bases;
        return {window.start + 1, window.end};
    }
    Position step = 1;
    for (int turn = 0; step * 8 < window.length(); ++turn)
        step = turn % 3 == 1 ? step / 2 * 5 : step * 2;
    for (Position base = (window.start / step + 1) * step; base <= window.end; base += step)
        bases.push_back(base);
    return bases;
}

}  // namespace

void draw_transcripts(Page& page) {
    draw_novelties(page);
    for (const DrawnTranscript& transcript : page.features.transcripts)
        draw_transcript(page, transcript);
    if (page.features.other_transcripts > 0) {
        page.margin_label(page.y + transcript_row_height / 2,
                          fmt::format("{} more not shown", page.features.other_transcripts),
                          fonts::small, colours::muted);
        page.y += transcript_row_height;
    }
}

void draw_ruler(Page& page) {
    const Stroke stroke{colours::muted, 0.4};
    const double y = page.y + 3;
    page.canvas.line({page.axis.left(), y}, {page.axis.right(), y}, stroke);
    page.margin_label(y + 6.5, "position", fonts::small, colours::muted);
    double free_from = page.axis.left() - 4;
    for (const Position base : tick_candidates(page)) {
        const std::string label = with_commas(base);
        const double x = (page.axis.x(base - 1) + page.axis.x(base)) / 2;
        const double width = text_width(label, fonts::small);
        const double left =
            std::max(page.axis.left() - 4, std::min(x - width / 2, page.axis.right() + 2 - width));
        if (left < free_from) continue;
        page.canvas.line({x, y}, {x, y + 2.5}, stroke);
        page.canvas.text({left, y + 6.5}, label, fonts::small, Anchor::start, colours::muted);
        free_from = left + width + 14;
    }
    page.y = y + 12;
}

}  // namespace mcsplicer
