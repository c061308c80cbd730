#include "mcsplicer/model/paths/constants.hpp"
#include "mcsplicer/model/paths/proposals.hpp"

namespace mcsplicer {
namespace {

constexpr std::size_t most_recombinations = 4;

// A segment of each stretch that two routes share, where they differ both before it and after.
std::vector<SegmentId> crossings(Route one, Route other) {
    std::vector<SegmentId> found;
    bool differ = false;
    for (std::size_t i = 0, j = 0; i < one.size() && j < other.size();) {
        if (one[i] != other[j]) {
            differ = true;
            ++(one[i] < other[j] ? i : j);
            continue;
        }
        if (differ && !std::ranges::equal(one.subspan(i), other.subspan(j)))
            found.push_back(one[i]);
        differ = false;
        ++i;
        ++j;
    }
    return found;
}

}  // namespace

std::vector<Recombination> propose_recombinations(const CurrentFit& fit) {
    std::vector<Recombination> found;
    const Members& members = fit.members;
    for (std::size_t lesser = 0; lesser < members.size(); ++lesser) {
        const Candidate& one = fit.candidates[members[lesser].candidate];
        for (std::size_t greater = 0; greater < members.size(); ++greater) {
            const Candidate& other = fit.candidates[members[greater].candidate];
            if (members[greater].amount <= members[lesser].amount ||
                (one.annotated && other.annotated))
                continue;
            // The greater one stays too, unless their amounts are alike.
            const double unlike = std::log(members[greater].amount / members[lesser].amount);
            const double freed = one.log_odds + (unlike < 1 ? other.log_odds : 0);
            for (const SegmentId shared : crossings(one.path.route, other.path.route)) {
                Recombination next{
                    greater,
                    lesser,
                    {crossed(one.path, other.path, shared), crossed(other.path, one.path, shared)}};
                if (std::ranges::any_of(next.paths,
                                        [](const Path& path) { return path.start >= path.end; }))
                    continue;
                next.gain = fit.prior.of(next.paths[0]) + fit.prior.of(next.paths[1]) - freed;
                if (next.gain > -tuned::proposal_margin) found.push_back(std::move(next));
            }
        }
    }
    std::ranges::stable_sort(found, std::greater{}, &Recombination::gain);
    found.resize(std::min<std::size_t>(found.size(), most_recombinations));
    return found;
}

}  // namespace mcsplicer
