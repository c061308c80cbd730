#pragma once

#include <array>
#include <map>

#include "mcsplicer/model/paths/gene_data.hpp"
#include "mcsplicer/model/paths/path.hpp"

namespace mcsplicer {

// The log odds that a path is expressed, before its gene's reads are weighed. A path is an
// annotated transcript, perhaps with other ends, or a new one, which a Markov chain on the graph
// draws. A cohort's paths have its confidence instead, and make all others less likely.
class PathPrior {
public:
    PathPrior(const GeneData& data, std::span<const CohortPath> cohort_paths);

    // The annotated paths and the cohort's, in order.
    [[nodiscard]] std::vector<Path> known_paths() const;
    struct Terms {
        double log_odds = 0;
        std::array<double, 2> end_costs{};  // the part of that for its start, and for its end
        bool annotated = false;             // in its junctions
    };
    [[nodiscard]] Terms terms_of(const Path& path) const;
    [[nodiscard]] double of(const Path& path) const { return terms_of(path).log_odds; }

    // The terms of a new path's.
    [[nodiscard]] double of_being_new() const { return new_; }
    [[nodiscard]] double of_edge(EdgeId edge) const { return edges_[edge]; }
    [[nodiscard]] double of_start(SegmentId segment, Position start) const;
    [[nodiscard]] double of_end(SegmentId segment, Position end) const;
    // What a path pays for not being one of a cohort's.
    [[nodiscard]] double beyond_cohort() const { return beyond_cohort_; }

private:
    struct Known {
        Path path;
        std::uint64_t chain = 0;
        double log_odds = 0;
        double shortness = 0;  // what a new path of its length would pay
    };

    void weigh_transcripts();
    void weigh_edges();
    void mark_outer_exons();
    [[nodiscard]] Terms as_annotated(const Path& path, double shortness) const;

    const GeneData& data_;
    const SpliceGraph& graph_;
    std::vector<Known> annotated_;
    std::map<Path, double> cohort_;
    std::vector<double> edges_;
    std::vector<char> in_first_exon_;  // of each segment, or just outside one
    std::vector<char> in_last_exon_;
    double beyond_cohort_ = 0;
    double new_ = 0;
};

}  // namespace mcsplicer
