#pragma once

#include "mcsplicer/estimate/estimate.hpp"

namespace mcsplicer {

// One locus's results for one sample. There is an estimate for each gene.
struct LocusResults {
    std::string_view sample;
    const LocusCounts& counts;
    const std::vector<GeneEstimate>& estimates;
    bool transcript_ends = false;
};

// Whether a gene has rows of sites and events.
inline bool is_reported(const CountedGene& gene) {
    return gene.selected && gene.strand != Strand::unknown;
}

std::string usage_header();
std::string usage_rows(const LocusResults& results);

std::string replicates_header(int replicates);
std::string replicate_rows(const LocusResults& results, int replicates);

std::string events_header();
std::string event_rows(const LocusResults& results);

std::string introns_header();
std::string intron_rows(const LocusResults& results);

// Until it is scaled, this column holds each transcript's abundance.
inline constexpr std::size_t isoform_tpm_column = 8;
std::string isoforms_header();
std::string isoform_rows(const LocusResults& results);

void scale_column(std::string& rows, std::size_t column, double factor);

}  // namespace mcsplicer
