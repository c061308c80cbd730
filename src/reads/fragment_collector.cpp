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
inline std::uint64_t mate_key(const Alignment& record, std::size_t lane) {
    std::string_view name = record.name;
    bool shared = record.hits > 1 || name == "*";
    const char mark = name.size() > 2 ? name[name.size() - 2] : ' ';
    if ((mark == '/' || mark == '.' || mark == '_') && (name.back() == '1' || name.back() == '2')) {
        name.remove_suffix(2);
        shared = shared || mark != '/';
    }
    std::uint64_t key = table_hash(name, lane);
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

void join(Fragment& pair, const Alignment& later, Mate mate, float weight) {
    pair.right = mate;
    pair.paired = true;
    pair.gc = (pair.gc + later.gc) / 2;
    pair.weight = std::min(pair.weight, weight);
    pair.tagged = pair.tagged == Strand::unknown ? later.tagged : pair.tagged;
}

}  // namespace

FragmentCollector::FragmentCollector(const Locus& locus, std::size_t index)
    : locus_(&locus), compact_at_(2 * fragments_held) {
    reads_.locus = index;
    reads_.origin = locus.territory.start;
    reads_.chains.add({});
}

[[gnu::noinline]] void FragmentCollector::compact_settled(Position reached) {
    std::vector<Fragment>& fragments = reads_.fragments;
    std::vector<Fragment> unsettled;
    for (const HeldRead& read : waiting_.slots()) {
        if (read.key == 0) continue;
        unsettled.push_back(fragments[read.fragment]);
        fragments[read.fragment].weight = 0;
    }
    std::erase_if(fragments, [](const Fragment& fragment) { return fragment.weight == 0; });
    if (!fragments.empty()) compact(reads_, *locus_, reached, fragments_held);
    auto next = unsettled.begin();
    for (HeldRead& read : waiting_.slots()) {
        if (read.key == 0) continue;
        read.fragment = fragments.size();
        fragments.push_back(*next++);
    }
    compact_at_ = 2 * std::max(fragments_held, fragments.size());
}

[[gnu::flatten]] void FragmentCollector::add(const Alignment& record, std::size_t lane,
                                             float weight) {
    const Position start = record.span.start - reads_.origin;
    const Position end = record.span.end - reads_.origin;
    using Limits = std::numeric_limits<std::int32_t>;
    if (start < Limits::min() || end > Limits::max()) return;  // an intron of a billion bases

    const Mate mate{static_cast<std::int32_t>(start), static_cast<std::int32_t>(end),
                    record.introns.empty() ? 0 : reads_.chains.add(record.introns)};
    for (std::uint64_t bits = record.slipped; bits != 0; bits &= bits - 1)
        reads_.slipped[record.introns[static_cast<std::size_t>(std::countr_zero(bits))]] += weight;
    const bool unnumbered = record.has(Alignment::first_mate) == record.has(Alignment::second_mate);
    const bool second = record.has(Alignment::paired) &&
                        (unnumbered ? guess_second(record) : record.has(Alignment::second_mate));

    // TopHat flags some mapped mates as unmapped, but still gives their own positions.
    const bool mate_unmapped = record.has(Alignment::mate_unmapped) &&
                               (record.mate_start < 0 || record.mate_start == record.position);
    const bool has_mate = record.has(Alignment::paired) && !mate_unmapped &&
                          (record.mate_contig == record.contig || record.mate_contig < 0) &&
                          record.mate_start < locus_->territory.end;
    std::vector<Fragment>& fragments = reads_.fragments;
    const std::uint64_t key = has_mate ? mate_key(record, lane) : 0;
    const auto is_mate = [&](const HeldRead& held) {
        if ((held.second != 0) != second) return true;
        // One that starts where that does, and not where its mate should, is that read again.
        return (held.unnumbered != 0 || unnumbered) &&
               (mate.start != fragments[held.fragment].left.start || mate.start == held.due);
    };
    const auto joins = [&] {
        const std::optional<std::uint32_t> first = waiting_.take(key, is_mate);
        if (first) join(fragments[*first], record, mate, weight);
        return first.has_value();
    };
    // Asked before the search, whose outcome the processor can then foresee.
    const bool unplaced_mate = record.mate_start < 0;
    const bool mate_is_due = has_mate && (unplaced_mate || record.mate_start >= record.position);
    if (mate_is_due ? joins() : has_mate && joins()) return;

    if (fragments.size() >= compact_at_) compact_settled(record.position);
    if (mate_is_due) {
        const Position due = unplaced_mate
                                 ? Limits::max()
                                 : std::max<Position>(0, record.mate_start - reads_.origin);
        waiting_.hold({key, static_cast<std::int32_t>(due),
                       static_cast<std::uint32_t>(fragments.size()), second, unnumbered},
                      record.position - reads_.origin);
    }
    // Filled in place: a copy would wait for each of these small stores.
    Fragment& alone = fragments.emplace_back();
    alone.left = mate;
    alone.right = mate;
    alone.weight = weight;
    alone.left_reversed = record.has(Alignment::reverse);
    alone.read1_reversed = alone.left_reversed != second;
    alone.tagged = record.tagged;
    alone.gc = record.gc;
}

LocusReads FragmentCollector::finish() {
    return std::move(reads_);
}

}  // namespace mcsplicer
