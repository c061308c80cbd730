#include "mcsplicer/sequence/branchpoints.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace mcsplicer {
namespace {

// The training data have labels nowhere else.
constexpr int nearest_branchpoint = 5;
constexpr int farthest_branchpoint = 60;

std::vector<Branchpoint> likely_branchpoints(const IntronTail& tail, const NetworkOutput& output,
                                             double min_probability) {
    const auto farthest =
        std::min<Position>({farthest_branchpoint, tail.intron_length, std::ssize(tail.bases)});
    std::vector<Branchpoint> found;
    for (int distance = nearest_branchpoint; distance <= farthest; ++distance) {
        const char base = tail.bases[tail.bases.size() - distance];
        if (base == 'N') continue;
        const double log_odds = output.log_odds[branchpoint_window - distance];
        found.push_back({distance, base, 1 / (1 + std::exp(-log_odds)),
                         output.score[branchpoint_window - distance] * std::numbers::log2e,
                         log_odds >= calling_log_odds()});
    }
    if (found.empty()) return found;
    const int likeliest = std::ranges::max(found, {}, &Branchpoint::probability).distance;
    const int strongest = std::ranges::max(found, {}, &Branchpoint::score).distance;
    std::erase_if(found, [&](const Branchpoint& point) {
        return point.probability < min_probability && !point.called &&
               point.distance != likeliest && point.distance != strongest;
    });
    std::ranges::sort(found, {}, [](const Branchpoint& point) {
        return std::pair(-point.probability, point.distance);
    });
    found.shrink_to_fit();
    return found;
}

}  // namespace

IntronTail tail_before(const Genome& genome, std::string_view contig, SpliceSite acceptor,
                       Position intron_length) {
    return {genome.fetch(contig, acceptor.around(branchpoint_window, 0), acceptor.strand),
            intron_length};
}

std::vector<std::vector<Branchpoint>> find_branchpoints(std::span<const IntronTail> tails,
                                                        WorkerPool& pool, double min_probability) {
    constexpr std::size_t task_tails = 64;
    std::vector<std::vector<Branchpoint>> found(tails.size());
    pool.for_each((tails.size() + task_tails - 1) / task_tails, [&](std::size_t task) {
        const std::size_t first = task * task_tails;
        std::vector<std::string> windows;
        for (std::size_t i = first; i < std::min(first + task_tails, tails.size()); ++i) {
            windows.push_back(tails[i].bases);
        }
        const std::vector<NetworkOutput> outputs = run_branchpoint_network(windows);
        for (std::size_t i = 0; i < outputs.size(); ++i) {
            found[first + i] = likely_branchpoints(tails[first + i], outputs[i], min_probability);
        }
    });
    return found;
}

}  // namespace mcsplicer
