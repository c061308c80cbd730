#include "mcsplicer/plot/features.hpp"

#include <cmath>
#include <set>

#include "mcsplicer/core/text.hpp"
#include "mcsplicer/stats/differences.hpp"

namespace mcsplicer {
namespace {

// A track with fewer fragments than this at a site does not make the site variable. It trades
// panels of noise against missing a choice in a weak gene.
constexpr double fragments_to_vary = 10;

bool is_inside(Position cut, Interval window) {
    return window.start <= cut && cut <= window.end;
}

bool ends_at(Interval intron, Position cut) {
    return intron.start == cut || intron.end == cut;
}

std::set<Interval> annotated_introns(const Figure& figure) {
    std::set<Interval> introns;
    for (const FigureGene& gene : figure.genes) {
        for (const Transcript& transcript : gene.gene->transcripts) {
            if (transcript.carrier || transcript.assembled) continue;
            for (const Interval& intron : gaps_between(transcript.exons)) introns.insert(intron);
        }
    }
    return introns;
}

// Its fragments over those of the strongest junction that overlaps it, in its best track.
double best_share(const Figure& figure, Interval intron, const std::set<Interval>& all) {
    double best = 0;
    for (const Track& track : figure.tracks) {
        const double own = figure.fragments(track, intron);
        if (own <= 0) continue;
        double strongest = own;
        for (const Interval& rival : all) {
            if (rival.overlaps(intron))
                strongest = std::max(strongest, figure.fragments(track, rival));
        }
        best = std::max(best, own / strongest);
    }
    return best;
}

// Each goes to the side where it spans fewer others, so inclusion is above and skipping below.
void choose_sides(std::vector<DrawnJunction>& junctions) {
    std::ranges::stable_sort(junctions, {}, [](const auto& j) { return j.intron.length(); });
    for (std::size_t j = 0; j < junctions.size(); ++j) {
        std::array<int, 2> crossed{};
        for (std::size_t k = 0; k < j; ++k) {
            if (junctions[k].intron.overlaps(junctions[j].intron))
                ++crossed[junctions[k].below ? 1 : 0];
        }
        junctions[j].below = crossed[0] > 0 && crossed[1] <= crossed[0];
    }
}

void choose_junctions(const Figure& figure, double min_share, Features& features) {
    std::set<Interval> seen;
    for (const FigureSample& sample : figure.samples) {
        for (const auto& [intron, fragments] : sample.junctions) {
            if (fragments > 0 && intron.overlaps(figure.window)) seen.insert(intron);
        }
    }
    const std::set<Interval> annotated = annotated_introns(figure);
    for (const Interval& intron : seen) {
        if (best_share(figure, intron, seen) >= min_share) {
            features.junctions.push_back({intron, annotated.contains(intron)});
        } else {
            ++features.rare_junctions;
        }
    }
    choose_sides(features.junctions);
}

bool is_in_focus(const Figure& figure, const SiteKey& site) {
    return figure.focus && std::ranges::count(figure.focus->cuts, site.cut()) > 0;
}

bool is_variable(const Figure& figure, const SiteKey& site, double min_share) {
    bool used = false;
    bool passed = false;
    for (const Track& track : figure.tracks) {
        double fragments = 0;
        for (const std::size_t sample : track.samples)
            fragments += figure.samples[sample].sites.at(site).fragments_considered;
        if (fragments < fragments_to_vary) continue;
        const double usage = mean_usage(figure, track, site);
        used = used || (usage > 0 && usage >= min_share);
        passed = passed || (usage < 1 && usage <= 1 - min_share);
    }
    return used && passed;
}

// The table also counts, at their known end, junctions too weak to join the gene's graph.
double undrawn_fragments(const Figure& figure, const Track& track, const SiteKey& site,
                         const std::vector<DrawnJunction>& drawn) {
    double fragments = 0;
    for (const std::size_t sample : track.samples)
        fragments += figure.samples[sample].sites.at(site).fragments_using;
    for (const DrawnJunction& junction : drawn) {
        const Interval intron = junction.intron;
        if (site.cut() == (site.is_left_of_intron() ? intron.start : intron.end))
            fragments -= figure.fragments(track, intron);
    }
    return fragments;
}

void count_undrawn(const Figure& figure, Features& features) {
    for (const auto& [site, reading] : figure.samples.front().sites) {
        if (!figure.window.contains(site.is_left_of_intron() ? site.cut() : site.cut() - 1))
            continue;
        for (const Track& track : figure.tracks) {
            features.most_undrawn = std::max(
                features.most_undrawn, undrawn_fragments(figure, track, site, features.junctions));
        }
    }
}

void choose_sites(const Figure& figure, double min_share, Features& features) {
    for (const auto& [site, reading] : figure.samples.front().sites) {
        const Position cut = site.cut();
        if (!is_inside(cut, figure.window)) continue;
        const auto ends_here = [cut](const DrawnJunction& junction) {
            return ends_at(junction.intron, cut);
        };
        const bool asked_for = is_in_focus(figure, site);
        if (!asked_for && std::ranges::none_of(features.junctions, ends_here)) continue;
        const auto test = figure.tests.find(site);
        const bool tested = test != figure.tests.end() && !std::isnan(test->second.q_value);
        const bool alone = asked_for && figure.focus->cuts.size() == 1;
        if (alone || (asked_for && tested) || is_variable(figure, site, min_share))
            features.variable_sites.push_back(site);
        if (!reading.annotated) features.new_sites.push_back(site);
    }
}

void mark_contested(Features& features) {
    for (DrawnJunction& junction : features.junctions) {
        const Interval intron = junction.intron;
        const auto overlaps = [&](const DrawnJunction& other) {
            return other.intron.overlaps(intron);
        };
        const auto borders = [&](const SiteKey& site) { return ends_at(intron, site.cut()); };
        junction.contested = std::ranges::count_if(features.junctions, overlaps) > 1 ||
                             std::ranges::any_of(features.variable_sites, borders);
    }
}

// Arcs without a rival take turns above and below, which doubles the room for their counts.
void alternate_sides(std::vector<DrawnJunction>& junctions) {
    std::ranges::sort(junctions, {}, &DrawnJunction::intron);
    bool below = false;
    for (DrawnJunction& junction : junctions) {
        if (!junction.contested) junction.below = below;
        below = junction.contested || !below;
    }
}

// With the gene and the strand, where the figure's heading does not settle them.
std::string transcript_name(const Figure& figure, const FigureGene& gene, const std::string& id) {
    std::string name = figure.gene_labels().size() > 1 ? gene.label() + ", " + id : id;
    if (!figure.has_one_strand() && gene.strand != Strand::unknown)
        name += gene.strand == Strand::plus ? " →" : " ←";
    return name;
}

// One for each shape that transcripts have inside the window.
std::vector<DrawnTranscript> distinct_transcripts(const Figure& figure) {
    const Interval window = figure.window;
    const auto clipped = [&](Interval part) {
        return Interval{std::max(part.start, window.start), std::min(part.end, window.end)};
    };
    std::vector<DrawnTranscript> distinct;
    for (const FigureGene& gene : figure.genes) {
        std::map<std::vector<Interval>, std::size_t> by_shape;
        for (const Transcript& transcript : gene.gene->transcripts) {
            if (transcript.carrier || !transcript.span().overlaps(window)) continue;
            std::vector<Interval> shape{clipped(transcript.span())};
            for (const Interval& exon : transcript.exons) {
                if (exon.overlaps(window)) shape.push_back(clipped(exon));
            }
            const auto [place, is_first] = by_shape.try_emplace(shape, distinct.size());
            DrawnTranscript own{&transcript, gene.strand,
                                transcript_name(figure, gene, transcript.id)};
            if (is_first) {
                distinct.push_back(std::move(own));
                continue;
            }
            // A shape that the annotation has must not be drawn as new.
            DrawnTranscript& drawn = distinct[place->second];
            own.lookalikes = ++drawn.lookalikes;
            if (drawn.transcript->assembled && !transcript.assembled) drawn = std::move(own);
        }
    }
    return distinct;
}

// Those first that explain the most arcs which the ones before them do not.
void choose_transcripts(const Figure& figure, std::size_t most, Features& features) {
    std::vector<DrawnTranscript> all = distinct_transcripts(figure);
    std::map<Interval, double> worth;
    for (const DrawnJunction& junction : features.junctions) worth[junction.intron] = 1;
    const auto value = [&](const DrawnTranscript& candidate) {
        double sum = 0;
        for (const Interval& intron : gaps_between(candidate.transcript->exons)) {
            if (const auto found = worth.find(intron); found != worth.end()) sum += found->second;
        }
        return sum;
    };
    while (!all.empty() && features.transcripts.size() < most) {
        const auto best = std::ranges::max_element(all, {}, value);
        for (const Interval& intron : gaps_between(best->transcript->exons)) {
            if (const auto found = worth.find(intron); found != worth.end()) found->second /= 1000;
        }
        features.transcripts.push_back(*best);
        all.erase(best);
    }
    for (const DrawnTranscript& other : all) features.other_transcripts += 1 + other.lookalikes;
    std::ranges::stable_sort(features.transcripts, natural_less, &DrawnTranscript::name);
}

// The stretches that the reads add to a gene's exons, where a marked site or a retained intron
// accounts for them.
void choose_new_exonic(const FigureGene& gene, Interval window, Features& features) {
    std::vector<Interval> known;
    for (const Transcript& transcript : gene.gene->transcripts) {
        if (!transcript.carrier && !transcript.assembled)
            known.insert(known.end(), transcript.exons.begin(), transcript.exons.end());
    }
    known.push_back({-2, -1});
    known.push_back({INT64_MAX - 1, INT64_MAX});
    const std::vector<Interval> gaps = gaps_between(merged(known));
    for (const Interval& exon : gene.exonic) {
        for (const Interval& gap : gaps) {
            const Interval added{std::max(exon.start, gap.start), std::min(exon.end, gap.end)};
            if (added.length() <= 0 || !added.overlaps(window)) continue;
            const auto borders = [&](const SiteKey& site) { return is_inside(site.cut(), added); };
            const bool retained =
                added == gap && std::ranges::any_of(features.variable_sites, borders);
            if (retained || std::ranges::any_of(features.new_sites, borders))
                features.new_exonic.push_back(added);
        }
    }
}

}  // namespace

double mean_usage(const Figure& figure, const Track& track, const SiteKey& site) {
    if (const auto test = figure.tests.find(site); test != figure.tests.end()) {
        const auto mean = test->second.means.find(track.name);
        if (mean != test->second.means.end()) return mean->second;
    }
    if (track.samples.size() == 1)
        return figure.samples[track.samples.front()].sites.at(site).usage.value;
    std::vector<Measurement> samples;
    std::vector<std::size_t> levels;
    for (const Track& other : figure.tracks) {
        for (const std::size_t sample : other.samples) {
            const SiteReading& reading = figure.samples[sample].sites.at(site);
            samples.push_back({static_cast<float>(reading.usage.value),
                               static_cast<float>(reading.usage.standard_error),
                               static_cast<float>(reading.fragments_considered)});
            levels.push_back(other.samples == track.samples ? 1 : 0);
        }
    }
    return level_shares(samples, levels, 2)[1];
}

void keep_variable_sites(const Figure& figure, std::size_t most, Features& features) {
    std::vector<SiteKey>& sites = features.variable_sites;
    if (sites.size() <= most) return;
    std::map<SiteKey, double> interest;
    for (const SiteKey& site : sites) {
        double lowest = 1;
        double highest = 0;
        for (const Track& track : figure.tracks) {
            const double usage = mean_usage(figure, track, site);
            lowest = std::fmin(lowest, usage);
            highest = std::fmax(highest, usage);
        }
        interest[site] = highest - lowest + (is_in_focus(figure, site) ? 2 : 0);
    }
    std::ranges::stable_sort(sites, std::greater{}, [&](const SiteKey& s) { return interest[s]; });
    features.other_variable_sites += sites.size() - most;
    sites.resize(most);
    std::ranges::sort(sites);
}

Features choose_features(const Figure& figure, const FigureStyle& style) {
    Features features;
    choose_junctions(figure, style.min_share, features);
    choose_sites(figure, style.min_share, features);
    count_undrawn(figure, features);
    mark_contested(features);
    choose_transcripts(figure, style.max_transcripts, features);
    for (const FigureGene& gene : figure.genes) choose_new_exonic(gene, figure.window, features);

    std::vector<Interval> exons = features.new_exonic;
    std::erase_if(exons, [&](Interval added) {
        return std::ranges::count(features.junctions, added, &DrawnJunction::intron) > 0;
    });
    for (const FigureGene& gene : figure.genes) {
        for (const Transcript& transcript : gene.gene->transcripts) {
            if (!transcript.carrier)
                exons.insert(exons.end(), transcript.exons.begin(), transcript.exons.end());
        }
    }
    features.exonic = merged(exons);
    std::erase_if(features.exonic, [&](Interval exon) { return !exon.overlaps(figure.window); });
    if (features.is_crowded()) alternate_sides(features.junctions);
    return features;
}

}  // namespace mcsplicer
