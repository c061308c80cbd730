#include <nlohmann/json.hpp>

#include "mcsplicer/io/alignment_file.hpp"
#include "support/commands.hpp"

namespace mcsplicer::test {
namespace {

class SamFields : public CommandTest {
protected:
    nlohmann::json summary(const std::string& arguments) {
        ok("mcsplicer quant --bootstraps 0 -a genes.gtf -o usage.tsv --summary s.json " +
           arguments);
        return nlohmann::json::parse(read_file(scratch.path("s.json")))["samples"][0];
    }
};

TEST_F(SamFields, TsAndStarsMotifsGiveTheStrandWhicheverWayTheReadLies) {
    using enum Strand;
    const std::vector<std::pair<std::string, Strand>> cases = {{"TS:A:+", plus},
                                                               {"TS:A:-", minus},
                                                               {"TS:i:5", unknown},
                                                               {"jM:B:c,1,3", plus},
                                                               {"jM:B:c,22,6", minus},
                                                               {"jM:B:c,0,25", plus},
                                                               {"jM:B:c,20,0", unknown},
                                                               {"jM:B:c,1,2", unknown},
                                                               {"jM:B:c,-1", unknown},
                                                               {"jM:B:c", unknown},
                                                               {"XS:A:-\tjM:B:c,1,1", minus},
                                                               {"jM:B:c,1,1\tTS:A:-", minus}};
    Toy toy;
    for (const auto& one : cases) {
        for (const int flag : {0, 16}) toy.record(100, "9M90N9M90N9M", flag, one.first);
    }
    write(toy);
    AlignmentFile file{InputFile(scratch.path("s.bam"))};
    Alignment record;
    for (std::size_t i = 0; i < 2 * cases.size(); ++i) {
        ASSERT_TRUE(file.next(record));
        EXPECT_EQ(record.tagged, cases[i / 2].second) << cases[i / 2].first;
    }
}

TEST_F(SamFields, MatesThatNoFlagNumbersAreOneFragmentOfNoKnownStrand) {
    write(cassette_gene(3, 1, {50, 150}));
    const nlohmann::json numbered = summary("s.sam");
    const std::string expected = read_file(scratch.path("usage.tsv"));
    for (const std::string flag : {"$2 % 64", "$2 % 64 + 192"}) {
        ok("awk -v OFS='\\t' '!/^@/ {$2 = " + flag + "} 1' s.sam >bare.sam");
        const nlohmann::json bare = summary("--sample s bare.sam");
        EXPECT_EQ(bare["fragments"]["total"], numbered["records"]["total"].get<int>() / 2);
        EXPECT_EQ(bare["library"]["strandedness"], "unstranded");
        EXPECT_EQ(read_file(scratch.path("usage.tsv")), expected);
    }
}

TEST_F(SamFields, OtherToolsWordsForStrandednessAreUnderstood) {
    write(Toy().transcript("G", {exon_a, exon_b}).read({exon_a}));
    for (const auto& [typed, meant] :
         std::map<std::string, std::string>{{"fr-firststrand", "reverse"},
                                            {"RF", "reverse"},
                                            {"ISR", "reverse"},
                                            {"Reverse", "reverse"},
                                            {"fr-secondstrand", "forward"},
                                            {"FR", "forward"},
                                            {"SF", "forward"},
                                            {"fr-unstranded", "unstranded"},
                                            {"IU", "unstranded"}}) {
        const nlohmann::json library = summary("--strandedness " + typed + " s.sam")["library"];
        EXPECT_EQ(library["strandedness"], meant) << typed;
        EXPECT_EQ(library["strandedness_source"], "stated") << typed;
    }
}

// The 260 genes of the first locus fill the head. The record that ends it is one of B's.
TEST_F(SamFields, OnlyRecordsOfTheGenesAskedForAreUsedAndEachOnce) {
    Toy toy;
    for (Position g = 0; g < 260; ++g)
        toy.transcript("A" + std::to_string(g), {{g, 300}, {500, 600}});
    toy.transcript("B", {exon_a, exon_b}).transcript("C", {{60'000, 60'300}, {61'000, 61'300}});
    toy.transcript("Silent", {{90'000, 90'300}, {91'000, 91'300}});
    toy.read({{20'000, 20'050}}, 2).read({{20'000, 20'050}}, 3, 256).read({exon_a}, 5);
    write(toy.read({exon_b, {60'000, 60'050}}).read({{60'000, 60'050}}, 11));
    ok(R"((grep ^@ s.sam; seq -f $'%g\t0\tchr1\t9\t60\t50M\t*\t0\t0\t*\t*' 151000; )"
       "grep -v ^@ s.sam) | samtools view -1 -o s.bam");
    for (const bool indexed : {false, true}) {
        if (indexed) ok("samtools index s.bam");
        const nlohmann::json records = summary("--gene B --gene C s.bam")["records"];
        EXPECT_EQ(records["used"], 2 + 5 + 1 + 11) << indexed;
        EXPECT_EQ(records["left_out"]["secondary"], 3) << indexed;
        EXPECT_EQ(records["left_out"]["not_selected"], 151'000) << indexed;
    }
    const nlohmann::json silent = summary("--gene Silent s.bam");
    EXPECT_EQ(silent["records"]["used"], 0);
    EXPECT_THAT(silent["warnings"].dump(), testing::Not(testing::HasSubstr("all usage is NA")));
}

}  // namespace
}  // namespace mcsplicer::test
