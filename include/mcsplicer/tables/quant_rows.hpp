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

// Until `scale_tpm` has been through them, the rows hold each transcript's abundance as its TPM.
std::string isoforms_header();
std::string isoform_rows(const LocusResults& results);
void scale_tpm(std::string& rows, double factor);

}  // namespace mcsplicer
