#pragma once

#include "mcsplicer/estimate/estimate.hpp"
#include "mcsplicer/reads/sample_facts.hpp"

namespace mcsplicer {

inline constexpr int summary_schema_version = 1;

struct SiteCounts {
    std::int64_t total = 0;
    std::int64_t found = 0;  // not annotated
    std::int64_t with_usage = 0;
    std::int64_t genes_without_strand = 0;  // spliced ones, which have no rows

    void add(const SiteCounts& other) {
        total += other.total;
        found += other.found;
        with_usage += other.with_usage;
        genes_without_strand += other.genes_without_strand;
    }
};

struct SampleSummary {
    std::string name;
    std::vector<std::string> inputs;
    SampleFacts facts;
    DiscoveryOptions discovery;
    LibraryBias bias;
    FragmentTally fragments;
    SiteCounts sites;
    std::vector<std::string> warnings;
};

struct RunSummary {
    ModelOptions model;
    bool transcript_ends = false;
    std::vector<std::string> genes;
    std::vector<std::string> regions;

    std::string annotation_path;
    std::size_t annotated_genes = 0;
    std::size_t annotated_transcripts = 0;
    std::vector<std::string> annotation_warnings;
    std::vector<SampleSummary> samples;
};

std::string_view layout_of(const Library& library);

std::string summary_json(const RunSummary& summary);

}  // namespace mcsplicer
