#include "mcsplicer/sequence/annotator.hpp"

#include <fmt/format.h>

#include "mcsplicer/core/log.hpp"
#include "mcsplicer/sequence/branchpoints.hpp"
#include "mcsplicer/sequence/genome_fit.hpp"

namespace mcsplicer {
namespace {

// As far as it matters to a branchpoint. Nothing bounds the intron of a new site on its own.
Position intron_length_at(SpliceSite acceptor, const Subject& subject, const Gene* gene) {
    Position length = gene == nullptr ? 0 : longest_intron_at(*gene, acceptor);
    if (subject.forms) {
        for (const std::vector<Interval>& form : subject.forms->introns) {
            for (const Interval intron : form) {
                if (acceptor_of(intron, subject.strand) != acceptor) continue;
                length = std::max(length, intron.length());
            }
        }
    }
    return length == 0 ? branchpoint_window : std::min<Position>(length, branchpoint_window);
}

}  // namespace

Annotator::Annotator(const std::string& annotation, const std::string& genome)
    : annotation_(read_coding_annotation(annotation)), finder_(annotation_.genes) {
    if (!annotation_.has_cds && std::ranges::any_of(annotation_.genes, &Gene::is_annotated)) {
        log::warn(fmt::format("{} has no CDS lines, so `region` and `nmd` are NA", annotation));
    }
    if (genome.empty()) {
        log::info("without --genome, `motif`, `strength`, `branchpoint` and `nmd` are NA");
        return;
    }
    genome_.emplace(genome, contigs_of(annotation_.genes), contig_aliases_of(annotation_.genes));
    check_genome_fits(*genome_, annotation_.genes);
    strength_ = learn_site_strength(*genome_, splice_sites_of(annotation_.genes));
}

std::vector<SubjectNotes> Annotator::annotate(std::vector<Subject> subjects, WorkerPool& pool) {
    for (Subject& subject : subjects) subject.contig = finder_.contig(subject.contig);
    std::vector<SubjectNotes> notes(subjects.size());
    std::vector<std::optional<std::size_t>> genes(subjects.size());
    pool.for_each(subjects.size(), [&](std::size_t i) {
        const Subject& subject = subjects[i];
        const bool has_bases = genome_ && genome_->length(subject.contig);
        genes[i] = finder_.gene_of(subject);
        notes[i].consequence =
            consequence_of(subject, annotation_, genes[i], has_bases ? &*genome_ : nullptr);
        if (!has_bases) return;
        for (const SpliceSite site : subject.sites) {
            notes[i].sites.push_back({motif_at(*genome_, subject.contig, site),
                                      strength_->at(*genome_, subject.contig, site), std::nullopt,
                                      site.is_acceptor()});
        }
    });
    add_branchpoints(subjects, genes, notes, pool);
    return notes;
}

void Annotator::add_branchpoints(const std::vector<Subject>& subjects,
                                 const std::vector<std::optional<std::size_t>>& genes,
                                 std::vector<SubjectNotes>& notes, WorkerPool& pool) {
    std::vector<IntronTail> tails;
    std::vector<std::optional<int>*> pending;  // one for each tail
    std::vector<std::pair<SiteSequence*, const std::optional<int>*>> wanted;
    for (std::size_t i = 0; i < subjects.size(); ++i) {
        const Subject& subject = subjects[i];
        for (std::size_t s = 0; s < notes[i].sites.size(); ++s) {
            const SpliceSite site = subject.sites[s];
            if (!site.is_acceptor()) continue;
            const Position length =
                intron_length_at(site, subject, genes[i] ? &annotation_.genes[*genes[i]] : nullptr);
            const auto [entry, is_new] = branchpoints_.try_emplace({subject.contig, site, length});
            wanted.emplace_back(&notes[i].sites[s], &entry->second);
            if (!is_new) continue;
            tails.push_back(tail_before(*genome_, subject.contig, site, length));
            pending.push_back(&entry->second);
        }
    }
    const std::vector<std::vector<Branchpoint>> found = find_branchpoints(tails, pool);
    for (std::size_t i = 0; i < found.size(); ++i) {
        if (!found[i].empty()) *pending[i] = found[i].front().distance;
    }
    for (const auto& [site, distance] : wanted) site->branchpoint = *distance;
}

}  // namespace mcsplicer
