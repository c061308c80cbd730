#include <random>

#include "mcsplicer/core/text.hpp"
#include "support/commands.hpp"

namespace mcsplicer::test {
namespace {

using testing::HasSubstr;

// Single reads with their bases, as BAM and as CRAM, whose genome then moves to the folder `ref`.
class Cram : public CommandTest {
protected:
    void SetUp() override {
        std::mt19937 random(1);
        std::string genome(100'000, 'N');
        for (char& base : genome) base = "ACGT"[random() % 4];
        genome[exon_a.end + 100] = 'R';
        scratch.write("g.fa", ">chr1\n" + genome + "\n");

        const Toy toy = cassette_gene(1, 1);
        const std::string plain = toy.sam();
        std::string sam;
        for (const std::string_view line : split(trimmed(plain), '\n')) {
            std::vector<std::string_view> cells = split(line, '\t');
            if (cells.size() > 9)
                cells[9] = std::string_view(genome).substr(parse_integer(cells[3]).value() - 1, 50);
            for (const std::string_view cell : cells) sam.append(cell) += '\t';
            sam.back() = '\n';
        }
        scratch.write("genes.gtf", toy.gtf());
        scratch.write("s.sam", sam);
        ok("samtools view -o s.bam s.sam; samtools view -T g.fa -o s.cram s.sam\n"
           "mkdir ref tmp; mv g.fa ref; rm g.fa.fai");
    }

    // The counts file has each fragment's GC content.
    [[nodiscard]] std::string counts(const std::string& arguments) const {
        return ok("TMPDIR=tmp mcsplicer count -a genes.gtf " + arguments);
    }

    const std::string quant = "mcsplicer quant --bootstraps 0 -a genes.gtf ";
};

TEST_F(Cram, WithItsGenomeInAnyFormItGivesTheBytesOfItsBam) {
    ok("cd ref; fold -w 60 g.fa | bgzip >blocks.fa.gz; gzip -k g.fa\n"
       R"(sed 's/>chr1/>1/; 2y/ACGT/acgt/' g.fa | fold -w 70 | sed 's/$/\r/' >other.fa)"
       "\ncp blocks.fa.gz indexed.fa.gz; samtools faidx indexed.fa.gz");
    const std::string files = ok("ls -A ref");
    const std::string expected = counts("s.bam");
    for (const std::string genome : {"ref/g.fa", "ref/blocks.fa.gz -t 4", "ref/indexed.fa.gz",
                                     "ref/g.fa.gz", "ref/other.fa", "<(cat ref/g.fa)"})
        EXPECT_TRUE(counts("s.cram --genome " + genome) == expected) << genome;
    EXPECT_EQ(ok(quant + "--genome ref/g.fa s.cram"), ok(quant + "s.bam"));
    EXPECT_EQ(ok("ls -A ref"), files);
    EXPECT_EQ(ok("ls -A tmp"), "");
}

TEST_F(Cram, AnotherGenomeIsRefused) {
    ok("sed 2y/AC/CA/ ref/g.fa >bases.fa; sed 2s/.// ref/g.fa >short.fa; sed s/chr1/X/ ref/g.fa "
       ">names.fa");
    for (const std::string threads : {"1", "4"})
        expect_refusal(quant + "-o kept --genome bases.fa s.cram -t " + threads, 1,
                       {"s.cram", "bases.fa is not the genome"});
    expect_refusal(quant + "--genome short.fa s.cram", 1, {"100000", "99999", "short.fa"});
    expect_refusal(quant + "--genome names.fa s.cram", 1, {"chr1", "names.fa has X"});
    expect_refusal(quant + "--genome none.fa s.bam", 1, {"none.fa", "No such file"});
}

TEST_F(Cram, AContigThatTheGenomeLacksIsNotSoughtWhereTheHeaderPoints) {
    ok(R"(printf '>chr2\nACGT\n' | tee part.fa | cat ref/g.fa - >whole.fa)"
       "\nsed '/^@SQ/a@SQ\\tSN:chr2\\tLN:4' s.sam | samtools view -T whole.fa -o two.cram\n"
       "samtools view -H two.cram | grep -q UR:/.*whole.fa");
    expect_refusal(quant + "--genome part.fa two.cram", 1, {"part.fa", "lacks chr1"});
    EXPECT_EQ(ok(quant + "--genome ref/g.fa --sample s two.cram"), ok(quant + "s.bam"));
}

TEST_F(Cram, WithoutAGenomeItIsReadWithAWarning) {
    const Outcome alone = run(quant + "-q s.cram");
    EXPECT_NEAR(at_site(parse_table(alone.out), Toy().acceptor(exon_b), "usage"), 0.5, 0.03);
    EXPECT_THAT(alone.err, HasSubstr("GC bias is not corrected"));
    EXPECT_EQ(run(quant + "-q --genome ref/g.fa s.cram").err, "");

    ok("cp s.cram lane.cram");
    const std::string lanes = "--sample s --sample s ";
    EXPECT_TRUE(counts(lanes + "s.bam lane.cram") == counts(lanes + "s.cram lane.cram"));
}

}  // namespace
}  // namespace mcsplicer::test
