#include "diff/diff_fixture.hpp"

namespace mcsplicer::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class DiffJoining : public DiffCommand {
protected:
    const std::string diff = "mcsplicer diff -q --outlier b a.tsv b.tsv";
};

TEST_F(DiffJoining, TablesWhoseSitesDifferAreJoinedOnWhatTheyShare) {
    write_usage("a.tsv", donor_row("a", 10, "G", 1) + donor_row("a", 20, "G", 30));
    write_usage("b.tsv", donor_row("b", 20, "G", 80) + donor_row("b", 30, "G", 2));
    const Outcome outcome = shell(diff);
    EXPECT_THAT(outcome.err, HasSubstr("mcsplicer discover"));
    const std::vector<Row> table = parse_table(outcome.out);
    ASSERT_EQ(table.size(), 1U);
    EXPECT_EQ(table[0].at("delta"), "0.5");
    EXPECT_EQ(table[0].at("p_value"), "NA");
    EXPECT_EQ(table[0].at("flags"), "no_replicates");
}

TEST_F(DiffJoining, ASiteOfTwoGenesIsJoinedByGene) {
    write_usage("a.tsv", donor_row("a", 10, "G", 10) + donor_row("a", 10, "H", 50));
    write_usage("b.tsv", donor_row("b", 10, "H", 70) + donor_row("b", 10, "G", 20));
    const Outcome outcome = shell(diff);
    EXPECT_THAT(outcome.err, Not(HasSubstr("differ")));
    EXPECT_EQ(find_row(parse_table(outcome.out), "gene_id", "G").at("delta"), "0.1");
    EXPECT_EQ(find_row(parse_table(outcome.out), "gene_id", "H").at("delta"), "0.2");
}

TEST_F(DiffJoining, DifferingGeneIdsAreJoinedBySiteUnlessThatIsAmbiguous) {
    write_usage("a.tsv", donor_row("a", 10, "STRG.1", 10) + donor_row("a", 20, "STRG.2", 50) +
                             donor_row("a", 30, "STRG.3", 1) + donor_row("a", 30, "STRG.4", 2));
    write_usage("b.tsv", donor_row("b", 10, "STRG.2", 20) + donor_row("b", 20, "STRG.1", 70) +
                             donor_row("b", 30, "STRG.5", 3));
    const Outcome outcome = shell(diff);
    EXPECT_THAT(outcome.err, HasSubstr("gene ids differ"));
    const std::vector<Row> table = parse_table(outcome.out);
    ASSERT_EQ(table.size(), 2U);
    EXPECT_EQ(table[0].at("delta"), "0.1");
    EXPECT_EQ(table[1].at("delta"), "0.2");
    EXPECT_EQ(output("cat a.tsv b.tsv | mcsplicer diff --outlier b -"), outcome.out);
}

TEST_F(DiffJoining, QuantsWarningsCarryOver) {
    write_usage("a.tsv",
                donor_row("a", 10, "G", 10, 100, "low_coverage,overlaps_gene,multimapped"));
    write_usage("b.tsv", donor_row("b", 10, "G", 20));
    EXPECT_EQ(rows(diff)[0].at("flags"), "no_replicates,overlaps_gene,multimapped,weak_samples");
}

TEST_F(DiffJoining, MinFragmentsLeavesOutASamplesRow) {
    write_usage("all.tsv", donor_row("a", 10, "G", 20) + donor_row("b", 10, "G", 70) +
                               donor_row("c", 10, "G", 20) + donor_row("d", 10, "G", 9, 9));
    const Row row = rows("mcsplicer diff --outlier b --min-fragments 10 all.tsv")[0];
    EXPECT_EQ(row.at("mean_reference"), "0.2");
    EXPECT_EQ(row.at("samples_reference"), "2");
    EXPECT_EQ(row.at("flags"), "samples_left_out");
    EXPECT_THAT(shell("mcsplicer diff -q --outlier b --min-fragments 101 all.tsv").err,
                HasSubstr("every difference is NA"));
}

TEST_F(DiffJoining, IsoformsNamedAfreshForEachSampleAreRefused) {
    const auto row = [](const std::string& sample, const std::string& transcript) {
        return sample + "\tSTRG.1\tG\t" + transcript + "\t0.5\t0\t1\t0.1\t1\t50\tx\tPASS\t0\n";
    };
    scratch.write("a.tsv", isoforms_header() + row("a", "STRG.1.1") + row("a", "STRG.1.2"));
    scratch.write("b.tsv", isoforms_header() + row("b", "STRG.1.1"));
    expect_refusal(diff, 1, "StringTie numbers transcripts afresh");
}

TEST_F(DiffJoining, BadTablesAreRefusedAndAnEarlierResultStays) {
    write_usage("a.tsv", donor_row("a", 10, "G", 10));
    scratch.write("result", "earlier");
    const std::string row = donor_row("b", 10, "G", 20);
    std::string in_percent = row;
    in_percent.replace(in_percent.find("0.2"), 3, "20");
    const std::vector<std::pair<std::string, std::string>> cases = {
        {usage_header(), "b.tsv: has a header but no rows"},
        {usage_header() + row.substr(0, 30), "b.tsv, line 2: has"},
        {usage_header() + row + row, "line 3: sample b has a second row for 1:10:+:donor"},
        {usage_header() + in_percent, "line 2: usage is 20, not from 0 to 1"},
        {usage_header() + donor_row("a", 10, "G", 20), "b.tsv: sample a is also in a.tsv"},
        {usage_header() + donor_row("b", 11, "G", 20), "no row in common"},
        {usage_header() + donor_row("c", 10, "G", 20), "--outlier b is not among the samples"},
        {events_header(), "b.tsv holds events but a.tsv holds usage"},
        {read_file(project_file("tests/formats/v1/diff.tsv")), "is a table from diff"},
    };
    for (const auto& [content, words] : cases) {
        scratch.write("b.tsv", content);
        expect_refusal(diff + " -o result", 1, words);
        EXPECT_EQ(read_file(scratch.path("result")), "earlier");
    }
    expect_refusal(diff + " -o ./a.tsv", 2, "a.tsv");
}

}  // namespace
}  // namespace mcsplicer::test
