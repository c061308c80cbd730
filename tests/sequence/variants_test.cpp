#include "mcsplicer/core/text.hpp"
#include "mcsplicer/sequence/site_strength.hpp"
#include "sequence/toy_locus.hpp"

namespace mcsplicer::test {
namespace {

class Variants : public ToyLocus {
protected:
    const std::string command =
        "mcsplicer branchpoints -q --genome genome.fa -a genes.gtf --variants ";
    const std::string header =
        "##fileformat=VCFv4.2\n##contig=<ID=1>\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n";

    void SetUp() override {
        add_transcript("T", exons);
        save();
    }

    // `length` bases from `start` become `alt`. Both alleles get a base on either side.
    std::string line(Position start, Position length, const std::string& alt) {
        const std::string ref = bases.substr(start - 1, length + 2);
        return fmt::format("1\t{}\t.\t{}\t{}\t.\t.\t.\n",
                           std::min(position(start - 1), position(start + length)), on_strand(ref),
                           on_strand(ref.front() + alt + ref.back()));
    }

    std::vector<Row> rows_for(const std::string& lines) {
        scratch.write("v.vcf", header + lines);
        return parse_table(ok(command + "v.vcf"));
    }

    double best_score(const std::string& tail) {
        scratch.write("s.fa", ">a\n" + tail);
        double best = -100;
        for (const Row& row : parse_table(ok("mcsplicer branchpoints --sequences s.fa"))) {
            best = std::max(best, number(row, "score"));
        }
        return best;
    }

