#include "diff/diff_fixture.hpp"

namespace mcsplicer::test {
namespace {

class DiffSheets : public DiffCommand {
protected:
    DiffSheets() {
        // Three donors far apart, and in each a rise of about 15 points.
        const std::array<int, 6> taking = {200, 450, 700, 330, 610, 830};
        std::string body;
        for (std::size_t i = 0; i < taking.size(); ++i)
            body += donor_row("s" + std::to_string(i + 1), 10, "G", taking[i], 1000);
        write_usage("usage.tsv", body);
        scratch.write("clean.csv",
                      "sample,group,donor,rin\ns1,témoin,1,7.5\ns2,témoin,2,8.25\ns3,témoin,3,9\n"
                      "s4,drug,1,8.5\ns5,drug,2,6.75\ns6,drug,3,7\n");
    }

    // `filter` turns the clean sheet into the one that is used.
    static std::string diff(const std::string& filter, const std::string& options,
                            const std::string& contrast = "group,drug,témoin") {
        return fmt::format(
            "{{ {}; }} < clean.csv > sheet\n"
            "mcsplicer diff --samples sheet --contrast {} {} usage.tsv",
            filter, contrast, options);
    }
};

TEST_F(DiffSheets, EveryWayOfSavingGivesTheSameBytes) {
    const std::string clean = output(diff("cat", "--covariates donor,rin"));
    EXPECT_NE(clean, output(diff("cat", "--covariates donor")));
    for (const std::string filter : {
             R"(tr , '\t')",
             "tr ,. ';,'",
             R"(tr ,. '\t,')",
             R"(sed 's/[^,]*/"&"/g' | tr . ,)",
             R"(sed 's/$/\r/')",
             R"(tr '\n' '\r')",
             R"(printf '\xEF\xBB\xBF'; cat)",
             R"(tr , '\t' | iconv -f UTF-8 -t UTF-16)",
             "iconv -f UTF-8 -t UTF-16BE",
             "iconv -f UTF-8 -t WINDOWS-1252",
             "echo 'Samples of the trial, 2024'; echo; cat",
             "sed 's/$/\\n,,,\\n/'",
             "sed 's/,/ , /g; s/^/ /; s/$/ /'",
             "sed '1s/.*/SAMPLE,Group,DONOR,Rin/'",
             "sed '1s/sample//'",
             "sed '1s/sample,//'",
             "read -r header; echo $header; tac",
             "awk -F, -v OFS=, '{print $4, $2, $1, $3}'",
             "sed 's/,1,/,Ann,/; s/,2,/,Bo,/; s/,3,/,Al,/'",
             "gzip",
         }) {
        EXPECT_EQ(output(diff(filter, "--covariates donor,rin")), clean) << filter;
    }
    EXPECT_EQ(output(diff("sed 1s/sample/run/",
                          "--covariates donor --covariates rin --sample-column run")),
              clean);
}

TEST_F(DiffSheets, NumberedDonorsPair) {
    EXPECT_GT(number(rows(diff("cat", ""))[0], "p_value"), 0.3);
    const std::string renumber = "sed 's/,2,/,20,/'";
    const Row paired = rows(diff(renumber, "--covariates donor"))[0];
    EXPECT_LT(number(paired, "p_value"), 0.05);
    EXPECT_NEAR(number(paired, "delta"), 0.15, 0.01);
    EXPECT_EQ(rows(diff(renumber, "--covariates donor:factor"))[0], paired);
    EXPECT_GT(number(rows(diff(renumber, "--covariates donor:number"))[0], "p_value"), 0.3);
}

TEST_F(DiffSheets, SamplesOfOtherLevelsAreLeftOutAndNeedNoTable) {
    const Row row = rows(diff("sed s/s6,drug/s6,other/; echo s7,other", ""))[0];
    EXPECT_EQ(row.at("samples_test"), "2");
    EXPECT_EQ(row.at("flags"), "PASS");
    EXPECT_THAT(shell(diff("sed s/s6,drug/s6,durg/", "")).err,
                testing::HasSubstr("left out: s6 (durg)"));
}

TEST_F(DiffSheets, ANameThatItsFileAddsToIsMatched) {
    const std::string plain = output(diff("cat", ""));
    EXPECT_EQ(output("sed -i 's/^s1/s1.sorted/' usage.tsv\n" + diff("cat", "")), plain);
}

TEST_F(DiffSheets, AColumnAloneAddsAMeanForEachLevel) {
    const Row row = rows(diff("sed 's/,1,/,test,/'", "--covariates group", "donor"))[0];
    EXPECT_NEAR(number(row, "mean_2"), 0.53, 0.01);
    EXPECT_EQ(row.at("mean_test"), row.at("mean_3"));
    EXPECT_EQ(row.at("mean_reference"), row.at("mean_test_"));
    EXPECT_LT(number(row, "p_value"), 0.01);
}

TEST_F(DiffSheets, EachMistakeIsNamed) {
    const std::vector<std::array<std::string, 3>> cases = {
        {"grep -v s2", "", "usage.tsv: sample s2 is not among the samples of sheet"},
        {"cat; echo s7,drug", "", "sheet, line 8: no table has sample s7"},
        {"cat; echo s6,drug", "", "line 8: sample s6 is also on line 7"},
        {"sed s/s2/S_2/", "", "which has S_2; spell it one way"},
        {"sed '1s/^/sample,x/; 2,$s/^s./X&,&/'", "", "give --sample-column 'xsample'"},
        {"sed s/s5,drug/s5,Drug/", "", "group is Drug here but drug on line 5"},
        {"sed s/s5,drug/s5,/", "", "line 6: sample s5 has no group"},
        {"sed s/drug/pill/", "", "no sample has group drug; its levels are pill, témoin"},
        {"cat", "--covariates age", "no column called age"},
        {"sed s/6.75/NA/", "--covariates rin", "line 6: sample s5 has no rin"},
        {"sed s/6.75/6.7.5/", "--covariates rin", "line 6: rin is 6.7.5, where a number"},
        {R"(sed 's/6.75/"6,750"/')", "--covariates rin", "may mark decimals or thousands"},
        {"sed 's/drug,./drug,4/'", "--covariates rin,donor", "donor is confounded with group"},
        {"cat", "--covariates group", "group is confounded with group"},
        {R"(awk -F, -v OFS=, 'NR > 1 {$3 = $4 + ($2 == "drug")} 1')", "--covariates donor,rin",
         "donor, rin together are confounded with group"},
        {"sed 's/s6,drug/s6,other/'", "--covariates donor,rin", "5 samples are too few"},
    };
    for (const auto& [filter, options, words] : cases)
        expect_refusal(diff(filter, options), 1, words);
}

TEST_F(DiffSheets, AWrongCommandLineIsAUsageError) {
    expect_refusal(diff("cat", "", "group,drug"), 2, "COLUMN,TEST,REFERENCE");
    expect_refusal(diff("cat", "", "group,drug,drug"), 2, "against itself");
    expect_refusal(diff("cat", "--outlier s1"), 2, "excludes");
    expect_refusal(diff("cat", "--min-delta 10"), 2, "--min-delta");
    expect_refusal(diff("cat", "--covariates donor,"), 2, "empty name");
    expect_refusal("mcsplicer diff --contrast group usage.tsv", 2, "--samples");
    expect_refusal("mcsplicer diff usage.tsv", 2, "--contrast or --outlier");
}

}  // namespace
}  // namespace mcsplicer::test
