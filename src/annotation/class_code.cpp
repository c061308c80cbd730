#include "mcsplicer/annotation/class_code.hpp"

#include <algorithm>

namespace mcsplicer {
namespace {

constexpr std::string_view code_order = "=ckmnjoxiyu";
// Two transcripts of one exon are the same if they share this much of the longer.
constexpr double same_exon_overlap = 0.8;

using Intervals = std::span<const Interval>;

Interval span_of(Intervals exons) {
    return {exons.front().start, exons.back().end};
}

bool share_bases(Intervals one, Intervals other) {
    return std::ranges::any_of(one, [&](Interval exon) {
        return std::ranges::any_of(other, [&](Interval theirs) { return exon.overlaps(theirs); });
    });
}

bool holds_any(Intervals outer, Interval inner) {
    return std::ranges::any_of(outer, [&](Interval one) { return one.contains(inner); });
}

// Whether the inner one's introns are just those of the outer that it reaches.
bool lies_within(Interval inner, const std::vector<Interval>& inner_introns, Interval outer,
                 std::vector<Interval> outer_introns) {
    std::erase_if(outer_introns, [&](Interval intron) { return !intron.overlaps(inner); });
    return inner_introns == outer_introns && (!inner_introns.empty() || outer.contains(inner));
}

}  // namespace

char class_code(Intervals exons, const Transcript& reference) {
    const Interval own = span_of(exons);
    const Interval theirs = reference.span();
    if (!own.overlaps(theirs)) return 'u';
    const std::vector<Interval> introns = gaps_between({exons.begin(), exons.end()});
    std::vector<Interval> known = gaps_between(reference.exons);
    const auto shared =
        static_cast<double>(std::min(own.end, theirs.end) - std::max(own.start, theirs.start));
    if (introns == known &&
        (!known.empty() || shared >= same_exon_overlap * static_cast<double>(std::max(
                                                             own.length(), theirs.length()))))
        return '=';
    if (lies_within(own, introns, theirs, known)) return 'c';
    if (lies_within(theirs, known, own, introns)) return 'k';
    if (holds_any(known, own)) return 'i';
    if (holds_any(introns, theirs)) return 'y';
    if (std::erase_if(known, [&](Interval intron) { return holds_any(exons, intron); }) > 0)
        return known == introns ? 'm' : 'n';
    const auto share_a_site = [](Interval one, Interval other) {
        return one.start == other.start || one.end == other.end;
    };
    if (std::ranges::find_first_of(introns, known, share_a_site) != introns.end()) return 'j';
    return share_bases(exons, reference.exons) ? 'o' : 'u';
}

char class_code(Intervals exons, Strand strand, std::span<const Gene> genes) {
    std::size_t best = code_order.size() - 1;
    for (const Gene& gene : genes) {
        for (const Transcript& reference : gene.transcripts) {
            if (reference.carrier) continue;
            char code = class_code(exons, reference);
            if (!strands_fit(strand, gene.strand) && code != 'i')
                code = share_bases(exons, reference.exons) ? 'x' : 'u';
            best = std::min(best, code_order.find(code));
        }
    }
    return code_order[best];
}

}  // namespace mcsplicer
