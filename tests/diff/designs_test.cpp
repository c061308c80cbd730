#include "diff/diff_fixture.hpp"

namespace mcsplicer::test {
namespace {

using testing::HasSubstr;
using testing::Not;

// Two lines, each at doses 0, 5 and 20, twice. Only the mutant responds, by 2 points for each unit.
class DiffDesigns : public DiffCommand {
protected:
    DiffDesigns() {
        std::string sheet = "sample,line,dose,arm\n";
        std::string body;
        for (const std::string line : {"wild", "mutant"}) {
            for (const int dose : {0, 5, 20}) {
                for (const int twin : {0, 1}) {
                    const std::string name = fmt::format("{}{}_{}", line, dose, twin);
                    sheet += fmt::format("{},{},{},{}\n", name, line, dose,
                                         dose == 0 ? "control" : "treated");
                    body += donor_row(name, 10, "G",
                                      295 + 10 * twin + (line == "wild" ? 0 : 20 * dose), 1000);
                }
            }
        }
        scratch.write("sheet", sheet);
        write_usage("usage.tsv", body);
    }

    const std::string diff = "mcsplicer diff --samples sheet usage.tsv ";
};

TEST_F(DiffDesigns, SelectGivesWhatASmallerSheetAndTableWould) {
    const std::string selected =
        output(diff + "--contrast arm,treated,control --select line=mutant --select dose=0,20");
    EXPECT_EQ(
        selected,
        output(
            "for f in sheet usage.tsv; do grep -vE '^(wild|mutant5)' $f > small.$f; done\n"
            "mcsplicer diff --samples small.sheet --contrast arm,treated,control small.usage.tsv"));
    const Row row = parse_table(selected).at(0);
    EXPECT_NEAR(number(row, "delta"), 0.4, 0.001);
    EXPECT_EQ(row.at("test"), "treated");
    EXPECT_EQ(row.at("reference"), "control");
}

TEST_F(DiffDesigns, SelectPicksTheControlsOfAnOutlier) {
    const Row row = rows(diff + "--outlier mutant20_0 --select line=wild").at(0);
    EXPECT_EQ(row.at("samples_reference"), "6");
    EXPECT_NEAR(number(row, "delta"), 0.395, 0.001);
    EXPECT_EQ(row.at("test"), "mutant20_0");
}

TEST_F(DiffDesigns, ATrendHasTheFitAtItsEnds) {
    const Row row = rows(diff + "--trend dose --select line=mutant").at(0);
    EXPECT_NEAR(number(row, "mean_reference"), 0.3, 0.005);
    EXPECT_NEAR(number(row, "mean_test"), 0.7, 0.005);
    EXPECT_LT(number(row, "p_value"), 0.001);
    EXPECT_EQ(row.at("test"), "dose 20");
    EXPECT_GT(number(rows(diff + "--trend dose --select line=wild").at(0), "p_value"), 0.9);
}

TEST_F(DiffDesigns, AnInteractionHasEachLevelsEffect) {
    const std::string ask = diff + "--contrast dose,20,0 --interaction line,mutant,wild";
    const Row row = rows(ask).at(0);
    EXPECT_NEAR(number(row, "mean_reference"), 0, 0.001);
    EXPECT_NEAR(number(row, "mean_test"), 0.4, 0.001);
    EXPECT_NEAR(number(row, "delta"), 0.4, 0.001);
    EXPECT_GT(number(row, "delta_low"), 0.1);
    EXPECT_LT(number(row, "delta_low"), 0.36);  // sampling alone would give 0.36
    EXPECT_LT(number(row, "p_value"), 0.01);
    EXPECT_EQ(row.at("samples_test"), "4");
    EXPECT_EQ(row.at("test"), "mutant");
    EXPECT_GT(number(rows(ask + " --min-delta 0.4").at(0), "p_value"), 0.4);
    EXPECT_THAT(
        output(diff + "--contrast dose,20,0 --interaction line,wild,mutant | mcsplicer report -"),
        HasSubstr("</html>"));
}

TEST_F(DiffDesigns, EachMistakeIsNamed) {
    expect_refusal(diff + "--trend arm", 1, "--trend needs a number");
    expect_refusal(diff + "--trend dose --select dose=5", 1, "no trend");
    expect_refusal(diff + "--trend dose --covariates dose:number", 1, "confounded with dose");
    expect_refusal(diff + "--trend dose --select line=tame", 1, "its levels are mutant, wild");
    expect_refusal(diff + "--trend dose --select line=wild --select line=mutant", 1, "COLUMN=A,B");
    expect_refusal(diff + "--trend dose --select line", 2, "COLUMN=A,B");
    expect_refusal(diff + "--contrast dose --interaction line,mutant,wild", 2,
                   "--interaction needs");
    expect_refusal(diff + "--contrast dose,20,0 --interaction arm,treated,control", 1,
                   "no sample has both dose 20 and arm control");
}

TEST_F(DiffDesigns, ALevelThatLooksMistypedIsNamed) {
    const auto warnings = [&](const std::string& typed, const std::string& question) {
        return shell(fmt::format("sed '2s/control/{}/' sheet > typed\n"
                                 "mcsplicer diff -q --samples typed {} usage.tsv",
                                 typed, question))
            .err;
    };
    for (const std::string typed : {"control.", "contorl", "contrl", "ｃｏｎｔｒｏｌ"}) {
        for (const char* question : {"--contrast arm,treated,control", "--contrast arm",
                                     "--contrast line,mutant,wild --select arm=control"}) {
            EXPECT_THAT(warnings(typed, question),
                        HasSubstr("wild0_0 has arm '" + typed + "', which looks like 'control'"));
        }
    }
    EXPECT_EQ(warnings("control2", "--contrast arm,treated,control"), "");
    EXPECT_EQ(warnings("vehicle", "--contrast arm,treated,control"), "");
}

TEST_F(DiffDesigns, AColumnWhoseNamesBeginTheSamplesMatchesThem) {
    const std::string plain = output(diff + "--trend dose");
    const Outcome outcome = shell(
        "sed -i -E '2,$s/\\t/_sorted.out\\t/' usage.tsv\n"
        "sed -i '1s/^/sample,run_/; 2,$s/^[^,]*/X&,&/' sheet\n" +
        diff + "--trend dose");
    EXPECT_EQ(outcome.out, plain);
    EXPECT_THAT(outcome.err, HasSubstr("column 'run_sample' matches the samples"));
    // wild0 begins two samples' names.
    expect_refusal("sed -i 's/,wild0_0,/,wild0,/' sheet\n" + diff + "--trend dose", 1,
                   "is not among the samples");
}

TEST_F(DiffDesigns, HalfOfTheSamplesFlaggedInAnyWayAreWeak) {
    const auto flags_with = [&](const std::string& second) {
        write_usage("few", donor_row("a", 10, "G", 20, 100, "poor_fit") +
                               donor_row("b", 10, "G", 25, 100, second) +
                               donor_row("c", 10, "G", 22) + donor_row("d", 10, "G", 70));
        const Row row = rows("mcsplicer diff --outlier d few").at(0);
        EXPECT_LT(number(row, "p_value"), 0.05);
        return row.at("flags");
    };
    EXPECT_EQ(flags_with("PASS"), "PASS");
    EXPECT_EQ(flags_with("low_coverage"), "weak_samples");
}

TEST_F(DiffDesigns, TablesMadeWithOtherOptionsGetAWarning) {
    const std::string quant = "mcsplicer quant -q -a \"$EXAMPLE\"/genes.gtf --annotated-only ";
    EXPECT_EQ(output(quant +
                     "--model junction --bootstraps 0 -o a.usage.tsv --summary a_mqc.json "
                     "\"$EXAMPLE\"/control1.bam\n" +
                     quant +
                     "--model paper --bootstraps 5 --min-mapq 9 -o b.tsv --summary other "
                     "\"$EXAMPLE\"/treated1.bam"),
              "");
    const std::string compare = "mcsplicer diff -q --outlier treated1 a.usage.tsv b.tsv ";
    const std::string alone = shell(compare).err;
    EXPECT_THAT(alone, HasSubstr("standard errors for treated1 but not for control1"));
    EXPECT_THAT(alone, Not(HasSubstr("--model")));
    const std::string told = shell(compare + "a_mqc.json other").err;
    EXPECT_THAT(told, HasSubstr("--model (junction for control1; paper for treated1)"));
    EXPECT_THAT(told, HasSubstr("--min-mapq (0 for control1; 9 for treated1)"));
    EXPECT_EQ(shell("mv other b.summary.json\n" + compare).err, told);
}

}  // namespace
}  // namespace mcsplicer::test
