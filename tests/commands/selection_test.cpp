#include "mcsplicer/pipeline/selection.hpp"

#include "mcsplicer/core/error.hpp"
#include "support/commands.hpp"

namespace mcsplicer::test::gene_selection {

using testing::HasSubstr;

const std::string quant = "mcsplicer quant --bootstraps 8 -a genes.gtf ";

TEST(Regions, AreReadAsPeopleWriteThem) {
    const std::vector<std::string> contigs = {"chr1", "HLA-A*01:01"};
    for (const std::string text :
         {"chr1:1001-2000", "1:1,001-2,000", "chr1:1001..2000", "chr1: 1001 \u2013 2000"}) {
        const Region region = parse_region(text, contigs);
        EXPECT_EQ(region.contig, "chr1");
        EXPECT_EQ(region.span, (Interval{1000, 2000})) << text;
    }
    EXPECT_EQ(parse_region("chr1:7", contigs).span, (Interval{6, 7}));
    EXPECT_EQ(parse_region("chr1:7-", contigs).span, (Interval{6, INT64_MAX}));
    EXPECT_EQ(parse_region("HLA-A*01:01", contigs).span, (Interval{0, INT64_MAX}));
    EXPECT_EQ(parse_region("HLA-A*01:01:2-3", contigs).span, (Interval{1, 3}));
    for (const std::string text : {"chr1:", "chr1:a-b", "chr1:5-4", "chr1:1-2-3", "chr1:-"}) {
        EXPECT_THROW(parse_region(text, contigs), UsageError) << text;
    }
    EXPECT_THROW(parse_region("chr2:1-2", contigs), DataError);
}

using Selecting = CommandTest;

TEST_F(Selecting, AnUnknownGeneOrAnEmptyRegionIsAnError) {
    write(cassette_gene(1, 1));
    ok(R"(sed -i 's/gene_id "G";/gene_id "ENSG07.3"; gene_name "ENOPH1";/' genes.gtf)");
    const std::string all = ok(quant + "s.bam");
    for (const std::string name : {"ENOPH1", "ENSG07.3", "ENSG07"}) {
        EXPECT_EQ(ok(quant + "--gene " + name + " s.bam"), all);
    }
    expect_refusal(quant + "--gene enoph1 s.bam", 1, {"enoph1", "did you mean ENOPH1?"});
    expect_refusal(quant + "--region chr1:1-21000 s.bam", 1, {"no gene there"});
    expect_refusal(quant + "--region chr2 s.bam", 1, {"chr2", "chr1"});
}

// The 260 genes of the first locus fill the head, so that the others are reached by the index.
TEST_F(Selecting, RowsAreTheFullTablesWithOrWithoutAnIndex) {
    Toy toy(Strand::plus, "chr1", 1'000'000);
    const Sequencing how{50, 150, Protocol::reverse};
    for (Position gene = 0; gene < 264; ++gene) {
        const Position at = gene < 260 ? 10 * gene : 3000 * gene;
        const Exons exons = {{at, at + 200}, {at + 500, at + 600}, {at + 900, at + 1100}};
        toy.transcript("G" + std::to_string(gene), exons);
        if (gene < 260) continue;
        toy.fragments(exons, 200, how).fragments({exons[0], exons[2]}, 90, how);
    }
    write(toy);
    ok(R"((grep ^@ s.sam; awk 'BEGIN {for (i = 0; i < 151000; ++i) print "h\t16\tchr1\t" )"
       R"(1 + int(i / 1000) "\t60\t50M\t*\t0\t0\t*\t*"}'; grep -v ^@ s.sam) | )"
       "samtools view -1 -o s.bam");
    const std::string expected = ok(quant + "s.bam | grep -wE 'site_id|G261|G263'");
    EXPECT_EQ(parse_table(expected).size(), 8U);

    const std::string chosen = quant + "--gene G263 --region 1:783,100-783,200 ";
    const auto expect_rows = [&](const std::string& input, bool indexed) {
        const Outcome outcome = run(chosen + input);
        EXPECT_EQ(outcome.out, expected) << input;
        EXPECT_THAT(outcome.err,
                    HasSubstr(indexed ? "151000 not_selected" : "152160 not_selected"));
        return outcome.err;
    };
    expect_rows("s.bam", false);
    ok("samtools index s.bam");
    expect_rows("s.bam", true);
    ok("touch -d yesterday s.bam.bai");
    EXPECT_THAT(expect_rows("s.bam", false), HasSubstr("older than its file"));
    ok("samtools index -c s.bam");
    expect_rows("-t 4 s.bam", true);
    ok("samtools view -C --output-fmt-option no_ref --write-index -o s.cram s.bam");
    expect_rows("s.cram", true);
    ok("mcsplicer count -a genes.gtf -o s.counts s.bam");
    EXPECT_EQ(ok(chosen + "s.counts"), expected);
}

TEST_F(Selecting, RowsOfSeveralSamplesAreTheFullTables) {
    const std::string both = "cd " + shell_quoted(project_file("data")) + "; " + quant + "*1.bam ";
    EXPECT_EQ(ok(both + "--gene NOVEL1"), ok(both + "| grep -wE 'site_id|NOVEL1'"));
}

}  // namespace mcsplicer::test::gene_selection
