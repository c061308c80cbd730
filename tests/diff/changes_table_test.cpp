#include "diff/diff_fixture.hpp"

namespace mcsplicer::test {
namespace {

// Three controls and three treated samples, of a thousand fragments at each row.
class DiffChanges : public DiffCommand {
protected:
    using Shares = std::array<double, 6>;
    static constexpr Shares falling = {0.81, 0.78, 0.80, 0.21, 0.19, 0.23};
    static constexpr Shares rising = {0.19, 0.22, 0.20, 0.79, 0.81, 0.77};
    static constexpr Shares steady = {0.50, 0.53, 0.48, 0.52, 0.47, 0.51};

    static std::string estimate(double share) {
        return fmt::format("{}\t0\t1\t{}", share, std::sqrt(share * (1 - share) / 1000));
    }

    void site(int position, const std::string& type, const Shares& shares, int annotated = 1) {
        for (std::size_t s = 0; s < shares.size(); ++s) {
            sites_ += fmt::format(
                "s{0}\t1:{1}:{2}:{3}\t{4}\t{4}\t1\t{1}\t{2}\t{3}\t{5}\t{6}\t1\t1\t1000\tPASS\n", s,
                position, strand, type, gene, annotated, estimate(shares[s]));
        }
    }

    void event(const std::string& coordinates, const std::string& type, const Shares& shares) {
        for (std::size_t s = 0; s < shares.size(); ++s) {
            events_ += fmt::format(
                "s{0}\t1:{1}:{2}:{3}\t{4}\t{4}\t1\t{2}\t{3}\t{1}\t{5}\t500\t500\tPASS\n", s,
                coordinates, strand, type, gene, estimate(shares[s]));
        }
    }

    std::vector<Row> changes(const std::string& question = "--contrast group,b,a") {
        scratch.write("sheet", "sample,group\ns0,a\ns1,a\ns2,a\ns3,b\ns4,b\ns5,b\n");
        write_usage("usage", sites_);
        scratch.write("events", events_header() + events_);
        return rows("mcsplicer diff --samples sheet -o diff --changes - events usage " + question);
    }

