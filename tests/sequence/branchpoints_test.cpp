#include "mcsplicer/sequence/branchpoints.hpp"

#include <random>

#include "mcsplicer/core/text.hpp"
#include "sequence/toy_locus.hpp"

namespace mcsplicer::test {
namespace {

TEST(BranchpointNetwork, GivesWhatPyTorchGives) {
    const std::vector<Row> stored =
        parse_table(read_file(project_file("tests/sequence/pytorch_outputs.tsv")));
    std::vector<std::string> sequences(stored.size());
    std::ranges::transform(stored, sequences.begin(), [](auto& row) { return row.at("sequence"); });
    const std::vector<NetworkOutput> outputs = run_branchpoint_network(sequences);
    ASSERT_EQ(outputs.size(), 5);
    const auto near = [](const std::string& list) {
        std::vector<float> values;
        for (const auto text : split(list, ',')) values.push_back(std::stof(std::string(text)));
        return testing::Pointwise(testing::FloatNear(2e-4F), values);
    };
    for (std::size_t i = 0; i < stored.size(); ++i) {
        EXPECT_THAT(outputs[i].score, near(stored[i].at("score")));
        EXPECT_THAT(outputs[i].log_odds, near(stored[i].at("log_odds")));
        const NetworkOutput alone = run_branchpoint_network({&sequences[i], 1}).front();
        EXPECT_EQ(alone.log_odds, outputs[i].log_odds);
    }
}

class Sequences : public CommandTest {
protected:
    std::vector<Row> rows_for(const std::string& text, const std::string& options = "") {
        scratch.write("s.fa", text);
        return parse_table(ok("mcsplicer branchpoints --sequences s.fa " + options));
    }
};

TEST_F(Sequences, AreReadFromTheirEndsAsDnaOrRna) {
    const std::vector<Row> rows = rows_for(">a b\n" + good_tail + "\n");
    EXPECT_EQ(cells(rows.at(0), {"site_id", "chrom", "position", "distance", "base", "called"}),
              "a NA NA 25 A 1");
    EXPECT_GT(number(rows.at(0), "probability"), 0.8);
    std::string rna = lowercase(good_tail);
    std::ranges::replace(rna, 't', 'u');
    EXPECT_EQ(rows_for(">a\r\nTACTAAC\r\n" + rna.insert(20, "\r\n\r\n")), rows);
}

TEST_F(Sequences, HaveBranchpointsOnlyAtKnownBases) {
    const std::string end = good_tail.substr(38);
    const std::vector<Row> rows = rows_for(">a\n" + end, "--min-probability 0");
    EXPECT_EQ(rows.size(), 32 - 4);
    EXPECT_EQ(rows.at(0).at("distance"), "25");
    EXPECT_EQ(rows_for(">a\n" + std::string(38, 'N') + end, "--min-probability 0"), rows);
    const std::vector<Row> none = rows_for(">empty\n>short\nCAG\n>masked\nNNNNNNNNNNNNAG\n");
    ASSERT_EQ(none.size(), 3);
    for (const Row& row : none) EXPECT_EQ(cells(row, {"distance", "score", "called"}), "NA NA 0");
}

TEST_F(Sequences, GiveTheSameBytesOnAnyThreads) {
    std::mt19937 draw(1);
    std::string text;
    for (int i = 0; i < 135; ++i) {
        text += fmt::format(">s{}\n", i);
        for (int base = 0; base < 68; ++base) text += "ACGT"[draw() % 4];
        text += "AG\n";
    }
    const std::vector<Row> rows = rows_for(text, "-t 1");
    EXPECT_EQ(rows.back().at("site_id"), "s134");
    EXPECT_EQ(rows_for(text, "-t 3"), rows);
}

TEST_F(Sequences, MistakesAreNamed) {
    const std::string command = "mcsplicer branchpoints --sequences s.fa";
    scratch.write("s.fa", ">a\nACGTAG\n>b\nAC-T\n");
    expect_refusal(command, 1, {"s.fa, line 4", "'-' is no base"});
    expect_refusal(command + " --genome s.fa -a kept", 2, {"excludes"});
    expect_refusal("mcsplicer branchpoints", 2, {"--sequences"});
    scratch.write("s.fa", ">a\nACGTAG\n>a\nCTGAAAA\n");
    EXPECT_THAT(run(command).err,
                testing::AllOf(testing::HasSubstr("share a name"), testing::HasSubstr("no AG")));
}

class Acceptors : public ToyLocus {
protected:
    const std::string command = "mcsplicer branchpoints -q --genome genome.fa -a genes.gtf";

    std::vector<Row> rows_at(Position base) {
        save();
        std::vector<Row> rows = parse_table(ok(command + " --min-probability 0"));
        std::erase_if(rows,
                      [&](const Row& row) { return row.at("site_id") != id({base}, "acceptor"); });
        return rows;
    }
};
ON_BOTH_STRANDS(Acceptors);

TEST_P(Acceptors, HaveTheBranchpointsOfTheirSequences) {
    add_transcript("T", exons);
    const std::vector<Row> rows = rows_at(400);
    ASSERT_EQ(rows.size(), 56);
    EXPECT_EQ(cells(rows[0], {"gene_id", "gene_name", "position", "distance"}),
              fmt::format("G NAME {} 25", position(375)));
    scratch.write("s.fa", ">a\n" + good_tail);
    const std::vector<std::string> columns = {"distance", "base", "probability", "score"};
    EXPECT_EQ(cells(rows[0], columns),
              cells(parse_table(ok("mcsplicer branchpoints --sequences s.fa")).at(0), columns));
}

TEST_P(Acceptors, KeepWithinAShortIntronAtAContigsEdge) {
    put(0, "CCCCGTAAGT" + good_tail.substr(40));
    add_transcript("T", {{0, 4}, {40, 60}, {72, 190}, exons[1]});
    const std::vector<Row> rows = rows_at(40);
    EXPECT_EQ(rows.size(), 36 - 4);
    EXPECT_EQ(rows.at(0).at("distance"), "25");
    EXPECT_THAT(rows_at(72), testing::IsEmpty());  // 12 bases are no intron
    put(1500, "GTAAGT" + good_tail.substr(40));
    add_transcript("U", {{1400, 1500}, {1536, 1600}});
    EXPECT_EQ(rows_at(1536).size(), 36 - 4);
}

TEST_P(Acceptors, NeedTheAnnotationsBuild) {
    add_transcript("T", exons);
    bases = bases.substr(1) + bases.front();
    save();
    expect_refusal(command, 1, {"genome.fa", "0 of the annotation's 3 introns", "another build"});
}

}  // namespace
}  // namespace mcsplicer::test
