#include "mcsplicer/plot/focus.hpp"

#include "mcsplicer/reads/locus.hpp"

namespace mcsplicer {
namespace {

// How much of the exon at each end of the window is shown.
constexpr Position flank_shown = 200;
// A junction with less of the strongest one's fragments, in every track, does not widen the window.
constexpr double least_share_to_widen = 0.1;

std::size_t known_sites(const Gene& gene, const Subject& subject) {
    return std::ranges::count_if(subject.sites, [&](SpliceSite site) {
        return std::ranges::any_of(gene.transcripts, [&](const Transcript& transcript) {
            return std::ranges::any_of(transcript.exons, [&](Interval exon) {
                return exon.start == site.boundary || exon.end == site.boundary;
            });
        });
    });
}

Interval with_junctions(const Figure& figure, Interval span) {
    const Interval touched{span.start - 1, span.end + 1};
    Interval window = span;
    for (const Track& track : figure.tracks) {
        std::map<Interval, double> nearby;
        double strongest = 0;
        for (const auto& [intron, unused] : figure.samples.front().junctions) {
            if (!intron.overlaps(touched)) continue;
            strongest = std::max(strongest, nearby[intron] = figure.fragments(track, intron));
        }
        for (const auto& [intron, fragments] : nearby) {
            if (fragments > least_share_to_widen * strongest) window = hull(window, intron);
        }
    }
    return window;
}

Interval with_flanks(const Figure& figure, Interval inner) {
    Interval window{std::max<Position>(0, inner.start - flank_shown), inner.end + flank_shown};
    for (const Interval exon : figure.genes.front().exonic) {
        if (exon.contains(inner.start - 1)) window.start = std::max(window.start, exon.start);
        if (exon.contains(inner.end)) window.end = std::min(window.end, exon.end);
    }
    return window;
}

}  // namespace

std::optional<Subject> subject_of_id(std::string_view id, const ShownTest* test) {
    if (test != nullptr) {
        for (const auto parse : {event_subject, sites_subject}) {
            if (std::optional<Subject> subject = parse(test->parts)) return subject;
        }
    }
    for (const auto parse : {site_subject, event_subject, intron_subject, change_subject}) {
        if (std::optional<Subject> subject = parse(id)) return subject;
    }
    return std::nullopt;
}

const Gene* gene_at_subject(std::span<const Gene> genes, const Subject& subject,
                            std::string_view gene_id) {
    const Gene* best = nullptr;
    std::tuple<bool, std::size_t, Position> best_merit;
    for (const Gene& gene : genes) {
        if (gene.contig != subject.contig || !strands_fit(gene.strand, subject.strand)) continue;
        const Interval span = gene.span();
        const Position distance =
            std::max({Position{0}, span.start - subject.span.end, subject.span.start - span.end});
        if (distance > locus_margin) continue;
        const std::tuple merit(gene.id == gene_id, known_sites(gene, subject), -distance);
        if (best != nullptr && merit <= best_merit) continue;
        best = &gene;
        best_merit = merit;
    }
    return best;
}

void focus_on(Figure& figure, const std::string& id, const Subject& subject,
              const ShownTest* test) {
    figure.focus = {id, test != nullptr ? test_in_words(*test) : "", subject.span};
    for (const SpliceSite site : subject.sites) figure.focus->cuts.push_back(site.boundary);
    Interval inner = with_junctions(figure, subject.span);
    if (subject.forms) {
        const Interval forms = subject.forms->span();
        inner = hull(inner, {forms.start + 1, forms.end - 1});
    }
    figure.window = with_flanks(figure, inner);
}

}  // namespace mcsplicer
