#include "mcsplicer/count/fragment_groups.hpp"

namespace mcsplicer {
namespace {

// Numbers keys in the order in which they are first seen.
template <std::size_t words>
class KeyIndex {
public:
    using Key = std::array<std::uint64_t, words>;

    std::uint32_t add(const Key& key) {
        std::uint32_t* slot = &slot_of(key);
        if (*slot != 0) return *slot - 1;
        keys_.push_back(key);
        const auto size = static_cast<std::uint32_t>(keys_.size() - 1);
        *slot = size;
        if (4 * keys_.size() > slots_.size()) {
            slots_.assign(4 * slots_.size(), 0);
            shift_ -= 2;
            for (std::uint32_t k = 1; k <= size; ++k) slot_of(keys_[k]) = k;
        }
        return size - 1;
    }

private:
    std::uint32_t& slot_of(const Key& key) {
        constexpr std::array<std::uint64_t, 3> odd = {0x9E3779B97F4A7C15U, 0xD6E8FEB86659FD93U,
                                                      0xC2B2AE3D27D4EB4FU};
        std::uint64_t mixed = 0;
        for (std::size_t i = 0; i < words; ++i) mixed += key[i] * odd[i];
        for (std::size_t at = mixed >> shift_;; at = (at + 1) & (slots_.size() - 1)) {
            std::uint64_t differences = 0;
            for (std::size_t i = 0; i < words; ++i) differences |= key[i] ^ keys_[slots_[at]][i];
            if (differences == 0 || slots_[at] == 0) return slots_[at];
        }
    }

    std::vector<Key> keys_ = std::vector<Key>(1);  // the first stands for a vacant slot
    std::vector<std::uint32_t> slots_ = std::vector<std::uint32_t>(1024);
    unsigned shift_ = 54;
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
    KeyIndex<3> index;
    KeyIndex<2> read_index;
    const auto number = [&](const Mate& mate, Interval span, std::uint32_t first,
                            std::uint32_t last) {
        const std::uint32_t read = read_index.add({mate.chain, pack(first, last)});
        if (read == result.reads.size()) result.reads.push_back({span, reads.introns(mate)});
        return read;
    };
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
        // A chain's number leaves room for these.
        const std::uint32_t kind = 4 * static_cast<std::uint32_t>(strand) +
                                   (fragment.paired ? 2U : 0U) + (reversed ? 1U : 0U);
        const std::uint32_t group =
            index.add({(std::uint64_t{fragment.left.chain} << 34U) +
                           (std::uint64_t{fragment.right.chain} << 4U) + kind,
                       pack(segment[0], segment[1]), pack(segment[2], segment[3])});
        if (group == result.groups.size()) {
            result.groups.push_back({{number(fragment.left, left, segment[0], segment[1]),
                                      number(fragment.right, right, segment[2], segment[3])},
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
