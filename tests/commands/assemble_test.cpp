#include "mcsplicer/annotation/annotation.hpp"
#include "support/commands.hpp"

namespace mcsplicer::test {
namespace {

using testing::HasSubstr;
using testing::Not;
using testing::UnorderedElementsAre;

constexpr Sequencing stranded{60, 170, Protocol::reverse};
const Exons with_b = {exon_a, exon_b, exon_c};
const Exons without_b = {exon_a, exon_c};
const Exons elsewhere = {{50'000, 50'400}, {51'000, 51'500}};

class Assemble : public StrandTest {
protected:
    [[nodiscard]] std::vector<Gene> assembled(const std::string& arguments) const {
        ok("mcsplicer assemble -o out.gtf " + arguments);
        return read_annotation(scratch.path("out.gtf")).genes;
    }

    // The same introns, and ends within 50 bases.
    [[nodiscard]] auto is(Exons exons) const {
        for (Interval& exon : exons) exon = toy.placed(exon);
        std::ranges::sort(exons);
        return testing::Truly([exons](const Transcript& found) {
            return gaps_between(found.exons) == gaps_between(exons) &&
                   std::abs(found.span().start - exons.front().start) <= 50 &&
                   std::abs(found.span().end - exons.back().end) <= 50;
        });
    }

