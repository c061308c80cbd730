#include "mcsplicer/sequence/variant_effect.hpp"

#include <algorithm>
#include <cmath>

namespace mcsplicer {
namespace {

Position common_start(std::string_view a, std::string_view b) {
    return std::ranges::mismatch(a, b).in1 - a.begin();
}

Position common_end(std::string_view a, std::string_view b) {
    return std::mismatch(a.rbegin(), a.rend(), b.rbegin(), b.rend()).first - a.rbegin();
}

Position distance_from(SpliceSite site, Interval changed) {
    // An insertion is as near as the bases beside it.
    if (changed.length() == 0) changed = {changed.start - 1, changed.end + 1};
    const Interval offsets =
        site.intron_on_left()
            ? Interval{site.boundary - changed.end, site.boundary - changed.start}
            : Interval{changed.start - site.boundary, changed.end - site.boundary};
    return offsets.end <= 0 ? offsets.end - 1 : std::max<Position>(offsets.start, 0) + 1;
}

// Where the boundary of `ref` can be in `alt`. It stays if the change can lie wholly after it, and
// moves if the change can lie wholly before it. A change across it leaves it at the nearest edge.
std::vector<Position> boundaries_in(std::string_view alt, std::string_view ref, Position boundary) {
    const Position moved = boundary + std::ssize(alt) - std::ssize(ref);
    const Position same_until = common_start(ref, alt);
    const Position same_from = std::ssize(alt) - common_end(ref, alt);
    std::vector<Position> places;
    if (boundary <= same_until) places.push_back(boundary);
    if (moved >= same_from) places.push_back(moved);
    if (!places.empty()) return places;
    const auto [first, last] = std::minmax(same_until, same_from);
    return {std::clamp(boundary, first, last), std::clamp(moved, first, last)};
}

}  // namespace

Substitution substitution_of(Position start, std::string_view ref, std::string_view alt) {
    const Position end = common_end(ref, alt);
    ref.remove_suffix(end);
    alt.remove_suffix(end);
    const Position same = common_start(ref, alt);
    return {{start + same, start + std::ssize(ref)}, std::string(alt.substr(same))};
}

Interval variant_window(SpliceSite site) {
    return site.around(site.is_acceptor() ? branchpoint_window : strength_intron_bases(site.end),
                       strength_exon_bases);
}

std::optional<SiteChange> change_at_site(const Genome& genome, const SiteStrength& strength,
                                         const GeneSite& at, const Substitution& allele) {
    const SpliceSite site = at.site;
    // Room for a whole window, wherever the boundary ends up.
    const Position margin = branchpoint_window + allele.span.length() + std::ssize(allele.bases);
    const Interval both = hull(variant_window(site), allele.span);
    const Interval context{both.start - margin, both.end + margin};
    std::string ref = genome.fetch(at.gene->contig, context);
    std::string alt = ref;
    alt.replace(allele.span.start - context.start, allele.span.length(), allele.bases);
    Position boundary = site.boundary - context.start;
    if (site.strand == Strand::minus) {
        ref = reverse_complement(ref);
        alt = reverse_complement(alt);
        boundary = context.end - site.boundary;
    }

    // The bases now run 5′ to 3′, as on a plus strand.
    const auto cut = [](const std::string& bases, Interval span) {
        return bases.substr(span.start, span.length());
    };
    const auto site_at = [&](Position place) { return SpliceSite{place, Strand::plus, site.end}; };
    const auto strength_at = [&](const std::string& bases, Position place) {
        const Position intron = strength_intron_bases(site.end);
        return strength.of(site.end,
                           cut(bases, site_at(place).around(intron, strength_exon_bases)));
    };
    const std::vector<Position> places = boundaries_in(alt, ref, boundary);
    const std::string before = cut(ref, variant_window(site_at(boundary)));
    for (const Position place : places) {
        if (cut(alt, variant_window(site_at(place))) == before) return std::nullopt;
    }
    const Position place =
        std::ranges::max(places, {}, [&](Position option) { return strength_at(alt, option); });

    SiteChange change{distance_from(site, allele.span),
                      strength_at(alt, place) - strength_at(ref, boundary)};
    if (site.is_acceptor()) {
        const bool in_intron = change.distance <= at.longest_intron;
        change.ref = {before.substr(0, branchpoint_window), at.longest_intron};
        change.alt = {cut(alt, site_at(place).around(branchpoint_window, 0)),
                      at.longest_intron + (in_intron ? place - boundary : 0)};
    }
    return change;
}

}  // namespace mcsplicer
