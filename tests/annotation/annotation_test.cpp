#include "mcsplicer/annotation/annotation.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>

#include "mcsplicer/annotation/gtf_writer.hpp"
#include "mcsplicer/core/error.hpp"
#include "support/files.hpp"

namespace mcsplicer::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string feature(std::string_view type, Position first, Position last,
                    std::string_view attributes, char strand = '+', std::string_view contig = "1") {
    return fmt::format("{}\tx\t{}\t{}\t{}\t.\t{}\t.\t{}\n", contig, type, first, last, strand,
                       attributes);
}

std::string ids(std::string_view gene, std::string_view transcript) {
    return fmt::format(R"(gene_id "{}"; transcript_id "{}";)", gene, transcript);
}

// Exons at 101-200 and 301-400, after `offset`.
std::string two_exons(std::string_view attributes, Position offset = 0, char strand = '+',
                      std::string_view contig = "1") {
    return feature("exon", offset + 101, offset + 200, attributes, strand, contig) +
           feature("exon", offset + 301, offset + 400, attributes, strand, contig);
}

class Annotations : public testing::Test {
protected:
    Scratch scratch;

    Annotation read(std::string_view text) { return read_annotation(scratch.write("a", text)); }

    // "id(name) contig strand transcript:first-last,first-last ..." for each gene.
    std::string genes(std::string_view text) {
        std::string out;
        for (const Gene& gene : read(text).genes) {
            out += fmt::format("{}{}({}) {}{}", out.empty() ? "" : " | ", gene.id, gene.name,
                               gene.contig, symbol(gene.strand));
            for (const Transcript& transcript : gene.transcripts) {
                char separator = ':';
                out += " " + transcript.id;
                for (const Interval exon : transcript.exons) {
                    out += fmt::format("{}{}-{}", separator, exon.start + 1, exon.end);
                    separator = ',';
                }
            }
        }
        return out;
    }

    std::string refusal(std::string_view text) {
        try {
            return genes(text);
        } catch (const DataError& error) {
            return error.what();
        }
    }
};

const std::string tidy_gene = "g() 1+ t:101-200,301-400";

TEST_F(Annotations, OrderRepeatsAndInterleavingDoNotMatter) {
    EXPECT_EQ(genes(feature("exon", 301, 400, ids("g", "t")) +
                    feature("exon", 5, 9, ids("h", "u"), '-', "10") +
                    feature("exon", 5, 9, ids("i", "v"), '-', "2") + two_exons(ids("g", "t"))),
              tidy_gene + " | i() 2- v:5-9 | h() 10- u:5-9");
}

TEST_F(Annotations, CdsAndUtrLinesMakeExonsOnlyWhereThereAreNone) {
    const std::string t = ids("g", "t");
    const std::string coding = feature("CDS", 151, 200, t) + feature("start_codon", 151, 153, t) +
                               feature("CDS", 301, 347, t) + feature("stop_codon", 348, 350, t);
    EXPECT_EQ(genes(coding), "g() 1+ t:151-200,301-350");
    EXPECT_EQ(
        genes(coding + feature("5UTR", 101, 150, t) + feature("three_prime_utr", 351, 400, t)),
        tidy_gene);
    EXPECT_EQ(genes(feature("CDS", 1, 9, t) + two_exons(t) + coding), tidy_gene);
}

TEST_F(Annotations, AttributesComeInManyStyles) {
    for (const char* style :
         {"gene_id g; transcript_id t", R"( transcript_id "t";gene_id "g" # gene_name "x")",
          R"(note "a; gene_id x"; gene_id "g"; transcript_id "t")", "gene_id=g;transcript_id=t",
          R"(note "say \"x\" twice"; gene_id "g"; transcript_id "t")",
          R"("gene_id ""g""; transcript_id ""t"";")"}) {
        EXPECT_EQ(genes(two_exons(style)), tidy_gene) << style;
    }
    EXPECT_EQ(genes(two_exons(ids("a; b", "%41\xE9"))), "a; b() 1+ %41é:101-200,301-400");
}

TEST_F(Annotations, CommentsTrackLinesAndBlankLinesArePassedOver) {
    std::string text = "\xEF\xBB\xBF# x\r\ntrack name=a\r\n\r\n \t\n" + two_exons(ids("g", "t"));
    text.pop_back();
    EXPECT_EQ(genes(text), tidy_gene);
}

