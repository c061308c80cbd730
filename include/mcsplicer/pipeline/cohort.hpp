#pragma once

#include "mcsplicer/annotation/annotation.hpp"
#include "mcsplicer/core/worker_pool.hpp"
#include "mcsplicer/pipeline/sample_inputs.hpp"
#include "mcsplicer/pipeline/selection.hpp"
#include "mcsplicer/pipeline/stored_counts.hpp"
#include "mcsplicer/reads/cram_genome.hpp"
#include "mcsplicer/reads/sample_reader.hpp"

namespace mcsplicer {

// Sees each locus's alignments before they are counted, on the thread that reads them.
using ReadsWatcher = std::function<void(const LocusReads&, const Library&)>;

// A run's annotation and samples, and how its threads are spent.
struct Cohort {
    // `genes` are the annotation's, if it has been read already.
    explicit Cohort(InputOptions input_options, std::optional<Annotation> genes = {});
    Cohort(const Cohort&) = delete;
    Cohort& operator=(const Cohort&) = delete;

    InputOptions options;
    std::vector<Sample> samples;
    std::unique_ptr<CramGenome> cram_genome;  // with --genome
    Annotation annotation;
    LocusMap map;
    Selection selection;
    // For each locus, once `discover_together` has run. Until then a sample finds its own.
    std::vector<std::vector<Extension>> extensions;

    // For each sample, once `store_counts` has run; and for each gene, once `share_paths` has.
    StoredCounts stored;
    std::vector<std::vector<CohortPath>> paths;

    // For a run that makes its own.
    void use_annotation(Annotation genes);

    // Threads that only decompress; the others read, count and fit.
    [[nodiscard]] int decompression_threads() const { return options.threads / 3; }
    [[nodiscard]] int pool_threads(const Sample& sample) const {
        return options.threads - (sample.is_counts() ? 0 : decompression_threads());
    }

    [[nodiscard]] std::size_t index_of(const Gene& gene) const {
        return static_cast<std::size_t>(&gene - annotation.genes.data());
    }
    [[nodiscard]] bool is_selected(const Gene& gene) const {
        return selection.genes[index_of(gene)];
    }

    [[nodiscard]] Lanes open_lanes(Sample& sample) const;
    SampleReader read_alignments(Sample& sample, const std::vector<bool>& wanted) const;
};

// Pools the evidence of the samples that are alignments on the wanted loci, in one pass over each.
void discover_together(Cohort& cohort, const std::vector<bool>& wanted);

// The selected loci, and those of each sample's head, whose fit gives the profiles.
std::vector<bool> loci_with_heads(Cohort& cohort);

// Gives several samples one set of sites, at the cost of reading each twice. Does nothing where
// there is one sample, or nothing to find.
void share_sites(Cohort& cohort);

}  // namespace mcsplicer
