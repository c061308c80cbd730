#include "mcsplicer/pipeline/assembled_cohort.hpp"

#include "mcsplicer/annotation/gtf_writer.hpp"

namespace mcsplicer {
namespace {

// A sketched gene may have become several, or a part of itself.
Gene* owner_of(const std::vector<Interval>& exons, std::vector<Gene>& parts, bool sketched) {
    if (!sketched) return &parts.front();
    Gene* owner = nullptr;
    for (Gene& part : parts) {
        const auto shares_bases = [&](const Transcript& transcript) {
            return std::ranges::any_of(
                exons, [&](Interval exon) { return any_overlaps(transcript.exons, exon); });
        };
        if (std::ranges::none_of(part.transcripts, shares_bases)) continue;
        if (owner != nullptr) return nullptr;
        owner = &part;
    }
    return owner;
}

std::vector<Gene> with_carriers_and_paths(const std::vector<NamedGene>& named, const Gene& whole,
                                          bool sketched) {
    std::vector<Gene> parts;
    for (const NamedGene& one : named) {
        if (one.transcripts.empty()) continue;
        Gene& part = parts.emplace_back(one.gene);
        for (const NamedTranscript& own : one.transcripts)
            part.transcripts.push_back(own.transcript);
    }
    if (parts.empty()) return parts;
    std::vector<Extension> extensions(parts.size());
    for (const Transcript& transcript : whole.transcripts) {
        if (!transcript.carrier) continue;
        if (const Gene* owner = owner_of(transcript.exons, parts, sketched))
            extensions[owner - parts.data()].carriers.push_back(transcript.exons);
    }
    for (const CohortPath& path : whole.paths) {
        if (Gene* owner = owner_of(path.exons, parts, sketched)) owner->paths.push_back(path);
    }
    for (std::size_t p = 0; p < parts.size(); ++p)
        parts[p] = extended(std::move(parts[p]), extensions[p]);
    return parts;
}

}  // namespace

void write_assembled_cohort(const Cohort& cohort, const std::vector<std::vector<NamedGene>>& named,
                            OutputFile& file) {
    for (std::size_t l = 0; l < cohort.map.loci.size() && !named.empty(); ++l) {
        const std::span<const Gene> genes = cohort.map.loci[l].genes;
        std::string text;
        for (std::size_t g = 0; g < genes.size(); ++g) {
            const std::size_t index = cohort.index_of(genes[g]);
            const bool sketched = genes[g].transcripts.front().carrier;
            Gene whole = cohort.extensions[l].empty() ? genes[g]
                                                      : extended(genes[g], cohort.extensions[l][g]);
            whole.paths = cohort.paths[index];
            if (!cohort.is_selected(genes[g]) && !sketched) append_gtf(text, whole);
            for (const Gene& part : with_carriers_and_paths(named[index], whole, sketched))
                append_gtf(text, part);
        }
        file.write(text);
    }
}

}  // namespace mcsplicer
