#include "mcsplicer/count/fragment_groups.hpp"

namespace mcsplicer {
namespace {

// Numbers the groups, and remembers the recent ones where they are quick to find: the reads of a
// stretch fall into few.
class GroupIndex {
public:
    using Key = std::array<std::uint64_t, 4>;

    std::uint32_t add(const Key& key) {
        const std::uint64_t mixed = (key[0] * 0x9E3779B97F4A7C15U + key[1] * 0xD6E8FEB86659FD93U +
                                     (key[2] + (key[3] << 20U)) * 0xC2B2AE3D27D4EB4FU);
        Recent& recent = recent_[mixed >> 56U];
        std::uint64_t differences = 0;
        for (std::size_t i = 0; i < key.size(); ++i) differences |= key[i] ^ recent.key[i];
        if (differences != 0) recent = {key, all_.add(key)};
        return recent.group;
    }

private:
    struct Recent {
        Key key{UINT64_MAX};
        std::uint32_t group = 0;
    };

    std::array<Recent, 256> recent_;
    SequenceIndex<std::uint64_t> all_;
};

// Where an intron begins like the next exon, aligners run many spliced reads on into it. So a read
// that only just enters one is taken to stop at the exon's edge. Mends the segments of its ends
// too.
void clip_overhangs(const LocusSegments& segments, std::span<const Interval> introns,
                    Interval& span, std::uint32_t& first_segment, std::uint32_t& last_segment) {
    constexpr Position doubtful = 12;  // beyond the trimmed bases
    if (first_segment == last_segment) return;
    if (segments.is_intronic(last_segment) && !segments.is_intronic(last_segment - 1)) {
        const Position edge = segments.span(last_segment).start;
        if (span.end - edge <= doubtful && (introns.empty() || introns.back().end < edge)) {
            span.end = edge;
            --last_segment;
        }
    }
    if (first_segment != last_segment && segments.is_intronic(first_segment) &&
        !segments.is_intronic(first_segment + 1)) {
        const Position edge = segments.span(first_segment).end;
        if (edge - span.start <= doubtful && (introns.empty() || introns.front().start > edge)) {
            span.start = edge;
            ++first_segment;
        }
    }
}

}  // namespace

FragmentGroups group_fragments(const LocusReads& reads, const Library& library,
                               const LocusSegments& segments, Background& background) {
    const Position trim = library.long_reads ? long_read_trim : short_read_trim;
    const auto trimmed = [&](const Mate& mate) {
        const Interval span = reads.span(mate);
        if (mate.chain == 0 && span.length() > 2 * trim) {
            return Interval{span.start + trim, span.end - trim};
        }
        return trimmed_span(span, reads.introns(mate), trim);
    };
    const auto pack = [](std::uint64_t high, std::uint64_t low) { return high << 32U | low; };

    FragmentGroups result;
    result.members.reserve(reads.fragments.size());
    GroupIndex index;
    for (const Fragment& fragment : reads.fragments) {
        Interval left = trimmed(fragment.left);
        Interval right = trimmed(fragment.right);
        std::array<std::uint32_t, 4> segment = {segments.at(left.start), segments.at(left.end - 1),
                                                segments.at(right.start),
                                                segments.at(right.end - 1)};
        if (!library.long_reads) {
            clip_overhangs(segments, reads.introns(fragment.left), left, segment[0], segment[1]);
            clip_overhangs(segments, reads.introns(fragment.right), right, segment[2], segment[3]);
        }
        const Strand strand = fragment.strand(library.strandedness);
        const bool reversed = !fragment.paired && fragment.left_reversed;
        const std::uint32_t group =
            index.add({pack(fragment.left.chain, fragment.right.chain),
                       pack(segment[0], segment[1]), pack(segment[2], segment[3]),
                       pack(static_cast<std::uint64_t>(strand),
                            (fragment.paired ? 2U : 0U) + (reversed ? 1U : 0U))});
        if (group == result.groups.size()) {
            result.groups.push_back({{TrimmedRead{left, reads.introns(fragment.left)},
                                      TrimmedRead{right, reads.introns(fragment.right)}},
                                     fragment.paired,
                                     reversed,
                                     strand});
            result.weights.push_back(0);
        }
        result.weights[group] += fragment.weight;
        result.members.push_back({hull(left, right), group, fragment.weight, fragment.gc});
        background.add_end(segment[0], left.start, strand, fragment.weight);
        background.add_end(segment[3], right.end - 1, strand, fragment.weight);
    }
    return result;
}

}  // namespace mcsplicer
