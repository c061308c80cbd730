#pragma once

#include <string>
#include <vector>

#include "mcsplicer/annotation/gene.hpp"

namespace mcsplicer {

// For each of a list of contigs its other names, with commas. It may stop short of the list's end.
using ContigAliases = std::vector<std::string>;

struct ContigMatch {
    std::vector<int> annotation_contig;  // for each header name, an index or -1
    int renamed = 0;                     // contigs that matched under another spelling
};

// Exact names win. The rest match if they differ only by a leading `chr` in any case, or are both
// the mitochondrion (chrM, MT, M), and neither side has two such candidates. Those still left match
// in the same way through their aliases. Only repeats of one header name share a contig.
ContigMatch match_contigs(const std::vector<std::string>& header,
                          const std::vector<std::string>& annotation,
                          const ContigAliases& header_aliases = {},
                          const ContigAliases& annotation_aliases = {});

// For each contig in turn, of genes in an Annotation's order.
ContigAliases contig_aliases_of(const std::vector<Gene>& genes);

}  // namespace mcsplicer