TEST_F(Annotations, Gff3ParentsMayBeSeveralLateAndOfAnyType) {
    EXPECT_EQ(
        genes(two_exons("Parent=rna:t,u%2Cv") +
              feature("lnc_RNA", 1, 9, "ID=rna:t;Parent=gene:g;Name=no;transcript_id=t") +
              feature("mRNA", 1, 9, "ID=u%2Cv;Parent=gene:g") +
              feature("CDS", 101, 150, "Parent=u%2Cv,p") + feature("protein", 1, 9, "ID=p") +
              feature("gene", 1, 9, "ID=gene:g;gene_id=g;Name=a%3Bb") + "##FASTA\n>1\nACGT\n"),
        "g(a;b) 1+ t:101-200,301-400 u,v:101-200,301-400");
}

TEST_F(Annotations, Gff3NeedsNoTranscriptLineAndNoGeneLine) {
    EXPECT_EQ(genes(feature("gene", 1, 9, "ID=g") + two_exons("Parent=g")),
              "g() 1+ g:101-200,301-400");
    EXPECT_EQ(genes(feature("mRNA", 1, 9, "ID=t;geneID=g") + two_exons("Parent=t")), tidy_gene);
    EXPECT_EQ(genes(two_exons("Parent=t;gene_id=g")), tidy_gene);
    EXPECT_EQ(read(feature("mRNA", 1, 9, "ID=t;Parent=t") + two_exons("Parent=t")).genes.size(), 1);
}

TEST_F(Annotations, TranscriptsOfOneGeneNeverShareAnId) {
    EXPECT_EQ(
        genes(feature("mRNA", 1, 9, "ID=b:t;Parent=g;transcript_id=t") +
              two_exons("Parent=b:t", 1) +
              feature("mRNA", 1, 9, "ID=a:t;Parent=g;transcript_id=t") + two_exons("Parent=a:t")),
        tidy_gene + " t_2:102-201,302-401");
}

