#pragma once

#include "mcsplicer/count/background.hpp"
#include "mcsplicer/count/signature.hpp"
#include "mcsplicer/reads/library.hpp"

namespace mcsplicer {

// A locus's fragments, sorted into groups that are alike to every gene, so that the graphs are
// walked once for each group and not for each read.
struct FragmentGroups {
    struct Group {
        std::array<std::uint32_t, 2> mates{};  // among `reads`; the same for a lone read
        bool paired = false;
        bool reversed = false;  // for a lone read
        Strand strand = Strand::unknown;
    };
    struct Member {
        Interval span;  // trimmed
        std::uint32_t group = 0;
        float weight = 0;
        float gc = 0;
    };

    std::vector<TrimmedRead> reads;  // the first of those that are alike
    std::vector<Group> groups;
    std::vector<double> weights;  // of each group
    std::vector<Member> members;
};

// Also gives each fragment's ends to `background`. The groups point into `reads`.
FragmentGroups group_fragments(const LocusReads& reads, const Library& library,
                               const LocusSegments& segments, Background& background);

}  // namespace mcsplicer
