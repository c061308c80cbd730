#include "mcsplicer/annotation/contig_names.hpp"
#include "support/commands.hpp"

namespace mcsplicer::test {
namespace {

using testing::ElementsAre;

TEST(MatchingByAlias, ComesAfterNamesAndNeverChooses) {
    EXPECT_THAT(match_contigs({"chr1", "NC_1"}, {"NC_1"}, {}, {"1"}).annotation_contig,
                ElementsAre(-1, 0));
    EXPECT_THAT(match_contigs({"chr1"}, {"NC_1", "1"}, {}, {"1"}).annotation_contig,
                ElementsAre(1));
    EXPECT_THAT(match_contigs({"chr1"}, {"NC_1", "NC_2"}, {}, {"1", "1"}).annotation_contig,
                ElementsAre(-1));
    EXPECT_THAT(match_contigs({"a", "b"}, {"x", "y"}, {"x,y", "z"}).annotation_contig,
                ElementsAre(-1, -1));
    EXPECT_THAT(match_contigs({"a", "chrM"}, {"NC_9", "x"}, {"CM1,x"}, {"MT"}).annotation_contig,
                ElementsAre(1, 0));
}

class RefSeqNames : public CommandTest {
protected:
    void SetUp() override {
        write(cassette_gene(3, 1));
        ok("sed s/^chr1/NC_000001.11/ genes.gtf >refseq.gtf");
        expected = ok(quant + "-a genes.gtf s.bam | sed s/chr1/NC_000001.11/g");
        ASSERT_EQ(parse_table(expected).size(), 4U);
    }

    // With a scaffold of the same chromosome, which has a gene too.
    void write_gff3(const std::string& contig_attributes) const {
        scratch.write(
            "refseq.gff3",
            "NC_000001.11\tRefSeq\tregion\t1\t100000\t.\t+\t.\t" + contig_attributes + "\n" +
                read_file(scratch.path("refseq.gtf")) +
                "NT_1.1\tRefSeq\tregion\t1\t900\t.\t+\t.\tID=b;chromosome=1;genome=genomic\n"
                "NT_1.1\tRefSeq\texon\t1\t900\t.\t+\t.\tParent=t\n");
    }

    const std::string quant = "mcsplicer quant --bootstraps 0 ";
    std::string expected;
};

TEST_F(RefSeqNames, MatchThroughTheRegionLineEvenAfterDiscover) {
    write_gff3("ID=NC_000001.11:1..100000;Name=1;chromosome=1;genome=chromosome");
    EXPECT_EQ(ok(quant + "-a refseq.gff3 s.bam"), expected);
    EXPECT_EQ(ok(quant + "-a refseq.gff3 --region chr1:21000-22000 s.bam"), expected);
    ok("mcsplicer discover -a refseq.gff3 -o cohort.gtf s.bam");
    EXPECT_NEAR(at_site(parse_table(ok(quant + "-a cohort.gtf s.bam")),
                        "NC_000001.11:22001:+:acceptor", "usage"),
                0.75, 0.03);
}

TEST_F(RefSeqNames, AreNoNewContigsToAssembleAndSurviveItsGtf) {
    write_gff3("ID=a;chromosome=1;genome=chromosome");
    ok(R"(sed '/^@SQ/s/$/\tAN:NC_000001.11/' s.sam >an.sam)");
    const std::string plain = ok("mcsplicer assemble -a genes.gtf s.bam");
    EXPECT_EQ(ok("mcsplicer assemble -a refseq.gtf an.sam | sed s/NC_000001.11/chr1/g"), plain);
    ok("mcsplicer assemble -a refseq.gff3 -o out.gtf s.bam");
    EXPECT_EQ(ok("cut -f 1 out.gtf | uniq"), "NC_000001.11\n");
    EXPECT_EQ(parse_table(ok(quant + "-a out.gtf s.bam")).size(), 4U);
}

TEST_F(RefSeqNames, MatchThroughEnsemblsAliases) {
    write_gff3("ID=chromosome:NC_000001.11;Alias=CM000663.2,chr1");
    EXPECT_EQ(ok(quant + "-a refseq.gff3 s.bam"), expected);
}

TEST_F(RefSeqNames, MatchThroughTheHeadersAlternativeNames) {
    ok(R"(sed '/^@SQ/s/$/\tAN:1,NC_000001.11/' s.sam >an.sam; samtools view -o an.bam an.sam)");
    for (const std::string file : {"an.sam", "an.bam"})
        EXPECT_EQ(ok(quant + "-a refseq.gtf --sample s " + file), expected);
}

TEST_F(RefSeqNames, MatchTheGenomeAndTheVariants) {
    write_gff3("ID=a;chromosome=1;genome=chromosome");
    std::string bases(24'000, 'C');
    for (const Interval exon : {exon_a, exon_b, exon_c})
        bases.replace(exon.end, 2, "GT").replace(exon.start - 2, 2, "AG");
    scratch.write("g.fa", ">chr1\n" + bases + "\n");
    scratch.write("v.vcf", "#CHROM\tPOS\tID\tREF\tALT\n1\t22000\tv\tG\tA\n");
    const std::vector<Row> rows =
        parse_table(ok("mcsplicer branchpoints --genome g.fa -a refseq.gff3 --variants v.vcf"));
    EXPECT_LT(at_site(rows, "NC_000001.11:22001:+:acceptor", "strength_change"), 0);
}

TEST_F(RefSeqNames, WithoutAnAliasTheErrorSaysHowToRename) {
    expect_refusal(quant + "-a refseq.gtf s.bam", 1, {"chr1", "NC_000001.11", "gffread -m"});
}

}  // namespace
}  // namespace mcsplicer::test