    std::string gene = "G";
    char strand = '+';

private:
    std::string sites_;
    std::string events_;
};

TEST_F(DiffChanges, ANewExonIsOneRowWhateverElseVariesThere) {
    site(100, "donor", steady);
    site(201, "acceptor", falling, 0);
    site(221, "donor", {1, 1, 1, 1, 1, 1}, 0);
    event("100,201", "IR", steady);
    event("100,201,221,400", "ES", falling);
    event("100,201,400", "ALE", rising);
    const std::vector<Row> table = changes();
    ASSERT_EQ(table.size(), 1U);
    const Row expected = {{"change_id", "1:201-221:+:ES"},
                          {"start", "201"},
                          {"end", "221"},
                          {"type", "ES"},
                          {"description", "a new exon of 21 bases is skipped more"},
                          {"annotated", "0"},
                          {"event_id", "1:100,201,221,400:+:ES"},
                          {"coordinates", "100,201,221,400"},
                          {"sites", "1:201:+:acceptor,1:221:+:donor"},
                          {"test", "b"},
                          {"reference", "a"}};
    EXPECT_THAT(table[0], testing::IsSupersetOf(expected));
    EXPECT_NEAR(number(table[0], "delta"), 0.21 - 0.797, 0.002);
    EXPECT_EQ(output("cat diff"),
              output("mcsplicer diff --samples sheet --contrast group,b,a usage"));
}

TEST_F(DiffChanges, TwoExonsSkippedTogetherAreOneComplexRow) {
    site(201, "acceptor", falling);
    site(250, "donor", steady);
    site(301, "acceptor", falling);
    const std::vector<Row> table = changes();
    ASSERT_EQ(table.size(), 2U);
    EXPECT_EQ(table[0].at("change_id"), "1:201-301:+:complex");
    EXPECT_EQ(table[0].at("sites"), "1:201:+:acceptor,1:301:+:acceptor");
    EXPECT_EQ(table[0].at("event_id"), "NA");
    EXPECT_GT(number(table[1], "p_value"), 0.5);
    EXPECT_NEAR(number(table[0], "q_value") / number(table[0], "p_value"), 2, 1e-3);
}

TEST_F(DiffChanges, NeighboursThatChangeInDifferentGroupsAreTwoRows) {
    constexpr Shares in_x = {0.80, 0.82, 0.20, 0.22, 0.21, 0.19};
    constexpr Shares in_y = {0.20, 0.21, 0.79, 0.82, 0.22, 0.20};
    site(201, "acceptor", in_x);
    site(401, "acceptor", in_y);
    event("100,201,250,401", "ES", in_x);
    event("250,401,450,600", "ES", in_y);
    event("100,201,401", "A3", {0.95, 0.8, 0.05, 0.2, 0.4, 0.6});
    scratch.write("three", "sample,group\ns0,x\ns1,x\ns2,y\ns3,y\ns4,z\ns5,z\n");
    ASSERT_FALSE(changes().empty());
    const std::vector<Row> table =
        rows("mcsplicer diff --samples three --contrast group -o diff --changes - events usage");
    ASSERT_EQ(table.size(), 2U);
    EXPECT_EQ(find_row(table, "change_id", "1:201-250:+:ES").at("test"), "x");
    EXPECT_EQ(find_row(table, "change_id", "1:401-450:+:ES").at("test"), "y");
}

TEST_F(DiffChanges, ASiteThatNoEventAccountsForLeadsAndPaysForBeingChosen) {
    site(100, "donor", steady);
    site(201, "acceptor", falling);
    event("100,201", "IR", steady);
    const Row row = changes().at(0);
    EXPECT_EQ(row.at("description"), "an acceptor at 201 is used less");
    const Row lead = find_row(rows("cat diff"), "position", "201");
    EXPECT_EQ(row.at("mean_test"), lead.at("mean_test"));
    EXPECT_NEAR(number(row, "p_value") / number(lead, "p_value"), 3, 1e-3);
}

TEST_F(DiffChanges, EachTypeIsToldFromTheGenesOwnFiveToThree) {
    strand = '-';
    site(9000, "donor", steady);
    event("100,201", "IR", rising);
    event("1100,1130,1300", "A3", falling);
    event("2100,2201,2230", "A5", rising);
    event("3000,3101,3110,3201,3220,3400", "MXE", rising);
    event("4000,4200,4400", "AFE", rising);
    event("5000,5200,5400", "ALE", rising);
    const std::vector<Row> table = changes();
    const auto words = [&](const char* type) {
        return find_row(table, "type", type).at("description");
    };
    EXPECT_EQ(words("IR"), "an intron of 100 bases is retained more");
    EXPECT_EQ(words("A3"),
              "of two acceptors, the one that makes the exon 30 bases shorter is used more");
    EXPECT_EQ(words("A5"),
              "of two donors, the one that makes the exon 29 bases longer is used more");
    EXPECT_EQ(words("MXE"),
              "of two mutually exclusive exons, the upstream one, of 20 bases, is used more");
    EXPECT_EQ(words("AFE"), "of two first exons, the upstream one is used more");
    EXPECT_EQ(words("ALE"), "of two last exons, the downstream one is used more");
}

TEST_F(DiffChanges, GenesThatShareAChangeGiveItTwoIds) {
    for (const char* name : {"H", "G"}) {
        gene = name;
        site(201, "acceptor", falling);
    }
    EXPECT_EQ(find_row(changes(), "gene_id", "H").at("change_id"), "1:201-201:+:complex.2");
}

TEST_F(DiffChanges, WithoutReplicatesWhatDiffersIsRankedButNotTested) {
    site(100, "donor", steady);
    site(201, "acceptor", {0.5, 0.5, 0.5, 0.7, 0.7, 0.7});
    site(901, "acceptor", falling);
    const std::vector<Row> table = changes("--outlier s3 --select sample=s0");
    ASSERT_EQ(table.size(), 2U);
    EXPECT_EQ(table[0].at("start"), "901");
    EXPECT_EQ(table[0].at("q_value"), "NA");
}

TEST_F(DiffChanges, GenesAreRankedAndTheMethodsTellTheTest) {
    site(100, "donor", steady);
    gene = "H";
    site(900, "donor", steady);
    site(1201, "acceptor", falling);
    ASSERT_EQ(
        changes("--contrast group,b,a --min-delta 0.1 --top-genes genes --methods m.md").size(),
        3U);
    EXPECT_EQ(output("cut -f 1 genes"), "gene_id\nH\nG\n");
    EXPECT_THAT(output("cat m.md"),
                testing::AllOf(testing::HasSubstr("b against a (a, n = 3; b, n = 3)"),
                               testing::HasSubstr("over 10 percentage points"),
                               testing::HasSubstr("Of 3 tested, 1 had")));
}

TEST_F(DiffChanges, NeedsBothKindsOfTable) {
    site(201, "acceptor", falling);
    event("100,201", "IR", steady);
    ASSERT_EQ(changes().size(), 1U);
    const std::string diff = "mcsplicer diff --samples sheet --contrast group,b,a --changes ";
    expect_refusal(diff + "out usage", 1, "takes the usage and the events tables");
    expect_refusal(diff + "out usage <(grep -v ^s4 events)", 1, "no events table has sample s4");
    expect_refusal(diff + "usage events", 2, "would overwrite a table from quant");
    expect_refusal(diff + "- usage events", 2, "standard output");
}

}  // namespace
}  // namespace mcsplicer::test
