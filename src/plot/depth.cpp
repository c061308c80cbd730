#include "mcsplicer/plot/depth.hpp"

#include <array>

namespace mcsplicer {
namespace {

// Fractional weights do not cancel exactly.
constexpr double least_depth = 1e-6;

}  // namespace

void Depth::add(const LocusReads& reads, Strandedness library, Strand strand) {
    // Nearby fragments share most of their ends, which are summed before they are sorted.
    std::array<std::size_t, 1024> recent{};
    const auto change = [&](Position at, double by) {
        std::size_t& index = recent[static_cast<std::size_t>(at) % recent.size()];
        if (index >= changes_.size() || changes_[index].at != at) {
            index = changes_.size();
            changes_.push_back({at});
        }
        changes_[index].by += by;
    };
    std::vector<Interval> blocks;
    for (const Fragment& fragment : reads.fragments) {
        if (!strands_fit(fragment.strand(library), strand)) continue;
        blocks.clear();
        for (const Mate& mate : {fragment.left, fragment.right}) {
            for_each_block(reads.span(mate), reads.introns(mate),
                           [&](Interval block) { blocks.push_back(block); });
        }
        std::sort(blocks.begin(), blocks.end());
        Position reached = blocks.front().start;
        for (const Interval& block : blocks) {
            if (block.end <= reached) continue;
            change(std::max(block.start, reached), fragment.weight);
            change(reached = block.end, -fragment.weight);
        }
    }
    merge_changes();
}

void Depth::add(const Depth& other) {
    changes_.insert(changes_.end(), other.changes_.begin(), other.changes_.end());
    merge_changes();
}

void Depth::merge_changes() {
    std::ranges::stable_sort(changes_, {}, &Change::at);
    std::vector<Change> distinct;
    for (const Change& change : changes_) {
        if (distinct.empty() || distinct.back().at != change.at) distinct.push_back({change.at});
        distinct.back().by += change.by;
    }
    std::erase_if(distinct, [](const Change& change) { return change.by == 0; });
    changes_ = std::move(distinct);
}

std::vector<Depth::Run> Depth::runs(Interval window) const {
    std::vector<Run> covered;
    double depth = 0;
    for (std::size_t i = 0; i + 1 < changes_.size(); ++i) {
        depth += changes_[i].by;
        const Interval span{std::max(changes_[i].at, window.start),
                            std::min(changes_[i + 1].at, window.end)};
        if (span.length() > 0 && depth > least_depth) covered.push_back({span, depth});
    }
    return covered;
}

}  // namespace mcsplicer
