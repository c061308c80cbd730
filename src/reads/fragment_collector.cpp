#include "mcsplicer/reads/fragment_collector.hpp"

#include <bit>
#include <limits>

#include "mcsplicer/reads/compaction.hpp"

namespace mcsplicer {
namespace {

// A locus holds up to twice this many fragments, at 36 bytes each.
constexpr std::size_t fragments_held = std::size_t{1} << 17U;

// Mates have one name, but for the /1 or .1 that some files add. Where a name may stand for
// several fragments, their two positions tell them apart.
std::uint64_t mate_key(const Alignment& record, std::size_t lane) {
    std::string_view name = record.name;
    bool shared = record.hits > 1 || name == "*";
    if (name.size() > 2 && (name.back() == '1' || name.back() == '2')) {
        const char mark = name[name.size() - 2];
        if (mark == '/' || mark == '.' || mark == '_') name.remove_suffix(2);
        shared = shared || mark == '.' || mark == '_';
    }
    std::uint64_t key = hash_bytes(name, lane);
    if (shared && record.mate_start >= 0) {
        const auto [low, high] = std::minmax(record.position, record.mate_start);
        key = hash_step(hash_step(key, static_cast<std::uint64_t>(low)),
                        static_cast<std::uint64_t>(high));
    }
    return key | (std::uint64_t{1} << 63U);
}

// For a mate with both or neither of the flags that number it. Where its name does not tell either,
// the name's hash tosses a coin for the pair: any rule by position would pass for strandedness.
bool guess_second(const Alignment& record) {
    if (record.name.ends_with("/1") || record.name.ends_with("/2"))
        return record.name.back() == '2';
    constexpr unsigned coin_bit = 40;
    return record.has(Alignment::reverse) != ((mate_key(record, 0) >> coin_bit) % 2 == 1);
}

Fragment alone(const HeldRead& read) {
    return {read.mate,   read.mate, read.weight, false, read.reversed, read.reversed != read.second,
            read.tagged, read.gc};
}

Fragment joined(const HeldRead& left, const HeldRead& right) {
    Fragment pair = alone(left);
    pair.right = right.mate;
    pair.paired = true;
    pair.gc = (left.gc + right.gc) / 2;
    pair.weight = std::min(left.weight, right.weight);
    if (pair.tagged == Strand::unknown) pair.tagged = right.tagged;
    return pair;
}

}  // namespace

FragmentCollector::FragmentCollector(const Locus& locus, std::size_t index)
    : locus_(&locus), compact_at_(2 * fragments_held) {
    reads_.locus = index;
    reads_.origin = locus.territory.start;
    reads_.chains.add({});
}

void FragmentCollector::keep(const Fragment& fragment, Position reached) {
    reads_.fragments.push_back(fragment);
    if (reads_.fragments.size() >= compact_at_) {
        compact(reads_, *locus_, reached, fragments_held);
        compact_at_ = 2 * std::max(fragments_held, reads_.fragments.size());
    }
}

void FragmentCollector::add(const Alignment& record, std::size_t lane, float weight) {
    const Position start = record.span.start - reads_.origin;
    const Position end = record.span.end - reads_.origin;
    using Limits = std::numeric_limits<std::int32_t>;
    if (start < Limits::min() || end > Limits::max()) return;  // an intron of a billion bases

    HeldRead read;
    read.mate = {static_cast<std::int32_t>(start), static_cast<std::int32_t>(end),
                 record.introns.empty() ? 0 : reads_.chains.add(record.introns)};
    read.weight = weight;
    read.gc = record.gc;
    for (std::uint64_t bits = record.slipped; bits != 0; bits &= bits - 1)
        reads_.slipped[record.introns[static_cast<std::size_t>(std::countr_zero(bits))]] += weight;
    if (record.has(Alignment::paired)) {
        read.unnumbered = record.has(Alignment::first_mate) == record.has(Alignment::second_mate);
        read.second = read.unnumbered ? guess_second(record) : record.has(Alignment::second_mate);
    }
    read.reversed = record.has(Alignment::reverse);
    read.tagged = record.tagged;

    // TopHat flags some mapped mates as unmapped, but still gives their own positions.
    const bool mate_unmapped = record.has(Alignment::mate_unmapped) &&
                               (record.mate_start < 0 || record.mate_start == record.position);
    const bool has_mate = record.has(Alignment::paired) && !mate_unmapped &&
                          (record.mate_contig == record.contig || record.mate_contig < 0) &&
                          record.mate_start < locus_->territory.end;
    if (!has_mate) return keep(alone(read), record.position);

    read.key = mate_key(record, lane);
    if (HeldRead mate; waiting_.take_mate(read, mate)) {
        return keep(joined(mate, read), record.position);
    }
    const bool unplaced_mate = record.mate_start < 0;
    if (!unplaced_mate && record.mate_start < record.position) {
        return keep(alone(read), record.position);
    }
    read.due =
        unplaced_mate
            ? Limits::max()
            : static_cast<std::int32_t>(std::max<Position>(0, record.mate_start - reads_.origin));
    if (waiting_.is_crowded()) {
        for (const HeldRead& orphan : waiting_.make_room(record.position - reads_.origin)) {
            keep(alone(orphan), record.position);
        }
    }
    if (!waiting_.hold(read)) keep(alone(read), record.position);
}

LocusReads FragmentCollector::finish() {
    for (const HeldRead& read : waiting_.slots()) {
        if (read.key != 0) reads_.fragments.push_back(alone(read));
    }
    return std::move(reads_);
}

}  // namespace mcsplicer
