#pragma once

#include <cmath>
#include <span>

#include "mcsplicer/core/hash.hpp"
#include "mcsplicer/model/paths/path_set.hpp"

namespace mcsplicer {

// Guesses at sets that are yet to be fitted, the likeliest first. Each set comes out once.
class SetQueue {
public:
    // A set's key is the sum of its members'. None is 0, which only a word equal to the state
    // gives.
    static std::uint64_t key_of(std::uint32_t candidate) { return hash_step(0, candidate + 1); }
    static std::uint64_t key_of(const Members& members);

    // Gives room for the guess's members; none if the set is out, or waits with as high a guess.
    std::span<Member> offer(std::uint64_t key, std::size_t size, double log_posterior);
    void offer(const PathSet& guess);

    // False if no guess is above the floor.
    bool take(double floor, PathSet& guess);

private:
    struct Guess {
        double log_posterior = 0;
        std::uint64_t key = 0;
        std::uint32_t first = 0;  // among `members_`
        std::uint32_t size = 0;

        bool operator<(const Guess& other) const {
            return log_posterior != other.log_posterior ? log_posterior < other.log_posterior
                                                        : first < other.first;
        }
    };
    struct Known {
        std::uint64_t key = 0;
        double highest = -HUGE_VAL;  // infinite once the set is out
    };

    Known& slot_of(std::uint64_t key);

    std::vector<Guess> heap_;
    std::vector<Member> members_;
    std::vector<Known> known_ = std::vector<Known>(128);  // open addressing
    std::size_t sets_ = 0;
};

}  // namespace mcsplicer
