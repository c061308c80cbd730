#include <set>

#include "diff/diff_fixture.hpp"

namespace mcsplicer::test {
namespace {

class DiffExample : public DiffCommand {
protected:
    void quant(const std::string& options = "") const {
        EXPECT_EQ(output("mcsplicer quant -q -a \"$EXAMPLE\"/genes.gtf \"$EXAMPLE\"/*.bam -o usage "
                         "--events events --isoforms isoforms --introns introns " +
                         options),
                  "");
    }

    static std::set<std::string> changed_genes(const std::vector<Row>& table) {
        std::set<std::string> genes;
        for (const Row& row : table) {
            if (number(row, "gene_q_value") < 0.01) genes.insert(row.at("gene_name"));
        }
        return genes;
    }

    const std::string diff =
        "mcsplicer diff --samples \"$EXAMPLE\"/samples.csv --contrast condition,treated,control ";
};

// data/README.md has the shares that the reads were drawn from.
TEST_F(DiffExample, FindsTheGenesThatChangeInEachKindOfTable) {
    using Genes = std::set<std::string>;
    for (const std::string options : {"", "--bootstraps 0"}) {
        quant(options);
        const std::vector<Row> sites = rows(diff + "usage");
        EXPECT_EQ(changed_genes(sites), (Genes{"EITHER1", "KEEP1", "NOVEL1", "SKIP1"}));
        EXPECT_NEAR(number(find_row(sites, "site_id", "chr1:2801:+:acceptor"), "delta"), -0.4,
                    0.07);
        const std::vector<Row> events = rows(diff + "events");
        EXPECT_EQ(changed_genes(events), changed_genes(sites));
        EXPECT_NEAR(number(find_row(events, "type", "IR"), "delta"), 0.3, 0.07);
        const std::vector<Row> isoforms = rows(diff + "isoforms");
        EXPECT_EQ(changed_genes(isoforms), (Genes{"EITHER1", "KEEP1", "SKIP1"}));
        EXPECT_NEAR(number(find_row(isoforms, "transcript_id", "STRG.1.2"), "delta"), 0.4, 0.07);
    }
}

TEST_F(DiffExample, HowTablesAreSplitOrderedPackedOrGivenToThreadsChangesNoByte) {
    quant("--bootstraps 10");
    const std::string whole = output(diff + "-t 1 usage");
    EXPECT_EQ(output("for s in control{1,2,3} treated{1,2,3}; do\n"
                     "  { head -n 1 usage; grep ^$s usage | tac; } > $s.tsv\n"
                     "done\n" +
                     diff + "-t 3 treated?.tsv control{3,1,2}.tsv"),
              whole);
    EXPECT_EQ(output("cat ????????.tsv | gzip | " + diff + "-"), whole);
    EXPECT_EQ(output(diff + "-o out.gz <(cat treated?.tsv) control?.tsv; zcat out.gz"), whole);
}

TEST_F(DiffExample, AKeptIntronIsFoundAmongTheIntronsAndEachChangeOnce) {
    quant("--bootstraps 10");
    const std::vector<Row> introns = rows(diff + "introns");
    EXPECT_EQ(changed_genes(introns), std::set<std::string>{"KEEP1"});
    EXPECT_THAT(output(diff + "introns | mcsplicer report - introns"),
                testing::HasSubstr("</html>"));
    std::multiset<std::string> called;
    for (const Row& row :
         rows(diff +
              "usage events -o out --changes - | mcsplicer annotate -a \"$EXAMPLE\"/genes.gtf -")) {
        if (number(row, "q_value") < 0.01)
            called.insert(row.at("gene_name") + " " + row.at("type"));
    }
    EXPECT_THAT(called, testing::ElementsAre("EITHER1 MXE", "KEEP1 IR", "NOVEL1 ES", "SKIP1 ES"));
}

TEST_F(DiffExample, MinDeltaKeepsOnlyTheLargerChanges) {
    quant("--bootstraps 10");
    const std::vector<Row> events = rows(diff + "--min-delta 0.3 events");
    EXPECT_LT(number(find_row(events, "gene_name", "SKIP1"), "p_value"), 0.05);
    EXPECT_GT(number(find_row(events, "gene_name", "KEEP1"), "p_value"), 0.1);
}

TEST_F(DiffExample, IsoformsWithoutReplicatesOrStandardErrorsGetNoInterval) {
    quant("--bootstraps 0");
    const Row row = find_row(
        rows(
            "grep -E '^(sample|control1|treated1)' isoforms | mcsplicer diff --outlier treated1 -"),
        "transcript_id", "STRG.1.2");
    EXPECT_GT(number(row, "delta"), 0.2);
    EXPECT_EQ(row.at("delta_low"), "NA");
}

TEST_F(DiffExample, KeepsTheColumnsOfVersion1) {
    quant("--bootstraps 0");
    const std::string stored = read_file(project_file("tests/formats/v1/diff.tsv"));
    EXPECT_THAT(output(diff + "usage"), testing::StartsWith(stored.substr(0, stored.find('\n'))));
}

}  // namespace
}  // namespace mcsplicer::test