    static double strength(IntronEnd end, const std::string& window) {
        return SiteStrength(human_site_counts()).of(end, window);
    }
};
ON_BOTH_STRANDS(Variants);

TEST_P(Variants, ChangeTheScoreAsTheEditedSequenceDoes) {
    const std::vector<Row> rows =
        rows_for(line(375, 1, "G") + line(385, 0, "GGG") + line(380, 4, ""));
    ASSERT_EQ(rows.size(), 3);
    const auto change = [&](Position start, Position length, const std::string& alt) {
        return best_score(bases.substr(0, 400).replace(start, length, alt)) - best_score(good_tail);
    };
    EXPECT_EQ(
        cells(rows[0], {"chrom", "site_id", "distance", "branchpoint_ref", "strength_change"}),
        "1 " + id({400}, "acceptor") + " 25 25 0");
    EXPECT_LT(number(rows[0], "score_change"), -2);
    EXPECT_NEAR(number(rows[0], "score_change"), change(375, 1, "G"), 1e-3);
    EXPECT_NEAR(number(rows[1], "score_change"), change(385, 0, "GGG"), 1e-3);
    EXPECT_NEAR(number(rows[2], "score_change"), change(380, 4, ""), 1e-3);
    EXPECT_EQ(rows[1].at("branchpoint_alt"), "28");
    EXPECT_EQ(rows[2].at("branchpoint_alt"), "21");
}

TEST_P(Variants, HaveRowsOnlyWithinAWindow) {
    std::string lines;
    for (const Position base : {186, 187, 195, 196, 329, 330, 402, 403})
        lines += line(base, 1, "A");
    std::vector<std::string> found;
    for (const Row& row : rows_for(lines)) found.push_back(cells(row, {"site_id", "distance"}));
    const std::string donor = id({189}, "donor");
    const std::string acceptor = id({400}, "acceptor");
    EXPECT_THAT(found, testing::ElementsAre(donor + " -3", donor + " 6", acceptor + " 70",
                                            acceptor + " -3"));
}

TEST_P(Variants, ChangeADonorsStrength) {
    const std::vector<Row> rows = rows_for(line(190, 1, "A") + line(188, 4, ""));
    ASSERT_EQ(rows.size(), 2);
    EXPECT_EQ(cells(rows[0], {"distance", "branchpoint_alt", "score_change"}), "1 NA NA");
    const double before = strength(IntronEnd::donor, "CCCGTAAGT");
    EXPECT_NEAR(number(rows[0], "strength_change"),
                strength(IntronEnd::donor, "CCCATAAGT") - before, 1e-3);
    EXPECT_NEAR(number(rows[1], "strength_change"),
                strength(IntronEnd::donor, "CCCAAGTCC") - before, 1e-3);
}

TEST_P(Variants, InARepeatGiveOneAnswerWhereverTheyAreWritten) {
    // The exon is all C, so one more or less beside the site changes nothing in view.
    EXPECT_THAT(rows_for(line(400, 1, "") + line(189, 1, "") + line(401, 0, "C")),
                testing::IsEmpty());
    // Either way AG|CCC becomes AGG|CCC or AG|GCC, and the second is the site.
    const std::vector<Row> rows = rows_for(line(399, 0, "G") + line(400, 0, "G"));
    ASSERT_EQ(rows.size(), 2);
    const std::string intron = good_tail.substr(50);
    for (const Row& row : rows) {
        EXPECT_NEAR(number(row, "strength_change"),
                    strength(IntronEnd::acceptor, intron + "GCC") -
                        strength(IntronEnd::acceptor, intron + "CCC"),
                    1e-3);
        EXPECT_EQ(cells(row, {"branchpoint_alt", "score_change"}), "25 0");
    }
}

TEST_P(Variants, ComeSeveralToALineAndFromBcf) {
    const std::vector<Row> rows = rows_for(fmt::format("1\t{}\trs1\t{}\tG,*,<DEL>,c\t.\t.\t.\n",
                                                       position(375), lowercase(on_strand("A"))));
    ASSERT_EQ(rows.size(), 2);
    EXPECT_EQ(cells(rows[0], {"position", "id", "alt"}), fmt::format("{} rs1 G", position(375)));
    EXPECT_EQ(rows[1].at("alt"), "C");
    EXPECT_NE(rows[0].at("score_change"), rows[1].at("score_change"));
    for (const std::string kind : {"b", "u", "z"}) {
        EXPECT_EQ(parse_table(ok("bcftools view -O" + kind + " v.vcf | " + command + "-")), rows);
    }
    ok("bcftools view -Ob v.vcf | head -c -28 > cut.bcf");
    expect_refusal(command + "cut.bcf", 1, {"cut.bcf, record 2", "cut off"});
}

TEST_P(Variants, ReadAlikeAsWindowsAndRSaveThem) {
    ASSERT_EQ(rows_for(line(375, 1, "G")).size(), 1U);
    for (const std::string saving :
         {R"(sed 's/$/\r/')", "iconv -t UTF-16", R"(sed '/^##/d; s/#//; s/[^\t]*/"&"/g')"})
        EXPECT_EQ(ok(saving + " <v.vcf | " + command + "-"), ok(command + "v.vcf")) << saving;
}

TEST_P(Variants, ThatDoNotFitAreErrorsThatNameTheLine) {
    const std::string good = line(375, 1, "G");
    for (const auto& [lines, words] : std::vector<std::pair<std::string, std::string>>{
             {good + "1\t5\t.\tA\tT\t.\t.\t.\n", "line 5: REF is A, but genome.fa has"},
             {"1\t2001\t.\tA\tT\n", "line 4: 1:2001 is outside"},
             {"1\t1,200\t.\tA\tT\n", "line 4: POS"},
             {"1\t1.200\t.\tA\tT\n", "thousands separators"},
             {"1\t5\t.\tA\t-\n", "line 4: ALT"},
             {"1 5 . A T\n", "line 4: lacks the tab-separated"},
             {good + "1\t5\t.\tN\tT", "line 5: is cut off"},
             {"NC_1\t5\t.\tA\tT\n", "on NC_1, but genome.fa has chr1"}}) {
        scratch.write("v.vcf", header + lines);
        expect_refusal(command + "v.vcf", 1, {"v.vcf", words});
    }
}

}  // namespace
}  // namespace mcsplicer::test
