#include "mcsplicer/sequence/site_strength.hpp"

#include <cmath>

#include "support/commands.hpp"

namespace mcsplicer::test {
namespace {

TEST(SiteStrength, IsTheLogOddsAgainstTheBackground) {
    SiteBases counts;
    counts.background.fill(1'000'000);
    for (PairCounts& pairs : counts.windows[0]) pairs.fill(1'000'000);
    // The fourth base is always G. After it come three T to one C.
    counts.windows[0][2] = {0, 0, 1'000'000, 0, 0, 0, 1'000'000, 0};
    counts.windows[0][3] = {0, 0, 0, 0, 0, 0, 0, 0, 0, 1'000'000, 0, 3'000'000};
    const SiteStrength strength(counts);
    EXPECT_NEAR(strength.of(IntronEnd::donor, "AAAGTAAAA"), 2 + std::log2(3), 1e-4);
    EXPECT_NEAR(strength.of(IntronEnd::donor, "TTCGCTTTT"), 2, 1e-4);
    EXPECT_TRUE(std::isnan(strength.of(IntronEnd::donor, "AAAGTAAAN")));
}

TEST(SiteStrength, IsLearntFromAnySpeciesWithEnoughIntrons) {
    // Its donors are GTATGT, as in yeast, where a human's are GTAAGT.
    const std::string unit = std::string(57, 'C') + "CAGGTATGT" + std::string(51, 'T') + "TAG";
    const auto prefers_yeast = [&](Position introns) {
        std::string bases;
        Transcript transcript{"T"};
        for (Position i = 0; i <= introns; ++i) {
            bases += unit;
            transcript.exons.push_back({120 * i, 120 * i + 60});
        }
        const Scratch scratch;
        const Genome genome(scratch.write("g.fa", ">c\n" + bases + "\n"), {});
        // The twin's sites are the same ones, and must not count again.
        const std::vector<Gene> genes(2, {"G", "", "c", Strand::plus, {transcript}});
        const SiteStrength strength = learn_site_strength(genome, splice_sites_of(genes));
        return strength.of(IntronEnd::donor, "CAGGTATGT") >
               strength.of(IntronEnd::donor, "CAGGTAAGT");
    };
    EXPECT_TRUE(prefers_yeast(500));
    EXPECT_FALSE(prefers_yeast(499));
}

}  // namespace
}  // namespace mcsplicer::test