    Toy toy = cassette_gene(3, 1, stranded, GetParam());
};

TEST_P(Assemble, FindsBothFormsWithoutAnAnnotation) {
    write(toy);
    const std::vector<Gene> genes = assembled("--strandedness reverse s.bam");
    ASSERT_EQ(genes.size(), 1U);
    EXPECT_EQ(genes[0].strand, GetParam());
    EXPECT_THAT(genes[0].transcripts, UnorderedElementsAre(is(with_b), is(without_b)));
    const std::vector<Row> rows =
        parse_table(ok("mcsplicer quant -a out.gtf --isoforms i.tsv s.bam"));
    EXPECT_NEAR(at_site(rows, toy.acceptor(exon_b), "usage"), 0.75, 0.02);
    EXPECT_EQ(new_sites(rows).size(), rows.size());
    EXPECT_EQ(parse_table(read_file(scratch.path("i.tsv"))).size(), 2U);
}

TEST_P(Assemble, CopiesOfOneMoleculeMakeNoGene) {
    for (int copy = 0; copy < 20; ++copy) toy.read({{50'350, 50'400}, {51'000, 51'050}});
    write(toy);
    EXPECT_EQ(assembled("--strandedness reverse s.bam").size(), 1U);
}

// samtools would drop the repeat, so it is made by renaming a contig in the file's own bytes.
TEST_P(Assemble, AContigThatTheHeaderRepeatsChangesNothing) {
    std::string sam = toy.tile({{exon_a.start, exon_b.end}, exon_c}, 2, stranded).sam();
    sam.insert(sam.find("@SQ"), "@SQ\tSN:spareA\tLN:900\n@SQ\tSN:spareB\tLN:900\n");
    ok("samtools view -o s.bam " + scratch.write("s.sam", sam));
    ok("gzip -dc < s.bam | LC_ALL=C sed s/spareB/spareA/g | gzip > repeats.bam");
    const std::string plain = ok("mcsplicer assemble --strandedness reverse s.bam");
    EXPECT_THAT(plain, HasSubstr("MCST_"));
    EXPECT_EQ(ok("mcsplicer assemble --strandedness reverse repeats.bam"), plain);
}

TEST_P(Assemble, NewGenesAreNoSignOfTheWrongAnnotationButOtherContigsAre) {
    write(toy.tile(elsewhere, 30, stranded));
    const Outcome outcome = run("mcsplicer assemble -a genes.gtf s.bam");
    EXPECT_THAT(outcome.out, HasSubstr("MCSG_"));
    EXPECT_THAT(outcome.err, Not(HasSubstr("warning")));
    const std::string other =
        scratch.write("other.gtf", Toy(Strand::plus, "scaffold").transcript("G", with_b).gtf());
    expect_refusal("mcsplicer assemble -a " + other + " s.bam", 1, {"no contig in common"});
}

TEST_P(Assemble, SaysWhenNothingTellsTheStrand) {
    write(toy);
    const Outcome outcome = run("mcsplicer assemble s.bam");
    EXPECT_THAT(outcome.err, HasSubstr("new genes have no strand"));
    EXPECT_THAT(outcome.out, HasSubstr("\t.\t.\t.\t"));
}

TEST_P(Assemble, TakesStrandsFromTheGenomesMotifs) {
    write(toy);
    std::string bases(100'000, 'A');
    for (const Interval intron : gaps_between(with_b)) {
        const Interval placed = toy.placed(intron);
        bases.replace(static_cast<std::size_t>(placed.start), 2,
                      GetParam() == Strand::plus ? "GT" : "CT");
        bases.replace(static_cast<std::size_t>(placed.end - 2), 2,
                      GetParam() == Strand::plus ? "AG" : "AC");
    }
    std::ignore = scratch.write("genome.fa", ">1\n" + bases + "\n");
    std::ignore = scratch.write("other.fa", ">1\nC" + bases + "\n");
    EXPECT_EQ(assembled("--genome genome.fa s.bam").at(0).strand, GetParam());
    expect_refusal("mcsplicer assemble -q --strandedness reverse --genome other.fa s.bam", 1,
                   {"other.fa", "another build"});
}

TEST_P(Assemble, KeepsAnnotatedIdsAndAddsNewFormsAndGenes) {
    const Exons new_form = {exon_a, {exon_c.start + 60, exon_c.end}};
    toy.transcript("G", {exon_a, {22'500, 22'600}, exon_c})
        .tile(new_form, 1, stranded)
        .tile(elsewhere, 1, stranded);
    write(toy);
    const std::string text = ok("mcsplicer assemble -a genes.gtf s.bam");
    for (const std::string part : {"\"G.1\"", "\"G.2\"", "class_code \"=\"", "class_code \"j\"",
                                   "class_code \"u\"", "\tmcsplicer_assembled\t"})
        EXPECT_THAT(text, HasSubstr(part));
    EXPECT_THAT(text, Not(HasSubstr("\"G.3\"")));
    const std::vector<Gene> genes = assembled("-a genes.gtf --keep-annotation s.bam");
    ASSERT_EQ(genes.size(), 2U);
    const std::size_t known = genes[0].id == "G" ? 0 : 1;
    EXPECT_EQ(genes[known].transcripts.size(), 4U);
    EXPECT_THAT(genes[known].transcripts, testing::Contains(is(new_form)));
    EXPECT_THAT(genes[1 - known].transcripts, UnorderedElementsAre(is(elsewhere)));
    // A new transcript's id is the same without the annotation.
    EXPECT_THAT(ok("mcsplicer assemble --strandedness reverse s.bam"),
                HasSubstr(genes[1 - known].transcripts[0].id));
}

TEST_P(Assemble, SplitsGenesThatAFaintTranscriptJoins) {
    const Exons next = {{26'000, 26'400}, {27'000, 27'600}};
    toy.tile(next, 3, stranded)
        .fragments({exon_a, exon_b, {exon_c.start, exon_c.start + 100}, next[1]}, 250, stranded);
    write(toy);
    EXPECT_EQ(assembled("--strandedness reverse s.bam").size(), 2U);
}

TEST_P(Assemble, ShortAndLongReadsInAnyOrderOnAnyThreads) {
    write(toy);
    write(cassette_gene(1, 2, stranded, GetParam()), "t");
    write(Toy(GetParam()).read(elsewhere, 40, 16).read(with_b, 30, 16), "long");
    const std::string command = "mcsplicer assemble --strandedness reverse ";
    EXPECT_EQ(ok(command + "-t 1 s.bam t.bam long.bam"), ok(command + "-t 3 long.bam t.bam s.bam"));
    EXPECT_EQ(assembled("--strandedness reverse s.bam long.bam").size(), 2U);
}

TEST_P(Assemble, AbundanceGivesEachSampleItsOwnShares) {
    write(toy);
    write(cassette_gene(1, 2, stranded, GetParam()), "t");
    ok("mcsplicer assemble -a genes.gtf --abundance a.tsv s.bam t.bam");
    const std::vector<Row> rows = parse_table(read_file(scratch.path("a.tsv")));
    ASSERT_EQ(rows.size(), 4U);
    for (const Row& row : rows) {
        const bool included = row.at("transcript_id") == "G.1";
        const double copies = row.at("sample") == "s" ? (included ? 3 : 1) : (included ? 1 : 2);
        const double places = (included ? 720 : 600) - 169;
        EXPECT_NEAR(number(row, "fragments") / (copies * places), 1, 0.05);
        EXPECT_NEAR(number(row, "effective_length") / places, 1, 0.1);
        EXPECT_NEAR(number(row, "tpm") / 1e6, copies / (row.at("sample") == "s" ? 4 : 3), 0.02);
    }
}

TEST_P(Assemble, RefusesWhatNeedsAnAnnotationAndLosesNothing) {
    write(toy);
    expect_refusal("mcsplicer assemble --keep-annotation s.bam", 2, {"-a"});
    expect_refusal("mcsplicer assemble -o genes.gtf s.bam", 2, {"overwrite"});
    write(Toy(), "empty");
    EXPECT_EQ(ok("mcsplicer assemble empty.bam"), "");
}

ON_BOTH_STRANDS(Assemble);

}  // namespace
}  // namespace mcsplicer::test
