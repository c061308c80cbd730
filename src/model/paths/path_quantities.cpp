#include "mcsplicer/model/paths/path_quantities.hpp"

#include <map>

namespace mcsplicer {
namespace {

// A start or end this near an annotated one is reported as that one, unless a splice site is
// between.
constexpr Position same_end_distance = 100;

void add_start(const SpliceGraph& graph, const Path& path, std::size_t slot, Flows<Batch>& flows) {
    const std::vector<Segment>& segments = graph.segments();
    SegmentId nearest = no_id;
    Position distance = same_end_distance + 1;
    for (SegmentId s = graph.segment_from(path.start - same_end_distance);
         s < segments.size() && segments[s].span.start <= path.start + same_end_distance; ++s) {
        if (!segments[s].starts || std::abs(segments[s].span.start - path.start) >= distance)
            continue;
        nearest = s;
        distance = std::abs(segments[s].span.start - path.start);
    }
    (nearest != no_id ? flows.starting[nearest] : flows.starting_within[path.route.front()])
        .slots[slot] = 1;
}

// Gives the route as far as the end that it is reported at.
Route add_end(const SpliceGraph& graph, const Path& path, std::size_t slot, Flows<Batch>& flows) {
    const std::vector<Segment>& segments = graph.segments();
    const Route route = path.route;
    const SegmentId last = route.back();
    const auto is_donor = [&](SegmentId s) { return graph.site(s, SiteType::donor) != no_id; };
    const Position short_by = segments[last].span.end - path.end;
    const Position over_by = path.end - segments[last].span.start;
    if (short_by > 0 && route.size() > 1 && over_by <= std::min(short_by, same_end_distance) &&
        !graph.splices(route[route.size() - 2], last) && segments[last - 1].ends) {
        flows.ending[last - 1].slots[slot] = 1;
        return route.first(route.size() - 1);
    }
    if (short_by == 0 || (short_by <= same_end_distance && segments[last].ends && !is_donor(last)))
        flows.ending[last].slots[slot] = 1;
    return route;
}

// Between 0 and 1 for a match, the higher the better.
double likeness(const SpliceGraph& graph, const Path& path, Route transcript, bool spliced) {
    const Interval own{path.start, path.end};
    const Interval other{graph.segments()[transcript.front()].span.start,
                         graph.segments()[transcript.back()].span.end};
    if (spliced)
        return 1 / static_cast<double>(1 + std::abs(own.start - other.start) +
                                       std::abs(own.end - other.end));
    const Position shared = std::min(own.end, other.end) - std::max(own.start, other.start);
    return static_cast<double>(shared) / static_cast<double>(hull(own, other).length());
}

}  // namespace

PathRoles roles_in_splicing(const SpliceGraph& graph, const std::vector<const Candidate*>& paths,
                            const std::vector<Event>& events) {
    std::vector<Ratio<Batch>> ratios(graph.sites().size() + events.size());
    PathRoles roles{Eigen::MatrixXf(paths.size(), ratios.size()),
                    Eigen::MatrixXf(paths.size(), ratios.size())};
    for (std::size_t first = 0; first < paths.size(); first += Batch::width) {
        const std::size_t slots = std::min(Batch::width, paths.size() - first);
        Flows<Batch> flows(graph, events.size());
        for (std::size_t slot = 0; slot < slots; ++slot) {
            const Path& path = paths[first + slot]->path;
            add_start(graph, path, slot, flows);
            const Route route = add_end(graph, path, slot, flows);
            for (std::size_t i = 1; i < route.size(); ++i)
                flows.edges[graph.edge(route[i - 1], route[i])].slots[slot] = 1;
            for (std::size_t f = 0; f < 2 * events.size(); ++f) {
                if (runs_through(path.route, events[f / 2].forms[f % 2]))
                    flows.forms[f].slots[slot] = 1;
            }
        }
        read_ratios(graph, flows, ratios.data());
        for (std::size_t q = 0; q < ratios.size(); ++q) {
            for (std::size_t slot = 0; slot < slots; ++slot) {
                roles.parts(static_cast<Eigen::Index>(first + slot), static_cast<Eigen::Index>(q)) =
                    ratios[q].part[slot];
                roles.wholes(static_cast<Eigen::Index>(first + slot),
                             static_cast<Eigen::Index>(q)) = ratios[q].whole[slot];
            }
        }
    }
    return roles;
}

PathRoles roles_in_transcripts(const SpliceGraph& graph,
                               const std::vector<const Candidate*>& paths) {
    const Ragged<SegmentId>& transcripts = graph.transcripts();
    std::multimap<std::uint64_t, std::size_t> by_chain;
    for (std::size_t t = 0; t < transcripts.size(); ++t)
        by_chain.emplace(chain_key(graph, transcripts[t]), t);
    PathRoles roles;
    roles.parts = roles.wholes =
        Eigen::MatrixXf::Zero(std::ssize(paths), static_cast<Eigen::Index>(transcripts.size()));
    for (Eigen::Index p = 0; p < std::ssize(paths); ++p) {
        const Path& path = paths[static_cast<std::size_t>(p)]->path;
        double best = 1e-12;
        for (auto [at, end] = by_chain.equal_range(chain_key(graph, path.route)); at != end; ++at) {
            const double here = likeness(graph, path, transcripts[at->second], at->first != 0);
            if (here > best) roles.parts.row(p).setZero();
            if (here >= best) roles.parts(p, static_cast<Eigen::Index>(at->second)) = 1;
            best = std::max(best, here);
        }
        if (const float ties = roles.parts.row(p).sum(); ties > 0) {
            roles.parts.row(p) /= ties;
            roles.wholes.row(p).setOnes();
        }
    }
    return roles;
}

ModelFit read_quantities(const PathRoles& roles, const Eigen::VectorXd& means,
                         const AmountErrors& errors) {
    const auto quantities = static_cast<std::size_t>(roles.parts.cols());
    const double total = means.sum();
    ModelFit fit;
    fit.ratios.resize(quantities);
    fit.variances.resize(quantities);
    Eigen::VectorXd slopes(means.size());
    for (std::size_t q = 0; q < quantities; ++q) {
        const auto parts = roles.parts.col(static_cast<Eigen::Index>(q)).cast<double>();
        const auto wholes = roles.wholes.col(static_cast<Eigen::Index>(q)).cast<double>();
        const double part = parts.dot(means);
        const double whole = wholes.dot(means);
        fit.ratios[q] = {part / total, whole / total};
        if (errors.covariance.size() == 0 || part == 0 || part == whole) continue;
        slopes = (parts - part / whole * wholes) / whole;
        fit.variances[q] = {std::max(0.0, slopes.dot(errors.covariance.lazyProduct(slopes))),
                            std::max(0.0, slopes.dot(errors.sampling.lazyProduct(slopes)))};
    }
    if (errors.replicates.size() == 0) return fit;
    const Eigen::MatrixXd parts =
        roles.parts.cast<double>().transpose().lazyProduct(errors.replicates);
    const Eigen::MatrixXd wholes =
        roles.wholes.cast<double>().transpose().lazyProduct(errors.replicates);
    for (Eigen::Index r = 0; r < parts.cols(); ++r) {
        const std::size_t slot = static_cast<std::size_t>(r) % Batch::width;
        if (slot == 0) fit.replicates.emplace_back(quantities);
        for (Eigen::Index q = 0; q < parts.rows(); ++q)
            fit.replicates.back()[static_cast<std::size_t>(q)].slots[slot] =
                static_cast<float>(parts(q, r) / (wholes(q, r) + 1e-300));
    }
    return fit;
}

}  // namespace mcsplicer
