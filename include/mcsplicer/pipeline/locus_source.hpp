#pragma once

#include "mcsplicer/count/gene_counts.hpp"
#include "mcsplicer/pipeline/cohort.hpp"

namespace mcsplicer {

// A sample's loci, the head first. Each comes as a job, which any thread may run.
class LocusSource {
public:
    using Job = std::function<LocusCounts()>;

    LocusSource() = default;
    LocusSource(const LocusSource&) = delete;
    LocusSource& operator=(const LocusSource&) = delete;
    virtual ~LocusSource() = default;

    // Empty at the end.
    virtual Job next() = 0;
    // Its tally of records is whole only then.
    [[nodiscard]] virtual SampleFacts facts() const = 0;
    // The options by which its sites were chosen.
    [[nodiscard]] virtual DiscoveryOptions discovery() const = 0;
};

std::unique_ptr<LocusSource> alignment_source(const Cohort& cohort, Sample& sample,
                                              ReadsWatcher watcher = {});
std::unique_ptr<LocusSource> counts_source(const Cohort& cohort, Sample& sample);

std::unique_ptr<LocusSource> stored_source(const Cohort& cohort, const StoredSample& sample);

// The loci in the head of a sample that is counts files.
std::vector<std::size_t> head_of_counts(const Cohort& cohort, Sample& sample);

// Throws DataError: these two inputs cannot go into one table.
[[noreturn]] void refuse_different_sites(const std::string& one, const std::string& other);

}  // namespace mcsplicer
