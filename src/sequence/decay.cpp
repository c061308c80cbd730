#include "mcsplicer/sequence/decay.hpp"

#include <algorithm>

#include "mcsplicer/sequence/splice_sites.hpp"

namespace mcsplicer {
namespace {

constexpr Position decay_distance = 50;

bool is_stop_codon(std::string_view codon) {
    return codon == "TAA" || codon == "TAG" || codon == "TGA";
}

}  // namespace

ReadingFrame::ReadingFrame(const Genome& genome, const Gene& gene, const Transcript& transcript,
                           const Coding& coding)
    : genome_(genome), gene_(gene), transcript_(transcript), coding_(coding) {
    const Message own = splice(spliced_introns(transcript));
    const std::vector<Position>& at = own.positions;
    if (at.size() >= 3) {
        first_base_ = at[0];
        first_codon_ = own.bases.substr(0, 3);
    }
    for (std::size_t i = 0; i + 3 < at.size() && coding.span().contains(at[i + 3]); i += 3) {
        if (is_stop_codon(own.bases.substr(i, 3))) read_through_.push_back(at[i]);
    }
}

ReadingFrame::Message ReadingFrame::splice(const std::vector<Interval>& introns) const {
    const bool plus = gene_.strand == Strand::plus;
    const Interval whole = transcript_.span();
    const Interval from_start = plus ? Interval{coding_.span().start, whole.end}
                                     : Interval{whole.start, coding_.span().end};
    std::vector<Interval> left_out = introns;
    // The annotation keeps its frame by passing over these bases, and so must we.
    for (const Interval gap : gaps_between(coding_.cds)) {
        if (gap.length() < shortest_spliced_gap) left_out.push_back(gap);
    }
    left_out.push_back({-1, from_start.start});
    left_out.push_back({from_start.end, std::max(whole.end, from_start.end) + 1});
    std::vector<Interval> pieces = gaps_between(merged(std::move(left_out)));
    if (!plus) std::ranges::reverse(pieces);

    Message message;
    for (const Interval piece : pieces) {
        message.bases += genome_.fetch(gene_.contig, piece, gene_.strand);
        for (Position i = 0; i < piece.length(); ++i) {
            message.positions.push_back(plus ? piece.start + i : piece.end - 1 - i);
        }
    }
    const auto partial = std::min<Position>(coding_.phase, std::ssize(message.bases));
    message.bases.erase(0, partial);
    message.positions.erase(message.positions.begin(), message.positions.begin() + partial);
    if (!introns.empty()) {
        message.last_junction = std::ranges::count_if(message.positions, [&](Position base) {
            return plus ? base < introns.back().start : base >= introns.front().end;
        });
    }
    return message;
}

std::optional<bool> ReadingFrame::decays(const std::vector<Interval>& introns) const {
    const Message message = splice(introns);
    if (message.positions.empty() || message.positions[0] != first_base_ ||
        !message.bases.starts_with(first_codon_)) {
        return std::nullopt;
    }
    for (Position i = 0; i + 3 + decay_distance < message.last_junction; i += 3) {
        const std::string_view codon = std::string_view(message.bases).substr(i, 3);
        if (codon.find('N') != std::string_view::npos) return std::nullopt;
        if (is_stop_codon(codon) && std::ranges::count(read_through_, message.positions[i]) == 0) {
            return true;
        }
    }
    return false;
}

}  // namespace mcsplicer
