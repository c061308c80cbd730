#pragma once

#include <span>
#include <string>
#include <vector>

#include "mcsplicer/core/worker_pool.hpp"
#include "mcsplicer/sequence/branchpoint_network.hpp"
#include "mcsplicer/sequence/splice_sites.hpp"

namespace mcsplicer {

// What lies before an acceptor.
struct IntronTail {
    std::string bases;  // 5′ to 3′, of any length
    // The bases may reach back into the exon before a short intron. No branchpoint is there.
    Position intron_length = branchpoint_window;
};

IntronTail tail_before(const Genome& genome, std::string_view contig, SpliceSite acceptor,
                       Position intron_length);

struct Branchpoint {
    int distance = 0;  // 1 at the intron's last base
    char base = 'N';
    double probability = 0;
    double score = 0;  // log-odds in bits, from the motif and its distance alone
    bool called = false;
};

inline constexpr double default_min_probability = 0.05;

// For each tail, the likeliest first: the bases from `min_probability` up, the called ones, the
// likeliest, and the one with the best score. None if no base from 5 to 60 is known.
std::vector<std::vector<Branchpoint>> find_branchpoints(
    std::span<const IntronTail> tails, WorkerPool& pool,
    double min_probability = default_min_probability);

}  // namespace mcsplicer