TEST_F(Annotations, OneIdAtSeveralLociIsSeveralGenes) {
    const std::string first = two_exons(ids("g", "t"));
    EXPECT_EQ(genes(first + two_exons(ids("g", "t"), 0, '+', "Y")),
              tidy_gene + " | g() Y+ t:101-200,301-400");
    EXPECT_EQ(genes(first + two_exons(ids("g", "u"), 0, '-')),
              tidy_gene + " | g() 1- u:101-200,301-400");
    EXPECT_EQ(read(first + two_exons(ids("g", "u"), 500'000)).genes.size(), 2);
    EXPECT_EQ(read(first + two_exons(ids("g", "t"), 50'000'000)).genes.size(), 2);
    EXPECT_EQ(read(first + two_exons(ids("g", "u"), 20'000)).genes.size(), 1);
}

TEST_F(Annotations, ExonsOverruleGeneAndTranscriptLines) {
    EXPECT_EQ(genes(feature("gene", 1, 9, R"(gene_id "g";)", '-') +
                    feature("transcript", 1, 9, ids("g", "t") + R"( gene_name "N";)", '-') +
                    two_exons(ids("g", "t"))),
              "g(N) 1+ t:101-200,301-400");
}

TEST_F(Annotations, AnUnstrandedTranscriptTakesItsGenesOnlyStrand) {
    const auto strands = [this](const std::string& text) {
        std::string symbols;
        for (const Gene& gene : read(text).genes) symbols += symbol(gene.strand);
        return symbols;
    };
    const std::string unstranded = two_exons(ids("g", "t"), 0, '.');
    const std::string minus = two_exons(ids("g", "u"), 0, '-');
    EXPECT_EQ(strands(unstranded), ".");
    EXPECT_EQ(strands(unstranded + minus), "-");
    EXPECT_EQ(strands(unstranded + minus + two_exons(ids("g", "v"))), "+-.");
}

TEST_F(Annotations, AMergedLocusListsAllItsNames) {
    EXPECT_EQ(read(two_exons(ids("M.1", "a") + R"( ref_gene_name "B";)") +
                   two_exons(ids("M.1", "b") + R"( gene "no"; gene_name "A";)") +
                   two_exons(ids("M.1", "c")) + two_exons(ids("M.1", "d") + R"( gene "C";)"))
                  .genes.at(0)
                  .name,
              "A,B,C");
    EXPECT_EQ(genes(two_exons(ids("g", "t")) + feature("gene", 1, 9, R"(gene_id "g"; Name "N")")),
              "g(N) 1+ t:101-200,301-400");
}

TEST_F(Annotations, TouchingExonsAreOneAndBadTranscriptsAreSkipped) {
    const std::string text = two_exons(ids("g", "t")) + feature("exon", 201, 210, ids("g", "t")) +
                             feature("exon", 250, 250, ids("g", "t")) + two_exons(ids("g", "u")) +
                             feature("exon", 200, 210, ids("g", "u")) + two_exons(ids("g", "v")) +
                             feature("exon", 250, 260, ids("g", "v"), '-');
    EXPECT_EQ(genes(text), "g() 1+ t:101-210,250-250,301-400");
    EXPECT_THAT(read(text).warnings,
                ElementsAre(HasSubstr("overlap: u"), HasSubstr("both strands: v")));
}

TEST_F(Annotations, WithoutGeneIdsSharedSitesMakeGenes) {
    const std::string text = two_exons(ids("t10", "t10")) + two_exons(ids("t9", "t9")) +
                             two_exons(ids("m", "m"), 0, '-') + two_exons(ids("x", "x"), 1);
    EXPECT_EQ(genes(text),
              "t9() 1+ t10:101-200,301-400 t9:101-200,301-400 | m() 1- m:101-200,301-400 | "
              "x() 1+ x:102-201,302-401");
    EXPECT_EQ(read(text + two_exons(ids("g", "t"))).genes.size(), 5);
    EXPECT_EQ(read(text + two_exons(ids("n", "n") + " gene_name N;")).genes.size(), 4);
}

TEST_F(Annotations, AnErrorGivesTheLineAndTheCause) {
    const std::string t = ids("g", "t");
    std::string spaced = feature("exon", 1, 9, t);
    std::ranges::replace(spaced, '\t', ' ');
    for (const auto& [line, cause] : std::vector<std::pair<std::string, std::string>>{
             {spaced, "has spaces where tabs belong"},
             {"1\tx\texon\t5", "has 4 of the nine"},
             {"1\t10\t20\n", "this is BED"},
             {"1\t10\t20\tn\t0\t+\t10\t20\t0\t1\t10,\t0,\n", "this is BED"},
             {">1\nACGT\n", "this is FASTA"},
             {"1\tx\texon\t1.23E+08\t9\t.\t+\t.\t" + t, "the start, '1.23E+08', is not a whole"},
             {feature("exon", 0, 9, t), "the start is 0"},
             {feature("exon", 9, 1, t), "the start, 9, is after the end"},
             {feature("exon", 1, 1'099'511'627'777, t), "the end, '1099511627777', is past"},
             {feature("exon", 1, 9, t, 'x'), "the strand"},
             {feature("exon", 1, 9, "gene_id \"g"), "a quote"},
             {feature("exon", 1, 9, "."), "this exon has no transcript_id"}}) {
        EXPECT_THAT(refusal("#\n" + line), HasSubstr("line 2: " + cause));
    }
    EXPECT_THAT(refusal(""), HasSubstr("no genes"));
}

TEST_F(Annotations, AContigsNameNeverMakesAFilePassForAnotherFormat) {
    for (const std::string contig : {">1", "@1", "<1", "track", "browser 1"}) {
        EXPECT_EQ(read(two_exons(ids("g", "t"), 0, '+', contig)).genes.at(0).contig, contig);
    }
}

TEST_F(Annotations, ALargeGeneIsReadWhole) {
    std::string text;
    for (int i = 0; i < 400; ++i) text += feature("exon", 30 * i + 1, 30 * i + 5, ids("g", "a"));
    for (int i = 1; i < 1000; ++i) text += two_exons(ids("g", fmt::format("t{}", i)), i);
    const Gene gene = read(text).genes.at(0);
    EXPECT_EQ(gene.transcripts.size(), 1000);
    EXPECT_EQ(gene.transcripts.front().exons.size(), 400);
}

TEST_F(Annotations, WrittenGenesReadBackWhateverTheirNames) {
    const std::vector<Interval> exons = {{0, 10}, {40, 50}};
    for (const std::string name : {"plain", "a\"b; c\t\r\n", " %41 ", "%41;", "x\\", "é=#"}) {
        const Gene gene{name, name, "1", Strand::minus, {{name, exons}, {" ", exons, true}}};
        std::string text;
        append_gtf(text, gene);
        EXPECT_THAT(read(text).genes, ElementsAre(gene)) << text;
    }
}

TEST(GtfWriter, MarksCarriers) {
    std::string text;
    append_gtf(text, {"g", "", "1", Strand::plus, {{"c", {{0, 10}}, true}}});
    const std::string tail =
        "\t1\t10\t.\t+\t.\tgene_id \"g\"; transcript_id \"c\"; mcsplicer_carrier \"1\";\n";
    EXPECT_EQ(text, "1\tmcsplicer_reads\ttranscript" + tail + "1\tmcsplicer_reads\texon" + tail);
}

}  // namespace
}  // namespace mcsplicer::test
