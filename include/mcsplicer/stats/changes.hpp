#pragma once

#include <span>
#include <string>
#include <vector>

#include "mcsplicer/sequence/subject.hpp"
#include "mcsplicer/stats/differences.hpp"
#include "mcsplicer/stats/site_label.hpp"

namespace mcsplicer {

// The rows of a usage or an events table, and their tests.
struct TestedRows {
    std::span<const SiteLabel> labels;
    const Measurements& measurements;
    std::span<const Difference> differences;
};

// One thing that happened, or may have happened, to a gene.
struct Change {
    // Whether one simple event tells it all. If not, it is complex.
    bool is_event = false;
    // The row whose values stand for it: among the events, or else among the sites.
    std::size_t lead = 0;
    // Rows of sites: those in which an event's forms differ; or the lead, then those that move too.
    std::vector<std::size_t> sites;
    Subject subject;
    bool annotated = true;
    double p_value = Difference::none;
    double q_value = Difference::none;
};

// Sorted by p-value. Every tested site and event is in one change, so that the q-values answer for
// all that was looked at. Without replicates, the rows that differ beyond sampling noise are
// gathered instead, the surest first. Both tables must have the same samples. Throws DataError for
// an id that names no place.
std::vector<Change> find_changes(const TestedRows& sites, const TestedRows& events);

}  // namespace mcsplicer
