#pragma once

#include <map>
#include <optional>
#include <string>

#include "mcsplicer/estimate/estimate.hpp"
#include "mcsplicer/plot/depth.hpp"

namespace mcsplicer {

struct SiteKey {
    Position position = 0;  // 1-based, as in the usage table
    Strand strand = Strand::plus;
    SiteType type = SiteType::donor;
    std::size_t gene = 0;  // in Figure::genes

    [[nodiscard]] bool is_left_of_intron() const {
        return (type == SiteType::donor) == (strand == Strand::plus);
    }
    // The gap between two bases at which it cuts.
    [[nodiscard]] Position cut() const { return is_left_of_intron() ? position : position - 1; }
    friend auto operator<=>(const SiteKey&, const SiteKey&) = default;
};

// One row of the usage table.
struct SiteReading {
    bool annotated = true;
    Estimate usage;
    double fragments_using = 0;
    double fragments_considered = 0;
};

struct FigureSample {
    std::string name;
    Depth depth;
    std::map<Interval, double> junctions;  // the fragments spliced at each intron
    std::map<SiteKey, SiteReading> sites;
};

struct FigureGene {
    const Gene* gene = nullptr;
    Strand strand = Strand::unknown;
    std::vector<Interval> exonic;  // merged, with what the reads add
    bool too_complex = false;      // to be fitted

    [[nodiscard]] const std::string& label() const {
        return gene->name.empty() ? gene->id : gene->name;
    }
};

// One sample, or the sum of a group.
struct Track {
    std::string name;
    std::string note;  // under the name
    std::vector<std::size_t> samples;
    std::size_t colour = 0;
};

// What diff found at a site.
struct SiteTest {
    std::map<std::string, double> means;  // by the name of a track
    double q_value = unknown;
};

// The site, event or change that a plot is of.
struct Focus {
    std::string id;
    std::string finding;  // empty without its test
    Interval span;        // empty for a transcript
    std::vector<Position> cuts;
};

// All that a plot shows, in genomic coordinates. The genes are on one contig.
struct Figure {
    std::vector<FigureGene> genes;
    std::vector<FigureSample> samples;
    std::vector<Track> tracks;
    Interval window;
    double confidence = 0.95;
    std::map<SiteKey, SiteTest> tests;
    std::optional<Focus> focus;

    // Records a sample's junctions and usage in one of the genes.
    void add_results(std::size_t sample, std::size_t gene, const CountedGene& counted,
                     const GeneEstimate& estimate);

    [[nodiscard]] const std::string& contig() const { return genes.front().gene->contig; }
    [[nodiscard]] std::string id_of(const SiteKey& site) const;
    // Each once: an annotation may give one name to genes on both strands.
    [[nodiscard]] std::vector<std::string> gene_labels() const;
    [[nodiscard]] bool has_one_strand() const;
    // From the first exon to the last, new ones included.
    [[nodiscard]] Interval extent() const;
    [[nodiscard]] double fragments(const Track& track, Interval intron) const;
};

struct FigureStyle {
    double width_mm = 0;     // 0: a journal's page, or wider if the exons need it
    double height_mm = 240;  // the most, if squeezing can do it
    bool to_scale = false;
    bool same_scale = false;
    double min_share = 0.05;
    std::size_t max_transcripts = 12;
    bool parts_chosen = false;  // the user set one of those two, so squeezing leaves them alone
};

}  // namespace mcsplicer
