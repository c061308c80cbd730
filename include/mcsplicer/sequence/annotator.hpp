#pragma once

#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "mcsplicer/core/worker_pool.hpp"
#include "mcsplicer/sequence/consequence.hpp"
#include "mcsplicer/sequence/gene_finder.hpp"
#include "mcsplicer/sequence/site_strength.hpp"

namespace mcsplicer {

struct SiteSequence {
    std::string motif;
    double strength = 0;             // NaN if unknown
    std::optional<int> branchpoint;  // an acceptor's likeliest distance
    bool is_acceptor = false;
};

struct SubjectNotes {
    Consequence consequence;
    std::vector<SiteSequence> sites;  // one for each of the subject's; none without their bases
};

// Tells what the annotation and the genome say of sites, events, introns and changes.
class Annotator {
public:
    // With an empty `genome`, whatever needs bases is unknown. Throws DataError for a bad file, or
    // a genome of another build.
    Annotator(const std::string& annotation, const std::string& genome);

    // Give it thousands at a time: the pool shares them out. For one thread at a time.
    std::vector<SubjectNotes> annotate(std::vector<Subject> subjects, WorkerPool& pool);

    [[nodiscard]] const std::vector<Gene>& genes() const { return annotation_.genes; }

private:
    void add_branchpoints(const std::vector<Subject>& subjects,
                          const std::vector<std::optional<std::size_t>>& genes,
                          std::vector<SubjectNotes>& notes, WorkerPool& pool);

    CodingAnnotation annotation_;
    GeneFinder finder_;
    std::optional<Genome> genome_;
    std::optional<SiteStrength> strength_;
    // A table of many samples has each site many times. By contig, acceptor and intron length.
    std::map<std::tuple<std::string, SpliceSite, Position>, std::optional<int>> branchpoints_;
};

}  // namespace mcsplicer
