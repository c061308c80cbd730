#include "mcsplicer/annotation/annotation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "mcsplicer/annotation/loci.hpp"
#include "mcsplicer/annotation/transcript_drafts.hpp"
#include "mcsplicer/core/error.hpp"
#include "mcsplicer/core/log.hpp"
#include "mcsplicer/core/text.hpp"

namespace mcsplicer {
namespace {

// Well above the longest known introns, so a longer gap lies between copies that share an id.
constexpr Position max_annotated_intron = 10'000'000;

// Sorts the exons and joins those that touch. False if two different exon lines overlap.
bool tidy_exons(TranscriptDraft& draft) {
    std::vector<Interval>& exons = draft.exons;
    std::ranges::sort(exons);
    exons.erase(std::unique(exons.begin(), exons.end()), exons.end());
    const auto overlap = [](Interval a, Interval b) { return a.overlaps(b); };
    if (draft.made_of == FeatureKind::exon &&
        std::ranges::adjacent_find(exons, overlap) != exons.end()) {
        return false;
    }
    const auto meet = [](Interval a, Interval b) { return a.end >= b.start; };
    if (std::ranges::adjacent_find(exons, meet) != exons.end()) exons = merged(std::move(exons));
    exons.shrink_to_fit();
    return true;
}

// Moves each far-off run of exons to a draft of its own.
void split_copies(TranscriptDraft& draft, std::vector<TranscriptDraft>& copies) {
    std::vector<Interval> exons = std::move(draft.exons);
    draft.exons.clear();
    for (std::size_t i = exons.size() - 1; i > 0; --i) {
        if (exons[i].start - exons[i - 1].end <= max_annotated_intron) continue;
        copies.emplace_back(draft).exons.assign(exons.begin() + static_cast<std::ptrdiff_t>(i),
                                                exons.end());
        exons.resize(i);
    }
    draft.exons = std::move(exons);
}

std::vector<std::string> tidy_transcripts(Drafts& drafts) {
    std::vector<std::string> overlapping;
    std::vector<std::string> far_apart;
    std::vector<TranscriptDraft> copies;
    for (TranscriptDraft& draft : drafts.transcripts) {
        if (!tidy_exons(draft)) {
            overlapping.emplace_back(drafts.names[draft.id]);
            draft.exons.clear();
            continue;
        }
        const std::size_t before = copies.size();
        split_copies(draft, copies);
        if (copies.size() > before) far_apart.emplace_back(drafts.names[draft.id]);
    }
    std::erase_if(drafts.transcripts, [](const TranscriptDraft& d) { return d.exons.empty(); });
    std::ranges::move(copies, std::back_inserter(drafts.transcripts));

    std::vector<std::string> warnings;
    const auto report = [&warnings](std::vector<std::string>& ids, std::string_view verb,
                                    std::string_view reason) {
        if (ids.empty()) return;
        std::ranges::sort(ids);
        warnings.push_back(fmt::format("{} {} transcript{} whose exons {}: {}", verb, ids.size(),
                                       ids.size() == 1 ? "" : "s", reason, first_few(ids)));
    };
    report(overlapping, "skipped", "overlap");
    report(drafts.on_both_strands, "skipped", "are on both strands");
    report(far_apart, "split", "are over 10 Mb apart");
    return warnings;
}

// Filtering a cohort's GTF can leave a gene's carriers without the gene.
void drop_stray_carriers(Annotation& annotation, const std::string& path) {
    if (annotation.genes.empty())
        throw DataError(fmt::format("{}: no genes: it has only the paths of `discover`", path));
    std::vector<std::string> ids;
    std::erase_if(annotation.genes, [&ids](const Gene& gene) {
        if (gene.transcripts.front().carrier) ids.push_back(gene.id);
        return gene.transcripts.front().carrier;
    });
    if (ids.empty()) return;
    const std::string warning = fmt::format(
        "skipped the genes that have only the carriers of `discover`, and no transcript: {}",
        first_few(ids));
    if (annotation.genes.empty()) throw DataError(fmt::format("{}: no genes: {}", path, warning));
    log::warn(fmt::format("{}: {}", path, warning));
    annotation.warnings.push_back(warning);
}

void close_short_gaps(Annotation& annotation) {
    for (std::size_t g = 0; g < annotation.genes.size(); ++g) {
        Gene& gene = annotation.genes[g];
        for (Transcript& transcript : gene.transcripts) {
            std::vector<Interval>& exons = transcript.exons;
            for (std::size_t i = exons.size() - 1; i > 0; --i) {
                if (exons[i].start - exons[i - 1].end > longest_short_gap) continue;
                annotation.with_short_gaps.try_emplace(g, gene);
                exons[i - 1].end = exons[i].end;
                exons.erase(exons.begin() + static_cast<std::ptrdiff_t>(i));
            }
        }
    }
}

}  // namespace

bool comes_before(const Gene& one, const Gene& other) {
    if (one.contig != other.contig) return natural_less(one.contig, other.contig);
    return std::forward_as_tuple(one.span(), one.strand, one.id) <
           std::forward_as_tuple(other.span(), other.strand, other.id);
}

Annotation read_annotation(const std::string& path, ShortGaps gaps) {
    Drafts drafts = read_drafts(path);
    Annotation annotation{.warnings = tidy_transcripts(drafts)};
    if (drafts.transcripts.empty()) {
        throw DataError(
            fmt::format("{}: no genes: {}", path,
                        annotation.warnings.empty()
                            ? "it has no exon or CDS lines; give a GTF or GFF3 that does"
                            : annotation.warnings.front()));
    }
    if (std::ranges::all_of(drafts.transcripts,
                            [](const TranscriptDraft& d) { return d.exons.size() == 1; })) {
        annotation.warnings.emplace_back(
            "no transcript has two exons, so the annotation has no splice sites");
    }
    for (const std::string& warning : annotation.warnings) {
        log::warn(fmt::format("{}: {}", path, warning));
    }
    if (!drafts.has_gene_ids && join_by_shared_sites(drafts) > 0) {
        log::info(
            fmt::format("{} has no gene ids of its own: transcripts that share a splice site "
                        "are taken as one gene, under the first of their ids",
                        path));
    }
    annotation.genes = genes_from(std::move(drafts));
    drop_stray_carriers(annotation, path);
    if (gaps == ShortGaps::close) close_short_gaps(annotation);
#ifdef __GLIBC__
    malloc_trim(0);  // worker threads have heaps of their own, and could not reuse the drafts' room
#endif
    return annotation;
}

}  // namespace mcsplicer
