#include "mcsplicer/count/signature.hpp"

#include <iterator>
#include <utility>

#include "mcsplicer/reads/fragment.hpp"

namespace mcsplicer {
namespace {

// Of sorted lists.
void unite(Route a, Route b, std::vector<std::uint32_t>& both) {
    both.clear();
    std::ranges::set_union(a, b, std::back_inserter(both));
}

void describe(const SpliceGraph& graph, Route run, ReadTracer::Trace& trace) {
    for (std::size_t i = 0; i < run.size(); ++i) {
        const bool exonic = graph.segments()[run[i]].exonic;
        trace.all_exonic = trace.all_exonic && exonic;
        trace.any_exonic = trace.any_exonic || exonic;
        if (i == 0) continue;
        if (graph.splices(run[i - 1], run[i])) {
            ++trace.junctions;
        } else if (trace.all_exonic) {
            trace.all_exonic = graph.edges_from(run[i - 1]).front().exonic;
        }
    }
}

}  // namespace

Interval trimmed_span(Interval span, std::span<const Interval> introns, Position trim) {
    Position aligned = span.length();
    for (const Interval& intron : introns) aligned -= intron.length();
    trim = std::min(trim, (aligned - 1) / 2);
    Interval kept{span.start + trim, span.end - trim};
    for (std::size_t i = 0; i < introns.size() && introns[i].start <= kept.start; ++i) {
        kept.start += introns[i].length();
    }
    for (std::size_t i = introns.size(); i-- > 0 && introns[i].end >= kept.end;) {
        kept.end -= introns[i].length();
    }
    return kept;
}

void ReadTracer::orient_blocks(const SpliceGraph& graph, const TrimmedRead& read) {
    std::span<const Interval> introns = read.introns;
    while (!introns.empty() && introns.front().end <= read.span.start) introns = introns.subspan(1);
    while (!introns.empty() && introns.back().start >= read.span.end) {
        introns = introns.first(introns.size() - 1);
    }
    blocks_.clear();
    for_each_block(read.span, introns,
                   [&](Interval block) { blocks_.push_back(graph.turned(block)); });
    if (graph.is_turned()) std::reverse(blocks_.begin(), blocks_.end());
}

bool ReadTracer::follow(const SpliceGraph& graph) {
    const std::vector<Segment>& segments = graph.segments();
    run_.clear();
    Position longest = 0;
    Position bases = 0;  // of the read, in `piece_`
    const auto end_piece = [&] {
        if (bases > longest) {
            run_.swap(piece_);
            longest = bases;
        }
        piece_.clear();
        bases = 0;
    };

    piece_.clear();
    Position aligned = 0;
    for (std::size_t b = 0; b < blocks_.size(); ++b) {
        const Interval block = blocks_[b];
        aligned += block.length();
        // Where the read has been followed to, and where it goes on.
        Position left_off = b == 0 ? block.start : blocks_[b - 1].end;
        Position goes_on = block.start;
        for (SegmentId s = graph.segment_from(block.start);
             s < segments.size() && segments[s].span.start < block.end; ++s) {
            const Interval span = segments[s].span;
            if (!piece_.empty() &&
                (segments[piece_.back()].span.end != left_off || span.start != goes_on ||
                 graph.edge(piece_.back(), s) == no_id)) {
                end_piece();
            }
            piece_.push_back(s);
            bases += std::min(span.end, block.end) - std::max(span.start, block.start);
            left_off = goes_on = span.end;
            if (span.end < block.end) see_step(graph, s);
        }
    }
    end_piece();
    return longest == aligned;
}

void ReadTracer::see_junction(const SpliceGraph& graph, Interval intron) {
    const std::vector<Segment>& segments = graph.segments();
    const SegmentId from = graph.segment_at(intron.start - 1);
    const SegmentId to = graph.segment_at(intron.end);
    const std::uint32_t donor = from != no_id && segments[from].span.end == intron.start
                                    ? graph.site(from, SiteType::donor)
                                    : no_id;
    const std::uint32_t acceptor = to != no_id && segments[to].span.start == intron.end
                                       ? graph.site(to, SiteType::acceptor)
                                       : no_id;
    if (acceptor != no_id) seen_.spliced.push_back(acceptor);
    if (donor == no_id) return;
    seen_.spliced.push_back(donor);
    for (SegmentId s = from + 1; s < segments.size() && segments[s].span.start < intron.end; ++s) {
        const std::uint32_t skipped = graph.site(s, SiteType::acceptor);
        if (skipped != no_id) seen_.passed.push_back(skipped);
    }
    if (acceptor == no_id) return;
    seen_.annotated_junction |= graph.sites()[donor].annotated && graph.sites()[acceptor].annotated;
    if (const EdgeId edge = graph.edge(from, to); edge != no_id) seen_.edges.push_back(edge);
}

void ReadTracer::see_step(const SpliceGraph& graph, SegmentId from) {
    const std::uint32_t donor = graph.site(from, SiteType::donor);
    if (donor != no_id) seen_.passed.push_back(donor);
    const auto onward = graph.edges_from(from);
    if (!onward.empty() && !onward.front().junction)
        seen_.edges.push_back(graph.id_of(onward.front()));
}

ReadTracer::ReadTracer(std::span<const TrimmedRead> reads)
    : reads_(reads), latest_(reads.size(), no_id) {
    traces_.reserve(reads.size());
    rows_.reserve(static_cast<std::size_t>(Row::count) * reads.size(), 8 * reads.size());
}

std::uint32_t ReadTracer::trace(std::uint32_t read, std::uint32_t gene, const SpliceGraph& graph) {
    for (std::uint32_t known = latest_[read]; known != no_id; known = traces_[known].earlier) {
        if (traces_[known].gene == gene) return known;
    }
    const auto number = static_cast<std::uint32_t>(traces_.size());
    Trace& trace = traces_.emplace_back(Trace{gene, std::exchange(latest_[read], number)});
    const std::array lists = {&seen_.spliced, &seen_.passed, &seen_.edges};
    for (std::vector<std::uint32_t>* ids : lists) ids->clear();
    seen_.annotated_junction = false;
    for (const Interval& intron : reads_[read].introns) see_junction(graph, graph.turned(intron));
    orient_blocks(graph, reads_[read]);
    trace.whole = follow(graph);
    trace.annotated_junction = seen_.annotated_junction;
    describe(graph, run_, trace);
    rows_.add_row(run_);
    for (std::vector<std::uint32_t>* ids : lists) {
        if (ids->size() > 1) {
            std::sort(ids->begin(), ids->end());
            ids->erase(std::unique(ids->begin(), ids->end()), ids->end());
        }
        rows_.add_row(*ids);
    }
    return number;
}

const ReadTracer::Sightings& ReadTracer::sightings(std::array<std::uint32_t, 2> traces) {
    const auto [a, b] = traces;
    unite(row(a, Row::spliced), row(b, Row::spliced), seen_.spliced);
    unite(row(a, Row::passed), row(b, Row::passed), seen_.passed);
    unite(row(a, Row::edges), row(b, Row::edges), seen_.edges);
    seen_.annotated_junction = traces_[a].annotated_junction || traces_[b].annotated_junction;
    std::erase_if(seen_.passed, [&](std::uint32_t site) {
        return std::ranges::binary_search(seen_.spliced, site);
    });
    return seen_;
}

}  // namespace mcsplicer
