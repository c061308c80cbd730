#include <nlohmann/json.hpp>
#include <numeric>

#include "mcsplicer/io/output_file.hpp"
#include "mcsplicer/tables/table_reader.hpp"
#include "support/commands.hpp"

namespace mcsplicer::test::stored {

const std::string quant = "mcsplicer quant --bootstraps 8 -a genes.gtf ";

using StoredFormats = CommandTest;

TEST_F(StoredFormats, ACountsFileOfVersionOneStillGivesItsTables) {
    ok("cp " + shell_quoted(project_file("tests/formats/v1")) + "/quant/* .\n" + quant +
       "sample.counts -o new.usage.tsv --events new.events.tsv --isoforms new.isoforms.tsv "
       "--replicates new.replicates.tsv --summary new.summary.json");
    EXPECT_EQ(ok("head -n 1 new.replicates.tsv; cut -f 1-3 new.replicates.tsv"),
              ok("head -n 1 replicates.tsv; cut -f 1-3 replicates.tsv"));
    // Estimates may improve and columns may follow; names, order and counts stay.
    for (const auto& [table, fixed, estimate] :
         {std::tuple("usage", "1-9,15,16", "usage"), std::tuple("events", "1-8,13,14", "psi"),
          std::tuple("isoforms", "1-4", "share")}) {
        const std::string name = std::string(table) + ".tsv";
        const std::string cut = std::string("cut -f ") + fixed;
        EXPECT_EQ(ok(cut + " new." + name), ok(cut + " " + name));
        EXPECT_THAT(ok("cat new." + name),
                    testing::StartsWith(ok("head -n 1 " + name + " | tr -d '\\n'")));
        const auto old = parse_table(read_file(scratch.path(name)));
        const auto now = parse_table(read_file(scratch.path("new." + name)));
        ASSERT_EQ(now.size(), old.size());
        for (std::size_t i = 0; i < old.size(); ++i) {
            EXPECT_NEAR(number(now[i], estimate), number(old[i], estimate), 0.1) << name << i;
        }
    }
    const auto old = nlohmann::json::parse(read_file(scratch.path("summary.json"))).flatten();
    const auto now = nlohmann::json::parse(read_file(scratch.path("new.summary.json"))).flatten();
    for (const auto& item : old.items()) {
        if (item.key().find("/shares/") != std::string::npos) continue;
        EXPECT_TRUE(now.contains(item.key())) << item.key();
    }
    EXPECT_EQ(now.at("/samples/0/records/used"), old.at("/samples/0/records/used"));
}

TEST_F(StoredFormats, TablesOfVersionOneOpenWhole) {
    // Rows, and the sum of a column as awk gives it.
    for (const auto& [file, column, rows, sum] :
         {std::tuple("usage.tsv", "fragments_using", 18, 2176.0),
          std::tuple("events.tsv", "psi", 3, 1.23522),
          std::tuple("isoforms.tsv", "share", 5, 3.0)}) {
        TableReader table(project_file("tests/formats/v1/quant/") + file);
        std::vector<double> values;
        while (table.next()) values.push_back(table.number(table.column(column)));
        EXPECT_EQ(std::ssize(values), rows) << file;
        EXPECT_NEAR(std::accumulate(values.begin(), values.end(), 0.0), sum, 1e-6) << file;
    }
    const std::string page =
        ok("cd " + shell_quoted(project_file("tests/formats/v1/quant")) +
           "; mcsplicer report usage.tsv events.tsv isoforms.tsv summary.json");
    EXPECT_THAT(page, testing::EndsWith("</html>\n"));
}

TEST_F(StoredFormats, ACohortGtfOfVersionOneKeepsItsNewSites) {
    const std::string folder = project_file("tests/formats/v1/quant/");
    EXPECT_THAT(new_sites(parse_table(ok("mcsplicer quant --annotated-only -a " +
                                         shell_quoted(folder + "cohort.gtf") + " " +
                                         shell_quoted(project_file("data/control1.bam"))))),
                testing::ElementsAre("chr2:34201:+:acceptor", "chr2:34296:+:donor"));
}

TEST_F(StoredFormats, ACountsFileOfVersionOneKeepsItsRowsAtAShortGap) {
    ok("cp " + shell_quoted(project_file("tests/formats/v1")) + "/short_gap/* .\n" + quant +
       "sample.counts -o new.tsv");
    EXPECT_EQ(ok("cut -f 1-9,15,16 new.tsv"), ok("cut -f 1-9,15,16 usage.tsv"));
    EXPECT_EQ(ok("grep -c chr1:2100:+:donor new.tsv"), "1\n");

    const std::string reads = shell_quoted(project_file("data/control1.bam"));
    EXPECT_THAT(ok(quant + reads), testing::Not(testing::HasSubstr("chr1:2100:+:donor")));
}

TEST_F(StoredFormats, MixingVersionsGetsAWarning) {
    ok("cp " + shell_quoted(project_file("tests/formats/v1")) +
       "/quant/* .\n"
       "mcsplicer count -a genes.gtf -o new.counts " +
       shell_quoted(project_file("data/control1.bam")));
    const Outcome outcome = run(quant + "sample.counts new.counts");
    EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
    EXPECT_THAT(outcome.err, testing::HasSubstr("version 1"));
}

TEST_F(StoredFormats, FilesOfVersionTwoStillGiveTheirTables) {
    ok("cp " + shell_quoted(project_file("tests/formats/v2")) +
       "/* .\n"
       "mcsplicer quant -a cohort.gtf sample.counts -o new.usage.tsv --introns new.introns.tsv");
    for (const auto& [name, fixed, estimate] :
         {std::tuple("usage.tsv", "1-9,15,16", "usage"),
          std::tuple("introns.tsv", "1-8,13,14", "retention")}) {
        const std::string cut = std::string("cut -f ") + fixed;
        EXPECT_EQ(ok(cut + " new." + name), ok(cut + " " + name));
        const auto old = parse_table(read_file(scratch.path(name)));
        const auto now = parse_table(read_file(scratch.path(std::string("new.") + name)));
        ASSERT_EQ(now.size(), old.size());
        for (std::size_t i = 0; i < old.size(); ++i)
            EXPECT_NEAR(number(now[i], estimate), number(old[i], estimate), 0.1) << name << i;
    }
    const std::string assembled = "mcsplicer quant --annotated-only -a assembled.gtf " +
                                  shell_quoted(project_file("data/control1.bam"));
    EXPECT_THAT(new_sites(parse_table(ok(assembled + " --isoforms i.tsv"))),
                testing::ElementsAre("chr2:34201:+:acceptor", "chr2:34296:+:donor"));
    EXPECT_EQ(ok("cut -f 4 i.tsv | sort"), ok("cut -f 3 abundance.tsv | sort"));
}

TEST_F(StoredFormats, ALaterCountsFileIsRefused) {
    // The version follows the 18 bytes of the mark and the header's size.
    ok("cp " + shell_quoted(project_file("tests/formats/v1")) + "/quant/* .");
    std::string bytes = ok("gzip -dc <sample.counts");
    bytes.at(22) = 99;
    OutputFile later(scratch.path("later.counts"), OutputFile::Compression::bgzip);
    later.write(bytes);
    later.commit();
    expect_refusal(quant + "later.counts", 1, {"later.counts", "format 99", "upgrade"});
}

}  // namespace mcsplicer::test::stored
