#pragma once

#include <map>
#include <string>
#include <vector>

#include "mcsplicer/annotation/gene.hpp"

namespace mcsplicer {

struct Annotation {
    // By contig (natural_less), span, strand and id, whatever the order of the file's lines.
    std::vector<Gene> genes;
    // Already logged; kept for the run summary.
    std::vector<std::string> warnings;
    // The genes whose short gaps were closed, by their place in `genes`, as the file has them.
    // Counts files of version 1 were made with these.
    std::map<std::size_t, Gene> with_short_gaps;

    [[nodiscard]] const Gene& as_written(const Gene& gene) const {
        const auto found = with_short_gaps.find(static_cast<std::size_t>(&gene - genes.data()));
        return found == with_short_gaps.end() ? gene : found->second;
    }
};

// The order of an annotation's genes.
bool comes_before(const Gene& one, const Gene& other);

// GTF or GFF3, told from the content. Throws DataError for a malformed file or one without genes.
Annotation read_annotation(const std::string& path, ShortGaps gaps = ShortGaps::close);

}  // namespace mcsplicer
