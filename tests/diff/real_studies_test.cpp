#include "diff/diff_fixture.hpp"

namespace mcsplicer::test {
namespace {

class DiffRealStudy : public DiffCommand {
protected:
    void SetUp() override { SKIP_WITHOUT_REAL_DATA(); }

    // From a folder's BAMs to usage.tsv; `sheet` prints the sheet, in that folder.
    [[nodiscard]] std::vector<Row> analyse(const std::string& folder, const std::string& sheet,
                                           const std::string& options) const {
        return rows(fmt::format(
            "study={}; (cd \"$study\"; {}) > sheet\n"
            "mcsplicer discover -a \"$study\"/*.gtf -o cohort.gtf \"$study\"/*.bam\n"
            "mcsplicer quant --annotated-only -a cohort.gtf -o usage.tsv --events events.tsv "
            "\"$study\"/*.bam\n"
            "mcsplicer diff --samples sheet {} usage.tsv events.tsv --changes changes.tsv",
            shell_quoted(real_data(folder)), sheet, options));
    }
};

// Junction fragments put the exon at 0.92 in PC3E and 0.06 in GS689.
TEST_F(DiffRealStudy, ProstateLinesDifferAtAnUnannotatedExonOfUso1) {
    const std::vector<Row> table =
        analyse("prostate", R"(echo sample,line; ls *.bam | sed -E 's/((.*)_.*).bam/\1,\2/')",
                "--contrast line,PC3E,GS689");
    const Row exon = find_row(table, "site_id", "chr4:76716489:+:acceptor");
    EXPECT_NEAR(number(exon, "delta"), 0.86, 0.06);
    EXPECT_LT(number(exon, "q_value"), 0.001);
    const Row first = rows("cat changes.tsv").at(0);
    EXPECT_EQ(first.at("change_id"), "chr4:76716489-76716509:+:ES");
    EXPECT_EQ(first.at("description"), "a new exon of 21 bases is included more");
    EXPECT_NEAR(number(first, "delta"), 0.86, 0.06);
    // The only other difference is an exon of MAST3.
    for (const Row& row : table) {
        if (row == exon || row.at("position") == "18232917") continue;
        EXPECT_FALSE(number(row, "q_value") < 0.05) << row.at("site_id");
    }
}

TEST_F(DiffRealStudy, AirwayIsPairedByCellLine) {
    const std::vector<Row> table =
        analyse("airway", "cat sample_table.csv", "--contrast dex,trt,untrt --covariates cell");
    const auto in_all_pairs = [](const Row& row) {
        return row.at("p_value") != "NA" && row.at("samples_test") == "4" &&
               row.at("samples_reference") == "4";
    };
    EXPECT_GE(std::ranges::count_if(table, in_all_pairs), 3);
}

TEST_F(DiffRealStudy, Abi1CassetteExonsDifferBetweenKindsOfCell) {
    const std::vector<Row> table =
        analyse("encode-abi1", R"(echo sample,kind; sed 's/.*bams.//; s/.bam\t/,/' input_bams.tsv)",
                "--contrast kind");
    const Row first = find_row(table, "site_id", "chr10:27048164:-:acceptor");
    const Row second = find_row(table, "site_id", "chr10:27044670:-:acceptor");
    EXPECT_LT(number(first, "q_value"), 0.01);
    EXPECT_LT(number(second, "q_value"), 0.01);
    EXPECT_EQ(first.at("mean_reference"), first.at("mean_Epithelial"));
    EXPECT_EQ(second.at("mean_test"), second.at("mean_Mesenchymal"));
}

// The paper's Table S3 has 0.624 in the mutated sample and 0.991 in the control.
TEST_F(DiffRealStudy, Enoph1HasOneSampleAndOneStringTieAnnotationOnEachSide) {
    const Row site =
        find_row(rows("for s in S36 S5; do stem=" + shell_quoted(real_data("enoph1")) +
                      "/ENOPH1_$s\n"
                      "mcsplicer quant -a \"$stem.gtf\" --sample $s -o $s.tsv \"$stem.bam\"; done\n"
                      "mcsplicer diff --outlier S36 S36.tsv S5.tsv"),
                 "site_id", "4:83378068:+:acceptor");
    EXPECT_NEAR(number(site, "delta"), 0.624 - 0.991, 0.08);
    EXPECT_LT(number(site, "delta_high"), -0.2);
    EXPECT_THAT(site.at("flags"), testing::HasSubstr("no_replicates"));
}

}  // namespace
}  // namespace mcsplicer::test
