#pragma once

#include "mcsplicer/model/paths/proposals.hpp"
#include "mcsplicer/model/paths/rates.hpp"

namespace mcsplicer {

// Finds where near a path's end the fragments that it would explain begin or stop. Coverage ramps
// up over a fragment's length, but the fragments' own ends make a step.
class EndScanner {
public:
    // The path would have an amount of `given`, and the member would lose `taken`.
    struct Trade {
        const Candidate* member = nullptr;
        double taken = 0;
        double given = 0;
    };

    explicit EndScanner(const CurrentFit& fit) : fit_(fit), rates_(fit.data) {}

    // Moves the start, or the end, to its best place. Gives the gain in the log posterior.
    double settle(Path& path, bool start, const Trade& trade);

private:
    void add_gains(std::uint32_t first, bool start, const Trade& trade);

    const CurrentFit& fit_;
    PathRates rates_;
    std::vector<double> gains_;  // from each piece in reach
};

// Where a path ends that stops after this piece. One that reached a donor would count against it.
Position end_after(const GeneData& data, std::uint32_t piece);
// The first piece that ends after a base.
std::uint32_t piece_from(const GeneData& data, Position base);

}  // namespace mcsplicer
