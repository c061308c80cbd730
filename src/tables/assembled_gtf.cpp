#include "mcsplicer/tables/assembled_gtf.hpp"

#include <fmt/format.h>

#include <cmath>
#include <unordered_map>
#include <utility>

#include "mcsplicer/annotation/class_code.hpp"
#include "mcsplicer/annotation/gtf_writer.hpp"
#include "mcsplicer/core/hash.hpp"

namespace mcsplicer {
namespace {

// The contig, the first intron's first base and the strand; for one exon, its start.
std::string place_of(const Gene& gene, const std::vector<Interval>& exons) {
    const char strand = gene.strand == Strand::unknown ? 'u'
                        : gene.strand == Strand::plus  ? 'p'
                                                       : 'm';
    return fmt::format("{}_{}{}", gene.contig,
                       (exons.size() > 1 ? exons.front().end : exons.front().start) + 1, strand);
}

// It has no dot, which other tools would take for the start of a version.
std::string new_transcript_id(const Gene& gene, const std::vector<Interval>& exons) {
    std::uint64_t hash = exons.size();
    for (const Interval part : exons.size() > 1 ? gaps_between(exons) : exons) {
        hash = hash_step(hash_step(hash, static_cast<std::uint64_t>(part.start)),
                         static_cast<std::uint64_t>(part.end));
    }
    return fmt::format("MCST_{}_{:08x}", place_of(gene, exons), hash >> 32U);
}

NamedGene named_gene(Gene gene, const std::vector<AssembledTranscript>& found,
                     std::span<const Gene> neighbours) {
    NamedGene named{std::move(gene)};
    for (const AssembledTranscript& one : found) {
        if (one.annotated != nullptr) {
            named.transcripts.push_back(
                {{one.annotated->id, one.exons, false, one.annotated->assembled},
                 one.confidence,
                 '='});
            continue;
        }
        const char code = class_code(one.exons, named.gene.strand, neighbours);
        // Another gene's transcript is written with that gene.
        if (code != '=')
            named.transcripts.push_back(
                {{new_transcript_id(named.gene, one.exons), one.exons, false, true},
                 one.confidence,
                 code});
    }
    return named;
}

}  // namespace

std::vector<NamedGene> name_transcripts(const Gene& gene, std::vector<AssembledTranscript> found,
                                        std::span<const Gene> neighbours,
                                        const TranscriptChoice& choice) {
    for (AssembledTranscript& one : found)
        one.confidence = std::round(1000 * one.confidence) / 1000;
    std::vector<AssembledTranscript> kept;
    std::ranges::copy_if(found, std::back_inserter(kept), [&](const AssembledTranscript& one) {
        return one.confidence >= choice.min_confidence;
    });
    std::vector<NamedGene> genes;
    if (gene.transcripts.front().carrier) {
        for (const std::vector<AssembledTranscript>& part : split_into_genes(std::move(kept))) {
            genes.push_back(named_gene(
                {"MCSG_" + place_of(gene, part.front().exons), "", gene.contig, gene.strand}, part,
                neighbours));
            genes.back().gene.contig_aliases = gene.contig_aliases;
        }
        return genes;
    }
    for (const Transcript& transcript : gene.transcripts) {
        if (!choice.keep_annotation || transcript.carrier ||
            std::ranges::count(kept, &transcript, &AssembledTranscript::annotated) > 0)
            continue;
        const auto faint = std::ranges::find(found, &transcript, &AssembledTranscript::annotated);
        kept.push_back(
            {transcript.exons, faint == found.end() ? 0 : faint->confidence, 0, &transcript});
    }
    genes.push_back(named_gene({gene.id, gene.name, gene.contig, gene.strand}, kept, neighbours));
    genes.back().gene.contig_aliases = gene.contig_aliases;
    return genes;
}

void drop_repeated_ids(std::vector<std::vector<NamedGene>>& genes) {
    std::unordered_map<std::string, NamedTranscript*> surest;
    for (std::vector<NamedGene>& parts : genes) {
        for (NamedGene& gene : parts) {
            for (NamedTranscript& one : gene.transcripts) {
                if (one.class_code == '=') continue;
                NamedTranscript*& best = surest.try_emplace(one.transcript.id, &one).first->second;
                if (best != &one)
                    (one.confidence > best->confidence ? std::exchange(best, &one) : &one)
                        ->transcript.exons.clear();
            }
        }
    }
    for (std::vector<NamedGene>& parts : genes) {
        for (NamedGene& gene : parts)
            std::erase_if(gene.transcripts,
                          [](const NamedTranscript& one) { return one.transcript.exons.empty(); });
    }
}

std::string assembled_gtf(std::span<const NamedGene* const> genes) {
    std::vector<std::pair<const NamedTranscript*, const Gene*>> all;
    for (const NamedGene* gene : genes) {
        for (const NamedTranscript& transcript : gene->transcripts)
            all.emplace_back(&transcript, &gene->gene);
    }
    std::ranges::sort(all, {}, [](const auto& entry) {
        return std::pair(entry.first->transcript.span(),
                         std::string_view(entry.first->transcript.id));
    });
    std::string text;
    for (const auto& [one, gene] : all) {
        append_transcript(text, *gene, one->transcript, source_of(one->transcript),
                          fmt::format(R"( confidence "{:.3f}"; class_code "{}";)", one->confidence,
                                      one->class_code));
    }
    return text;
}

}  // namespace mcsplicer
