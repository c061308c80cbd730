#include "support/commands.hpp"

namespace mcsplicer::test {
namespace {

using Typos = CommandTest;

TEST_F(Typos, TheNearestOptionOrCommandIsOffered) {
    for (const auto& [typed, meant] : std::map<std::string, std::string>{
             {"quant --anotation g.gtf s.bam", "--annotation"},
             {"quant -a g.gtf --min_mapq=3 -- s.bam", "--min-mapq"},
             {"quant -a g.gtf --boot 9 s.bam", "--bootstraps"},
             {"quant -a g.gtf --Threads 2 s.bam", "--threads"},
             {"diff --samples s.csv --contast a -- t.tsv", "--contrast"},
             {"legacy estimat", "estimate"},
             {"qaunt -a g.gtf s.bam", "quant"}}) {
        expect_refusal("mcsplicer " + typed, 2, {"did you mean " + meant + "?"});
    }
    expect_refusal("mcsplicer quant -a g.gtf --gene A B -- s.bam", 2, {"each option one value"});
    expect_refusal("mcsplicer quant -a g.gtf -threads 2 s.bam", 2, {"two dashes: --threads"});
    expect_refusal("mcsplicer quant -a g.gtf --xylophone s.bam", 2,
                   {"--xylophone", "argument; see"});
}

TEST_F(Typos, TwoDashesBeforeTheFilesChangeNoMessage) {
    for (const auto& [options, cause] :
         std::map<std::string, std::string>{{"-a g.gtf --threads 0", "0 is not a number"},
                                            {"-t 1", "--annotation is required"},
                                            {"-a g.gtf --model best", "best"},
                                            {"-a g.gtf --sed 1", "--seed"}}) {
        expect_refusal("mcsplicer quant " + options + " -- s.bam", 2, {cause});
        EXPECT_EQ(run("mcsplicer quant " + options + " -- s.bam").err,
                  run("mcsplicer quant " + options + " s.bam").err);
    }
}

}  // namespace
}  // namespace mcsplicer::test
