#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "mcsplicer/annotation/gene.hpp"
#include "mcsplicer/sequence/subject.hpp"

namespace mcsplicer {

// Finds the annotation's contig and gene for a row of a table, which may have been made with
// another annotation of the same genome.
class GeneFinder {
public:
    // The genes, in read_annotation's order, must outlive it.
    explicit GeneFinder(const std::vector<Gene>& genes);

    // The annotation's spelling, or the name itself if it has none.
    const std::string& contig(const std::string& name);

    // Of the genes nearby on its strand, the one with its id, else one with its name, else one that
    // shares a splice site with it. Its contig must be in the annotation's spelling.
    [[nodiscard]] std::optional<std::size_t> gene_of(const Subject& subject) const;

private:
    const std::vector<Gene>& genes_;
    std::vector<Interval> spans_;
    std::vector<Position> reach_;  // the furthest end of this gene and its contig's earlier ones
    std::map<std::string, Interval> genes_on_;
    std::vector<std::string> contigs_;
    std::vector<std::string> contig_aliases_;
    std::map<std::string, std::string> spellings_;
};

// The length of the gene's longest intron at this site, or 0 if it has none.
Position longest_intron_at(const Gene& gene, SpliceSite site);

}  // namespace mcsplicer
