#include "mcsplicer/stats/changes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/stats/false_discovery.hpp"

namespace mcsplicer {
namespace {

// These four choose how rows are grouped and named, never whether a row counts as a test.

// A row with a smaller p-value is said to move.
constexpr double moving_p = 0.05;
// Beside a move of some size, one below this share of it is taken for a side effect. More calls
// more changes simple; less makes an event complex for a stray site.
constexpr double side_effect_share = 0.5;
// Sites that the same molecules decide follow each other from sample to sample at least this well.
constexpr double least_correlation = 0.9;
// Sites that follow each other less well than this are two changes, though an event ties them.
constexpr double most_correlation_apart = 0.6;

// A site or an event that can be part of a change.
struct Member {
    const TestedRows* table = nullptr;
    std::size_t row = 0;
    Subject subject;

    [[nodiscard]] bool is_event() const { return subject.forms.has_value(); }
    [[nodiscard]] const Difference& test() const { return table->differences[row]; }
    [[nodiscard]] double size() const { return std::abs(test().delta); }
    [[nodiscard]] bool moves() const { return !(test().p_value >= moving_p); }
    // The least comes first: the p-value, or past 1, how near the interval comes to 0.
    [[nodiscard]] double rank() const {
        if (!std::isnan(test().p_value)) return test().p_value;
        return 2 - std::min(std::abs(test().delta_low), std::abs(test().delta_high));
    }
};

using Cluster = std::vector<const Member*>;
using SitePlace = std::tuple<Position, Strand, IntronEnd>;

SitePlace place_of(SpliceSite site) {
    return {site.boundary, site.strand, site.end};
}

struct GeneRows {
    std::vector<Member> members;
    std::map<SitePlace, std::size_t> site_rows;  // tested or not
};

bool can_be_member(const Difference& row) {
    return row.verdict == Verdict::tested ||
           (row.verdict == Verdict::no_replicates && row.delta_low * row.delta_high > 0);
}

using GenesByName = std::map<std::pair<std::string_view, std::string_view>, GeneRows>;

void add_rows(const TestedRows& table, std::optional<Subject> (*parse)(std::string_view),
              GenesByName& genes) {
    for (std::size_t row = 0; row < table.labels.size(); ++row) {
        const SiteLabel& label = table.labels[row];
        std::optional<Subject> subject = parse(label.id);
        if (!subject) {
            throw DataError(fmt::format(
                "the id '{}' names no place in a genome; give the tables as quant wrote them",
                label.id));
        }
        GeneRows& gene = genes[{label.contig, label.gene_id}];
        if (!subject->forms && !subject->sites.empty())
            gene.site_rows[place_of(subject->sites.front())] = row;
        if (can_be_member(table.differences[row]))
            gene.members.push_back({&table, row, std::move(*subject)});
    }
}

bool share_a_site(const Member& a, const Member& b) {
    return std::ranges::find_first_of(a.subject.sites, b.subject.sites, {}, place_of, place_of) !=
           a.subject.sites.end();
}

// Events hold together the sites in which their forms differ. No sample's group is looked at.
std::vector<Cluster> clusters_by_shared_sites(const std::vector<Member>& members) {
    std::vector<Cluster> clusters;
    std::vector<bool> taken(members.size());
    for (std::size_t seed = 0; seed < members.size(); ++seed) {
        if (taken[seed]) continue;
        Cluster cluster{&members[seed]};
        for (std::size_t done = 0; done < cluster.size(); ++done) {
            for (std::size_t other = seed + 1; other < members.size(); ++other) {
                if (taken[other] || !share_a_site(*cluster[done], members[other])) continue;
                taken[other] = true;
                cluster.push_back(&members[other]);
            }
        }
        clusters.push_back(std::move(cluster));
    }
    return clusters;
}

// The sites that move, but for side effects; the surest first.
Cluster main_sites(const Cluster& cluster) {
    Cluster sites;
    std::ranges::copy_if(cluster, std::back_inserter(sites),
                         [](const Member* m) { return !m->is_event() && m->moves(); });
    if (sites.empty()) return sites;
    std::ranges::stable_sort(sites, {}, &Member::rank);
    const double least = side_effect_share * sites.front()->size();
    std::erase_if(sites, [least](const Member* site) { return site->size() < least; });
    return sites;
}

bool accounts_for(const Member& event, const Cluster& sites) {
    return std::ranges::all_of(sites, [&](const Member* site) {
        return share_a_site(event, *site) && event.moves() &&
               event.size() >= side_effect_share * site->size();
    });
}

// The surest event that accounts for every main site; failing that, the surest site. A cassette
// exon also looks like a first or last exon wherever a transcript ends in it, so those come last.
const Member& lead_of(const Cluster& cluster) {
    const Cluster sites = main_sites(cluster);
    const auto standing = [&](const Member* member) {
        const bool fits = member->is_event() && accounts_for(*member, sites);
        const bool terminal = fits && member->subject.forms->terminal && !sites.empty();
        return std::tuple(member->is_event() && !fits, !member->moves(), !fits, terminal,
                          member->rank());
    };
    return *std::ranges::min(cluster, {}, standing);
}

// From 0 to 1: the size of their correlation across the samples.
double likeness(const Member& a, const Member& b) {
    constexpr double least_samples = 4;
    std::vector<std::pair<double, double>> shares;
    double mean_a = 0;
    double mean_b = 0;
    for (std::size_t sample = 0; sample < a.table->measurements.size(); ++sample) {
        const double x = a.table->measurements[sample][a.row].share;
        const double y = b.table->measurements[sample][b.row].share;
        if (std::isnan(x) || std::isnan(y)) continue;
        shares.emplace_back(x, y);
        mean_a += x;
        mean_b += y;
    }
    const auto count = static_cast<double>(shares.size());
    double aa = 0;
    double ab = 0;
    double bb = 0;
    for (const auto& [x, y] : shares) {
        aa += std::pow(x - mean_a / count, 2);
        ab += (x - mean_a / count) * (y - mean_b / count);
        bb += std::pow(y - mean_b / count, 2);
    }
    // A few samples always correlate, so only the size of their moves can tell.
    if (std::min(aa, bb) == 0) return 0;
    if (count < least_samples) return std::sqrt(std::min(aa, bb) / std::max(aa, bb));
    return std::abs(ab) / std::sqrt(aa * bb);
}

// Two events stay apart. A site that no event accounts for joins another such site, or an event
// that reaches over it.
bool are_one_change(const Member& a, const Member& b) {
    if (a.is_event() && b.is_event()) return false;
    const Member& site = a.is_event() ? b : a;
    const Member& other = a.is_event() ? a : b;
    if (other.is_event() && !other.subject.forms->span().contains(site.subject.span)) return false;
    return a.subject.strand == b.subject.strand && likeness(a, b) > least_correlation;
}

void join_those_that_move_together(std::vector<Cluster>& clusters) {
    std::ranges::stable_sort(clusters, {}, [](const Cluster& c) { return lead_of(c).rank(); });
    std::vector<Cluster> joined;
    Cluster leads;
    for (Cluster& cluster : clusters) {
        const Member& lead = lead_of(cluster);
        const auto host =
            std::ranges::find_if(leads, [&](const Member* m) { return are_one_change(*m, lead); });
        if (host == leads.end()) {
            leads.push_back(&lead);
            joined.push_back(std::move(cluster));
        } else {
            std::ranges::copy(cluster, std::back_inserter(joined[host - leads.begin()]));
        }
    }
    clusters = std::move(joined);
}

// As where one exon is skipped in one tissue, and its neighbour in another.
std::vector<Cluster> parts_that_move_apart(const Cluster& cluster) {
    Cluster heads;
    for (const Member* site : main_sites(cluster)) {
        const auto is_apart = [&](const Member* head) {
            return likeness(*head, *site) < most_correlation_apart;
        };
        if (std::ranges::all_of(heads, is_apart)) heads.push_back(site);
    }
    if (heads.size() < 2) return {cluster};
    std::vector<Cluster> parts(heads.size());
    for (const Member* member : cluster) {
        const auto nearest = std::ranges::max_element(heads, {}, [&](const Member* head) {
            return head == member ? 2 : likeness(*head, *member);
        });
        parts[nearest - heads.begin()].push_back(member);
    }
    return parts;
}

// `cluster` is a part of one of `whole` rows, or all of it.
Change change_of(const Cluster& cluster, std::size_t whole, const GeneRows& gene,
                 const TestedRows& sites) {
    const Member& lead = lead_of(cluster);
    Change change{lead.is_event(), lead.row, {}, lead.subject};
    if (lead.is_event()) {
        for (const SpliceSite site : lead.subject.sites) {
            if (const auto row = gene.site_rows.find(place_of(site)); row != gene.site_rows.end())
                change.sites.push_back(row->second);
        }
    } else {
        change.sites = {lead.row};
        for (const Member* site : main_sites(cluster)) {
            if (site == &lead) continue;
            change.sites.push_back(site->row);
            change.subject.span = hull(change.subject.span, site->subject.span);
            std::ranges::copy(site->subject.sites, std::back_inserter(change.subject.sites));
        }
    }
    change.annotated =
        lead.table->labels[lead.row].annotated &&
        std::ranges::all_of(change.sites, [&](auto row) { return sites.labels[row].annotated; });
    // The lead was picked from all of these; and no row is surer than the numbers that it shows.
    std::vector<double> p_values;
    for (const Member* member : cluster) p_values.push_back(member->test().p_value);
    const double choices = static_cast<double>(whole) / static_cast<double>(cluster.size());
    change.p_value =
        std::fmax(std::min(choices * simes_p_value(p_values), 1.0), lead.test().p_value);
    return change;
}

}  // namespace

std::vector<Change> find_changes(const TestedRows& sites, const TestedRows& events) {
    GenesByName genes;
    add_rows(sites, site_subject, genes);
    add_rows(events, event_subject, genes);
    std::vector<Change> changes;
    for (const auto& [name, gene] : genes) {
        std::vector<Cluster> clusters = clusters_by_shared_sites(gene.members);
        join_those_that_move_together(clusters);
        for (const Cluster& cluster : clusters) {
            for (const Cluster& part : parts_that_move_apart(cluster))
                changes.push_back(change_of(part, cluster.size(), gene, sites));
        }
    }
    std::ranges::stable_sort(changes, {}, [&](const Change& change) {
        const Member lead{change.is_event ? &events : &sites, change.lead, {}};
        return std::pair(std::isnan(change.p_value) ? 2 : change.p_value, lead.rank());
    });
    std::vector<double> p_values;
    p_values.reserve(changes.size());
    for (const Change& change : changes) p_values.push_back(change.p_value);
    const std::vector<double> q = q_values(p_values);
    for (std::size_t i = 0; i < changes.size(); ++i) changes[i].q_value = q[i];
    return changes;
}

}  // namespace mcsplicer
