#include <fmt/format.h>

#include "mcsplicer/annotation/annotation.hpp"
#include "mcsplicer/annotation/coding.hpp"
#include "mcsplicer/annotation/gtf_writer.hpp"
#include "support/commands.hpp"

namespace mcsplicer::test {
namespace {

using testing::ElementsAre;

class Gff3 : public testing::Test {
protected:
    void add(std::string_view type, Position first, Position last, std::string_view attributes) {
        text +=
            fmt::format("{}\tx\t{}\t{}\t{}\t.\t+\t.\t{}\n", contig, type, first, last, attributes);
    }
    [[nodiscard]] std::vector<Gene> genes() const {
        return read_annotation(scratch.write("a", text)).genes;
    }

    Scratch scratch;
    std::string contig = "1";
    std::string text;
};

TEST_F(Gff3, ParentMakesATranscriptWhateverItsType) {
    for (const std::string_view type : {"pseudogene", "gene", "V_gene", "SO:0000336"}) {
        for (const std::string_view gene_type : {"gene", "pseudogene", "RNA"}) {
            text.clear();
            add(gene_type, 101, 600, "ID=g;Name=Ps1");
            add(type, 101, 600, "ID=long;Parent=g;Name=Ps1-RA");
            add(type, 101, 600, "ID=short;Parent=g;Name=Ps1-RB");
            add("exon", 101, 200, "Parent=long,short");
            add("exon", 301, 400, "Parent=long");
            add("exon", 501, 600, "Parent=long,short");
            const Gene expected{"g",
                                "Ps1",
                                "1",
                                Strand::plus,
                                {{"long", {{100, 200}, {300, 400}, {500, 600}}},
                                 {"short", {{100, 200}, {500, 600}}}}};
            EXPECT_THAT(genes(), ElementsAre(expected)) << type << " under " << gene_type;
        }
    }
}

TEST_F(Gff3, TheGenesOfAnOperonStayApart) {
    add("operon", 101, 900, "ID=op");
    add("gene", 101, 400, "ID=a;Parent=op");
    add("exon", 101, 200, "Parent=a");
    add("gene", 501, 900, "ID=b;Parent=op");
    add("mRNA", 501, 900, "ID=b1;Parent=b");
    add("exon", 501, 600, "Parent=b1");
    EXPECT_THAT(genes(),
                ElementsAre(testing::Field(&Gene::id, "a"), testing::Field(&Gene::id, "b")));
}

TEST_F(Gff3, FlyBasesPseudogenesKeepTheirGenes) {
    SKIP_WITHOUT_REAL_DATA();
    const Annotation fly = read_annotation(real_data("dialects/flybase_r5.49_2L.gff3.gz"));
    EXPECT_EQ(
        std::ranges::count_if(fly.genes, [](const Gene& g) { return g.id.starts_with("FBtr"); }),
        0);
    const auto gene = std::ranges::find(fly.genes, "FBgn0051953", &Gene::id);
    ASSERT_NE(gene, fly.genes.end());
    EXPECT_EQ(gene->name, "CR31953");
    EXPECT_EQ(gene->transcripts.at(0).id, "FBtr0077575");
}

TEST_F(Gff3, ContigNamesAreUnescapedAndSurviveOurGtf) {
    for (const auto& [written, meant] :
         std::map<std::string, std::string>{{"HG2%231%23chr1", "HG2#1#chr1"},
                                            {"%231", "#1"},
                                            {"a%2523", "a%23"},
                                            {"a%09b", "a%09b"}}) {
        for (const std::string_view parent : {"Parent=t", "Parent=t%3B1"}) {
            text.clear();
            contig = written;
            add("exon", 101, 200, parent);
            const Gene gene = genes().at(0);
            EXPECT_EQ(gene.contig, meant);
            text.clear();
            append_gtf(text, gene);
            EXPECT_THAT(genes(), ElementsAre(gene)) << text;
        }
    }
}

TEST_F(Gff3, AccessionsAndKindsOfExonAreRead) {
    for (const auto& [first, second] :
         std::map<std::string, std::string>{{"SO:0000147", "SO:0000147"},
                                            {"coding_exon", "coding_exon"},
                                            {"noncoding_exon", "coding_exon"},
                                            {"five_prime_noncoding_exon", "SO:0000202"},
                                            {"SO:0000204", "SO:0000316"}}) {
        text.clear();
        add("SO:0000704", 101, 400, "ID=g");
        add("SO:0000234", 101, 400, "ID=t;Parent=g");
        add(first, 101, 200, "Parent=t");
        add(second, 301, 400, "Parent=t");
        const Gene expected{"g", "", "1", Strand::plus, {{"t", {{100, 200}, {300, 400}}}}};
        EXPECT_THAT(genes(), ElementsAre(expected)) << first;
    }
}

TEST_F(Gff3, CodingPartsBesideTheirExonsAddNoExon) {
    add("coding_exon", 151, 200, "Parent=t");
    add("SO:0000316", 151, 200, "Parent=t");
    add("exon", 101, 200, "Parent=t");
    const CodingAnnotation read = read_coding_annotation(scratch.write("a", text));
    EXPECT_THAT(read.genes.at(0).transcripts.at(0).exons, ElementsAre(Interval{100, 200}));
    EXPECT_THAT(read.coding.at(0).at(0).cds, ElementsAre(Interval{150, 200}));
}

}  // namespace
}  // namespace mcsplicer::test
