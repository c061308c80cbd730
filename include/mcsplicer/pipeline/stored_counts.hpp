#pragma once

#include <optional>

#include "mcsplicer/count/gene_counts.hpp"
#include "mcsplicer/io/spool.hpp"
#include "mcsplicer/reads/sample_facts.hpp"

namespace mcsplicer {

// A sample's encoded loci, set aside on disk.
struct StoredSample {
    SampleFacts facts;
    DiscoveryOptions discovery;
    std::vector<std::size_t> head;
    std::vector<Spool::Piece> pieces;  // for each locus; empty if it was not counted

    // Those that were counted, the head first.
    [[nodiscard]] std::vector<std::size_t> loci() const {
        std::vector<bool> in_head(pieces.size());
        for (const std::size_t locus : head) in_head[locus] = true;
        std::vector<std::size_t> order = head;
        for (std::size_t locus = 0; locus < pieces.size(); ++locus) {
            if (!in_head[locus] && pieces[locus].size > 0) order.push_back(locus);
        }
        return order;
    }
};

struct StoredCounts {
    mutable Spool spool;
    std::vector<std::optional<StoredSample>> samples;  // none for a counts file of version 1
};

}  // namespace mcsplicer
