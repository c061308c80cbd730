#include "mcsplicer/graph/events.hpp"

#include <tuple>

namespace mcsplicer {
namespace {

using Form = std::vector<SegmentId>;

class EventFinder {
public:
    explicit EventFinder(const SpliceGraph& graph)
        : graph_(graph),
          run_end_(graph.segments().size()),
          donors_of_(graph.segments().size()),
          acceptors_of_(graph.segments().size()),
          first_exon_from_(graph.segments().size(), no_id),
          last_exon_to_(graph.segments().size(), no_id) {
        const auto count = static_cast<SegmentId>(run_end_.size());
        const auto steps_on = [&](SegmentId s) {
            const auto edges = graph.edges_from(s);
            return !edges.empty() && !edges.front().junction && edges.front().exonic;
        };
        for (SegmentId s = count; s-- > 0;) {
            run_end_[s] = steps_on(s) ? run_end_[s + 1] : s;
        }
        for (const Edge& edge : graph.edges()) {
            if (!edge.junction) continue;
            donors_of_[edge.to].push_back(edge.from);
            acceptors_of_[edge.from].push_back(edge.to);
        }
        mark_terminal_exons();
    }

    std::vector<Event> find() {
        for (SegmentId s = 0; s < run_end_.size(); ++s) {
            for (const SegmentId acceptor : acceptors_of_[s]) find_retention(s, acceptor);
            find_cassettes(s);
            find_rival_acceptors(s);
            find_rival_donors(s);
        }
        std::ranges::sort(events_, {},
                          [](const Event& e) { return std::tie(e.coordinates, e.type); });
        return std::move(events_);
    }

private:
    // Whether one exon can run from `first` to `last`.
    [[nodiscard]] bool unbroken(SegmentId first, SegmentId last) const {
        return first <= last && last <= run_end_[first];
    }

    static Form run(Form form, SegmentId first, SegmentId last,
                    std::optional<SegmentId> then = {}) {
        for (SegmentId s = first; s <= last; ++s) form.push_back(s);
        if (then) form.push_back(*then);
        return form;
    }

    [[nodiscard]] Position donor(SegmentId s) const { return graph_.position(s, false); }
    [[nodiscard]] Position acceptor(SegmentId s) const { return graph_.position(s, true); }

    void add(EventType type, std::vector<Position> coordinates, Form first, Form second) {
        std::ranges::sort(coordinates);
        events_.push_back({type, std::move(coordinates), {std::move(first), std::move(second)}});
    }

    // An exon is first where a transcript begins with it, or where no junction leads into it.
    void mark_terminal_exons() {
        const std::size_t count = run_end_.size();
        for (SegmentId s = 0; s < count; ++s) {
            if (!donors_of_[s].empty()) continue;
            first_exon_from_[s] = s > 0 && unbroken(s - 1, s) ? first_exon_from_[s - 1] : s;
        }
        for (auto s = static_cast<SegmentId>(count); s-- > 0;) {
            if (!acceptors_of_[s].empty()) continue;
            last_exon_to_[s] = run_end_[s] == s ? s : last_exon_to_[s + 1];
        }
        for (std::size_t t = 0; t < graph_.transcripts().size(); ++t) {
            const Route route = graph_.transcripts()[t];
            const auto joined = [&](std::size_t i) {
                return route[i + 1] == route[i] + 1 && unbroken(route[i], route[i + 1]);
            };
            std::size_t first = 0;
            while (first + 1 < route.size() && joined(first)) ++first;
            std::size_t last = route.size() - 1;
            while (last > 0 && joined(last - 1)) --last;
            if (last == 0) continue;
            SegmentId& from = first_exon_from_[route[first]];
            from = from == no_id ? route.front() : std::max(from, route.front());
            last_exon_to_[route[last]] = std::min(last_exon_to_[route[last]], route.back());
        }
    }

    [[nodiscard]] bool is_annotated(Route form) const {
        for (std::size_t t = 0; t < graph_.transcripts().size(); ++t) {
            if (runs_through(graph_.transcripts()[t], form)) return true;
        }
        return false;
    }

