#pragma once

#include "mcsplicer/count/gene_counts.hpp"

namespace mcsplicer {

// The gene as the chains see it, without its introns and flanks. A short read that leaves the exons
// shows only its edges, and a long one its longest part. The sites are the same.
CountedGene on_exons_only(const CountedGene& gene, const GeneCounts& counts, bool long_reads);

}  // namespace mcsplicer
