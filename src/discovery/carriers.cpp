#include "mcsplicer/discovery/carriers.hpp"

#include "mcsplicer/discovery/new_junctions.hpp"

namespace mcsplicer {
namespace {

// An exon goes on while the depth is at least this share of its junction's fragments.
constexpr double exon_depth_share = 0.1;
// A site this near an exon lengthens it, whatever the coverage says.
constexpr Position longest_unseen_extension = 2 * Coverage::bin_width;

// Looks outward from one end of an intron, leftward or rightward, for the far edge of its exon.
class ExonFinder {
public:
    ExonFinder(const GeneOutline& gene, const std::set<Interval>& junctions,
               const Coverage& coverage, bool leftward)
        : gene_(gene), junctions_(junctions), coverage_(coverage), leftward_(leftward) {}

    [[nodiscard]] Interval exon_beside(Interval intron, double fragments) const {
        const Position site = leftward_ ? intron.start : intron.end;
        if (const auto edge = known_edge(site)) return between(site, *edge);

        const double needed = std::max(0.5, exon_depth_share * fragments);
        const auto reaches = [&](Position to, Position unseen) {
            return distance(site, to) <= unseen ||
                   coverage_.least_depth(between(site, to)) >= needed;
        };
        std::optional<Position> exon;
        for (const Interval& stretch : gene_.exonic) {
            keep_nearer(exon, site, leftward_ ? stretch.end : stretch.start, 0);
        }
        std::optional<Position> partner;
        for (const Interval& other : junctions_) {
            keep_nearer(partner, site, leftward_ ? other.end : other.start, 1);
        }
        if (partner && (!exon || distance(site, *partner) < distance(site, *exon)) &&
            reaches(*partner, longest_unseen_exon)) {
            return between(site, *partner);
        }
        if (exon && reaches(*exon, longest_unseen_extension)) {
            return between(site, known_edge(*exon).value_or(*exon));
        }
        // A first or last exon, which stops short of the next exon.
        const Interval land = coverage_.stretch();
        const Position room =
            exon ? distance(site, *exon) - 1 : distance(site, leftward_ ? land.start : land.end);
        Position length = 2 * Coverage::bin_width;
        const auto next_bin = [&] {
            return between(outward(site, length), outward(site, length + Coverage::bin_width));
        };
        while (length < room && coverage_.mean_depth(next_bin()) >= needed) {
            length += Coverage::bin_width;
        }
        return between(site, outward(site, std::min(length, room)));
    }

private:
    [[nodiscard]] Position distance(Position from, Position to) const {
        return leftward_ ? from - to : to - from;
    }
    [[nodiscard]] Position outward(Position from, Position by) const {
        return leftward_ ? from - by : from + by;
    }
    static Interval between(Position a, Position b) { return {std::min(a, b), std::max(a, b)}; }

    void keep_nearer(std::optional<Position>& best, Position site, Position candidate,
                     Position at_least) const {
        const Position away = distance(site, candidate);
        if (away >= at_least && (!best || away < distance(site, *best))) best = candidate;
    }

    // The nearest far edge among the known exons that hold the base beside the site.
    [[nodiscard]] std::optional<Position> known_edge(Position site) const {
        std::optional<Position> edge;
        for (const Interval& exon : gene_.exons) {
            if (exon.contains(leftward_ ? site - 1 : site)) {
                keep_nearer(edge, site, leftward_ ? exon.start : exon.end, 1);
            }
        }
        return edge;
    }

    const GeneOutline& gene_;
    const std::set<Interval>& junctions_;
    const Coverage& coverage_;
    bool leftward_;
};

}  // namespace

std::vector<std::vector<Interval>> make_carriers(const GeneOutline& gene,
                                                 const std::set<Interval>& junctions,
                                                 const std::set<Interval>& retained,
                                                 const Evidence& evidence) {
    const Coverage& coverage = evidence.coverage_of(gene.strand);
    const ExonFinder left(gene, junctions, coverage, true);
    const ExonFinder right(gene, junctions, coverage, false);
    std::vector<std::vector<Interval>> carriers;
    for (const Interval& intron : junctions) {
        const double fragments = evidence.junctions.at(intron).fragments;
        carriers.push_back(
            {left.exon_beside(intron, fragments), right.exon_beside(intron, fragments)});
    }
    for (const Interval& intron : retained) {
        carriers.push_back({hull(left.exon_beside(intron, 0), right.exon_beside(intron, 0))});
    }
    return carriers;
}

}  // namespace mcsplicer