    // Whether molecules take one of two exons at most. The few reads that join annotated rivals
    // must not make their event come and go between samples.
    [[nodiscard]] bool are_exclusive(const Form& one, const Form& other) const {
        const std::array<SegmentId, 2> joint = {one[one.size() - 2], other[1]};
        const EdgeId edge = graph_.edge(joint[0], joint[1]);
        if (edge == no_id || !graph_.edges()[edge].exonic) return true;
        return !is_annotated(joint) && is_annotated(one) && is_annotated(other);
    }

    void find_retention(SegmentId from, SegmentId to) {
        if (unbroken(from, to)) {
            add(EventType::ir, {donor(from), acceptor(to)}, run({}, from, to), {from, to});
        }
    }

    void find_cassettes(SegmentId flank) {
        struct Cassette {
            SegmentId far_flank, first, last;
        };
        std::vector<Cassette> cassettes;
        for (const SegmentId first : acceptors_of_[flank]) {
            for (SegmentId last = first; last <= run_end_[first]; ++last) {
                for (const SegmentId far : acceptors_of_[last])
                    cassettes.push_back({far, first, last});
            }
        }
        const auto form = [&](const Cassette& c) {
            return run({flank}, c.first, c.last, c.far_flank);
        };
        for (const Cassette& c : cassettes) {
            if (graph_.edge(flank, c.far_flank) != no_id) {
                add(EventType::es,
                    {donor(flank), acceptor(c.first), donor(c.last), acceptor(c.far_flank)},
                    form(c), {flank, c.far_flank});
            }
            for (const Cassette& other : cassettes) {
                if (other.far_flank != c.far_flank || other.first <= c.last ||
                    !are_exclusive(form(c), form(other))) {
                    continue;
                }
                add(EventType::mxe,
                    {donor(flank), acceptor(c.first), donor(c.last), acceptor(other.first),
                     donor(other.last), acceptor(c.far_flank)},
                    form(c), form(other));
            }
        }
    }

    void find_rival_acceptors(SegmentId shared) {
        for (const SegmentId near : acceptors_of_[shared]) {
            for (const SegmentId far : acceptors_of_[shared]) {
                if (far <= near) continue;
                const std::vector<Position> sites = {donor(shared), acceptor(near), acceptor(far)};
                if (unbroken(near, far)) {
                    add(EventType::a3, sites, run({shared}, near, far), {shared, far});
                }
                if (last_exon_to_[near] < far && last_exon_to_[far] != no_id) {
                    add(EventType::ale, sites, {shared, far}, {shared, near});
                }
            }
        }
    }

    void find_rival_donors(SegmentId shared) {
        for (const SegmentId near : donors_of_[shared]) {
            for (const SegmentId far : donors_of_[shared]) {
                if (far >= near) continue;
                const std::vector<Position> sites = {donor(far), donor(near), acceptor(shared)};
                if (unbroken(far, near)) {
                    add(EventType::a5, sites, run({}, far, near, shared), {far, shared});
                }
                if (first_exon_from_[near] != no_id && first_exon_from_[near] > far &&
                    first_exon_from_[far] != no_id) {
                    add(EventType::afe, sites, {far, shared}, {near, shared});
                }
            }
        }
    }

    const SpliceGraph& graph_;
    std::vector<SegmentId> run_end_;  // the last segment that steps alone reach
    std::vector<std::vector<SegmentId>> donors_of_;
    std::vector<std::vector<SegmentId>> acceptors_of_;
    // Where the shortest first exon that holds a segment starts, and last exon ends; or no_id.
    std::vector<SegmentId> first_exon_from_;
    std::vector<SegmentId> last_exon_to_;
    std::vector<Event> events_;
};

}  // namespace

std::vector<Event> find_events(const SpliceGraph& graph) {
    return EventFinder(graph).find();
}

std::vector<Event> intron_events(const SpliceGraph& graph) {
    std::vector<Event> events;
    for (const Edge& edge : graph.edges()) {
        if (!edge.junction) continue;
        Event& event = events.emplace_back(Event{EventType::ir});
        const auto [left, right] =
            std::minmax({graph.position(edge.from, false), graph.position(edge.to, true)});
        event.coordinates = {left, right};
        for (SegmentId s = edge.from; s <= edge.to; ++s) event.forms[0].push_back(s);
        event.forms[1] = {edge.from, edge.to};
    }
    std::ranges::sort(events, {}, &Event::coordinates);
    return events;
}

}  // namespace mcsplicer
