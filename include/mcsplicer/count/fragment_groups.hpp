#pragma once

#include "mcsplicer/count/background.hpp"
#include "mcsplicer/count/signature.hpp"
#include "mcsplicer/reads/library.hpp"

namespace mcsplicer {

// A locus's fragments, sorted into groups that are alike to every gene, so that the graphs are
// walked once for each group and not for each read.
struct FragmentGroups {
    struct Group {
        std::array<TrimmedRead, 2> mates;  // of its first fragment
        bool paired = false;
        bool reversed = false;  // for a lone read
        Strand strand = Strand::unknown;

        [[nodiscard]] std::span<const TrimmedRead> reads() const {
            return {mates.data(), paired ? 2U : 1U};
        }
    };
    struct Member {
        Interval span;  // trimmed
        std::uint32_t group = 0;
        float weight = 0;
        float gc = 0;
    };

    std::vector<Group> groups;
    std::vector<double> weights;  // of each group
    std::vector<Member> members;
};

// Also gives each fragment's ends to `background`. The groups point into `reads`.
FragmentGroups group_fragments(const LocusReads& reads, const Library& library,
                               const LocusSegments& segments, Background& background);

}  // namespace mcsplicer
