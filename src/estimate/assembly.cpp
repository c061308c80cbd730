#include "mcsplicer/estimate/assembly.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "mcsplicer/annotation/class_code.hpp"

namespace mcsplicer {
namespace {

// A transcript joins two genes if it has this share of the abundance of the fainter one's best.
constexpr double least_joining_share = 0.3;

const Transcript* annotated_as(const Gene& gene, const std::vector<Interval>& exons) {
    const Transcript* best = nullptr;
    const auto distance = [&](const Transcript& one) {
        return std::pair(std::abs(one.span().start - exons.front().start) +
                             std::abs(one.span().end - exons.back().end),
                         one.span());
    };
    for (const Transcript& transcript : gene.transcripts) {
        if (transcript.carrier || !are_one_transcript(transcript.exons, exons)) continue;
        if (best == nullptr || distance(transcript) < distance(*best)) best = &transcript;
    }
    return best;
}

// The model is too sure of itself where it is wrong in kind: a transcript of which the reads show
// only a part, or a pairing of choices that no fragment spans. So its chance is one term of a
// logistic regression, fitted on simulated reads.
double calibrated(const AssembledTranscript& transcript, double presence,
                  const std::vector<AssembledTranscript>& all, const LibraryBias& bias) {
    const double chance = std::clamp(presence, 0.01, 0.99);
    const double spanning = transcript.abundance / presence * bias.junction_places();
    double total = 0;
    bool is_part = false;
    for (const AssembledTranscript& other : all) {
        total += other.abundance;
        is_part = is_part || (other.confidence > 0.5 &&
                              class_code(transcript.exons, {"", other.exons}) == 'c');
    }
    const std::array<double, 6> terms = {1,
                                         std::log(chance / (1 - chance)),
                                         std::log(std::min(spanning, 100.0) / 10),
                                         std::log(transcript.abundance / presence / total),
                                         is_part ? 1.0 : 0.0,
                                         bias.long_reads ? 1.0 : 0.0};
    constexpr std::array<double, 6> if_new = {-0.45, 0.34, 0.63, 0.36, -1.5, 1.6};
    constexpr std::array<double, 6> if_annotated = {1.1, 0.48, 0.57, 0.19, -0.45, 0.7};
    const double log_odds =
        std::inner_product(terms.begin(), terms.end(),
                           (transcript.annotated != nullptr ? if_annotated : if_new).begin(), 0.0);
    return 1 / (1 + std::exp(-log_odds));
}

Position shared_bases(const std::vector<Interval>& one, const std::vector<Interval>& other) {
    Position bases = 0;
    for (const Interval exon : one) {
        for (const Interval theirs : other)
            bases += std::max<Position>(
                0, std::min(exon.end, theirs.end) - std::max(exon.start, theirs.start));
    }
    return bases;
}

}  // namespace

bool are_one_transcript(const std::vector<Interval>& one, const std::vector<Interval>& other) {
    if (one.size() != other.size()) return false;
    if (one.size() > 1) return gaps_between(one) == gaps_between(other);
    return 2 * shared_bases(one, other) > std::min(one.front().length(), other.front().length());
}

std::vector<AssembledTranscript> assemble_transcripts(const Gene& gene,
                                                      std::vector<FoundPath> paths,
                                                      const LibraryBias& bias) {
    std::ranges::stable_sort(paths, std::greater{}, &FoundPath::abundance);
    std::vector<AssembledTranscript> transcripts;
    for (const FoundPath& path : paths) {
        auto same = std::ranges::find_if(transcripts, [&](const AssembledTranscript& one) {
            return are_one_transcript(one.exons, path.exons);
        });
        if (same == transcripts.end())
            same = transcripts.insert(same, {path.exons, 0, 0, annotated_as(gene, path.exons)});
        same->confidence = std::min(same->confidence + path.presence, path.chain_presence);
        same->abundance += path.abundance;
    }
    std::vector<AssembledTranscript> result;
    for (const AssembledTranscript& transcript : transcripts) {
        const bool repeats =
            transcript.annotated != nullptr &&
            std::ranges::count(result, transcript.annotated, &AssembledTranscript::annotated) > 0;
        if (!repeats)
            result.emplace_back(transcript).confidence =
                calibrated(transcript, transcript.confidence, transcripts, bias);
    }
    return result;
}

void add_transcripts(std::vector<AssembledTranscript> more,
                     std::vector<AssembledTranscript>& transcripts) {
    const auto earlier = static_cast<std::ptrdiff_t>(transcripts.size());
    for (AssembledTranscript& one : more) {
        const auto same =
            std::find_if(transcripts.begin(), transcripts.begin() + earlier,
                         [&](const AssembledTranscript& other) {
                             return are_one_transcript(one.exons, other.exons) ||
                                    (one.annotated != nullptr && one.annotated == other.annotated);
                         });
        if (same == transcripts.begin() + earlier) {
            transcripts.push_back(std::move(one));
            continue;
        }
        const double confidence = 1 - (1 - one.confidence) * (1 - same->confidence);
        if (one.confidence > same->confidence) same->exons = std::move(one.exons);
        same->confidence = confidence;
    }
}

std::vector<std::vector<AssembledTranscript>> split_into_genes(
    std::vector<AssembledTranscript> transcripts) {
    std::ranges::stable_sort(transcripts, std::greater{}, &AssembledTranscript::abundance);
    std::vector<std::vector<AssembledTranscript>> genes;
    for (AssembledTranscript& transcript : transcripts) {
        std::vector<AssembledTranscript>* home = nullptr;
        for (std::vector<AssembledTranscript>& gene : genes) {
            const auto touches = [&](const AssembledTranscript& other) {
                return shared_bases(transcript.exons, other.exons) > 0;
            };
            if (std::ranges::none_of(gene, touches)) continue;
            if (home == nullptr) {
                home = &gene;
            } else if (transcript.abundance >= least_joining_share * gene.front().abundance) {
                std::ranges::move(std::exchange(gene, {}), std::back_inserter(*home));
            }
        }
        (home != nullptr ? *home : genes.emplace_back()).push_back(std::move(transcript));
    }
    std::erase_if(genes, [](const auto& gene) { return gene.empty(); });
    return genes;
}

}  // namespace mcsplicer
