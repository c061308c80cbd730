#include "mcsplicer/sequence/consequence.hpp"

#include <algorithm>
#include <tuple>

#include "mcsplicer/sequence/decay.hpp"

namespace mcsplicer {
namespace {

Position bases_in(const std::vector<Interval>& intervals) {
    Position sum = 0;
    for (const Interval interval : intervals) sum += interval.length();
    return sum;
}

// A transcript's exons, whole across the gaps that are no introns, and what it codes.
struct Isoform {
    const Transcript* transcript;
    const Coding* coding;
    std::vector<Interval> introns = spliced_introns(*transcript);

    [[nodiscard]] Interval exon(std::size_t i) const {
        return {i == 0 ? transcript->span().start : introns[i - 1].end,
                i == introns.size() ? transcript->span().end : introns[i].start};
    }
};

// The reference comes first.
std::vector<Isoform> ranked_isoforms(const Gene& gene, const std::vector<Coding>& coding) {
    std::vector<Isoform> isoforms;
    for (std::size_t t = 0; t < gene.transcripts.size(); ++t) {
        if (!gene.transcripts[t].carrier) isoforms.push_back({&gene.transcripts[t], &coding[t]});
    }
    std::ranges::sort(isoforms, {}, [](const Isoform& isoform) {
        return std::tuple(isoform.coding->tag, -bases_in(isoform.coding->cds),
                          -bases_in(isoform.transcript->exons), isoform.transcript);
    });
    return isoforms;
}

std::optional<int> exon_number(const Isoform& reference, const Subject& subject, Strand strand) {
    std::vector<Interval> places;
    for (const SpliceSite site : subject.sites) places.push_back(site.around(0, 1));
    if (places.empty()) places.push_back(subject.span);
    const std::size_t exons = reference.introns.size() + 1;
    for (const Interval place : places) {
        for (std::size_t i = 0; i < exons; ++i) {
            if (reference.exon(i).overlaps(place))
                return strand == Strand::minus ? exons - i : i + 1;
        }
    }
    return std::nullopt;
}

GeneRegion region_of(Interval span, const Coding& coding, Strand strand) {
    if (!coding.codes()) return GeneRegion::noncoding;
    if (span.overlaps(coding.span())) return GeneRegion::cds;
    const bool before = (span.start < coding.span().start) == (strand == Strand::plus);
    return before ? GeneRegion::five_prime_utr : GeneRegion::three_prime_utr;
}

bool has_form(const Isoform& isoform, Interval span, const std::vector<Interval>& form) {
    std::vector<Interval> inside = isoform.introns;
    std::erase_if(inside, [span](Interval intron) { return !intron.overlaps(span); });
    return inside == form && isoform.transcript->span().contains(span);
}

std::optional<std::array<bool, 2>> decay_of_inner_forms(const Genome& genome, const Gene& gene,
                                                        const std::vector<Isoform>& isoforms,
                                                        const RivalForms& forms) {
    const Interval span = forms.span();
    std::optional<std::array<bool, 2>> answer;
    for (const Isoform& isoform : isoforms) {
        if (!isoform.coding->codes() || (!has_form(isoform, span, forms.introns[0]) &&
                                         !has_form(isoform, span, forms.introns[1]))) {
            continue;
        }
        const ReadingFrame frame(genome, gene, *isoform.transcript, *isoform.coding);
        const auto decays_with = [&](std::vector<Interval> introns) {
            for (const Interval intron : isoform.introns) {
                if (!intron.overlaps(span)) introns.push_back(intron);
            }
            std::ranges::sort(introns);
            return frame.decays(introns);
        };
        const std::optional<bool> first = decays_with(forms.introns[0]);
        const std::optional<bool> second = decays_with(forms.introns[1]);
        if (!first || !second) continue;
        answer = {*first, *second};
        // A transcript that is doomed either way says little of this event; another may say more.
        if (!*first || !*second || &isoform == &isoforms.front()) break;
    }
    return answer;
}

// A first or last exon's far end is not in the event, so each form needs a transcript of its own.
void judge_terminal_forms(const Genome* genome, const Gene& gene,
                          const std::vector<Isoform>& isoforms, const RivalForms& forms,
                          Consequence& result) {
    const bool on_left = forms.introns[0].front().end == forms.introns[1].front().end;
    std::array<std::optional<Position>, 2> lengths;
    std::array<std::optional<bool>, 2> decays;
    for (const Isoform& isoform : isoforms) {
        if (isoform.introns.empty()) continue;
        const Interval outermost = on_left ? isoform.introns.front() : isoform.introns.back();
        for (const int form : {0, 1}) {
            if (outermost != forms.introns[form].front()) continue;
            if (!lengths[form]) {
                lengths[form] = isoform.exon(on_left ? 0 : isoform.introns.size()).length();
            }
            if (!decays[form] && genome != nullptr && isoform.coding->codes()) {
                decays[form] = ReadingFrame(*genome, gene, *isoform.transcript, *isoform.coding)
                                   .decays(isoform.introns);
            }
        }
    }
    if (lengths[0] && lengths[1]) result.length_change = *lengths[0] - *lengths[1];
    if (decays[0] && decays[1]) result.decays = {*decays[0], *decays[1]};
}

}  // namespace

Consequence consequence_of(const Subject& subject, const CodingAnnotation& annotation,
                           std::optional<std::size_t> gene_index, const Genome* genome) {
    Consequence result;
    if (subject.forms && !subject.forms->terminal) {
        const auto& [first, second] = subject.forms->introns;
        result.length_change = bases_in(second) - bases_in(first);
        result.keeps_frame = *result.length_change % 3 == 0;
    }
    if (!gene_index) return result;

    const Gene& gene = annotation.genes[*gene_index];
    const std::vector<Isoform> isoforms = ranked_isoforms(gene, annotation.coding[*gene_index]);
    const Isoform& reference = isoforms.front();
    result.transcript_id = reference.transcript->id;
    result.exon = exon_number(reference, subject, subject.strand);
    if (annotation.has_cds) result.region = region_of(subject.span, *reference.coding, gene.strand);
    if (!subject.forms) return result;
    if (subject.forms->terminal) {
        judge_terminal_forms(genome, gene, isoforms, *subject.forms, result);
    } else if (genome != nullptr) {
        result.decays = decay_of_inner_forms(*genome, gene, isoforms, *subject.forms);
    }
    return result;
}

}  // namespace mcsplicer
