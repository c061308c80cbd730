#include "sequence/toy_locus.hpp"

namespace mcsplicer::test {
namespace {

class Annotate : public ToyLocus {
protected:
    static constexpr Interval whole_cds{130, 1333};
    const std::string command = "mcsplicer annotate -q -a genes.gtf --genome genome.fa t.tsv";

    void SetUp() override { add_transcript("T", exons, whole_cds); }

    Row annotated(const std::string& header, const std::string& row) {
        save();
        scratch.write("t.tsv", "gene_id\t" + header + "\nG\t" + row + "\n");
        return parse_table(ok(command)).at(0);
    }
    Row site(Position base, const std::string& type) {
        return annotated("site_id", id({base}, type));
    }
    Row event(const std::vector<Position>& places, const std::string& type) {
        return annotated("event_id", id(places, type));
    }
    std::string effect(const std::vector<Position>& places, const std::string& type) {
        return cells(event(places, type), {"exon", "region", "length_change", "frame", "nmd"});
    }
};
ON_BOTH_STRANDS(Annotate);

TEST_P(Annotate, PlacesSitesOnTheReferenceTranscript) {
    const std::vector<std::string> columns = {"transcript_id", "exon",        "region",
                                              "motif",         "branchpoint", "nmd"};
    EXPECT_EQ(cells(site(189, "donor"), columns), "T 1 CDS GT NA NA");
    EXPECT_EQ(cells(site(1000, "acceptor"), columns), "T 3 CDS AG 25 NA");
    EXPECT_EQ(cells(site(129, "donor"), columns), "T 1 5UTR AT NA NA");
    EXPECT_EQ(cells(site(1333, "end"), columns), "T 4 3UTR NA NA NA");
    EXPECT_EQ(cells(site(600, "donor"), columns), "T NA CDS CC NA NA");
    EXPECT_GT(number(site(189, "donor"), "strength"), 3);
    EXPECT_LT(number(site(600, "donor"), "strength"), -10);
}

TEST_P(Annotate, TakesTheTaggedTranscriptAndElseTheLongestCodingOne) {
    add_transcript("A", {{0, 460}, {1000, 1900}});
    add_transcript("B", {exons[0], exons[2], exons[3]}, whole_cds, "tag \"basic\";");
    const std::vector<std::string> columns = {"transcript_id", "exon", "region"};
    EXPECT_EQ(cells(site(1000, "acceptor"), columns), "T 3 CDS");
    add_transcript("C", {exons[1], exons[2]}, {}, R"(tag "basic"; tag "Ensembl_canonical";)");
    EXPECT_EQ(cells(site(1000, "acceptor"), columns), "C 2 noncoding");
    add_transcript("D", {exons[2], exons[3]}, {1030, 1333}, "tag \"MANE_Select\";");
    EXPECT_EQ(cells(site(1000, "acceptor"), columns), "D 1 5UTR");
}

TEST_P(Annotate, ReadsCodingLinesAndTagsFromGff3) {
    gtf.clear();
    add_line("gene", {100, 1400}, "ID=gene:G;gene_id=G");
    for (const std::string name : {"A", "B"}) {
        add_line("mRNA", {100, 1400},
                 fmt::format("ID=transcript:{0};Parent=gene:G;transcript_id={0};tag=basic{1}", name,
                             name == "B" ? ",MANE_Select" : ""));
    }
    const std::string both = "Parent=transcript:A,transcript:B";
    for (const Interval exon : exons) {
        add_line("exon", exon, both);
        add_line("CDS", {std::max(exon.start, whole_cds.start), std::min(exon.end, whole_cds.end)},
                 both, '0');
    }
    put(700, "TGA");
    EXPECT_EQ(cells(event({459, 700, 729, 1000}, "ES"), {"transcript_id", "region", "nmd"}),
              "B CDS first");
}

TEST_P(Annotate, MeasuresEachKindOfEvent) {
    EXPECT_EQ(effect({189, 400, 459, 1000}, "ES"), "2 CDS 60 kept none");
    EXPECT_EQ(effect({449, 459, 1000}, "A5"), "2 CDS 10 shifted none");
    EXPECT_EQ(effect({459, 1000, 1006}, "A3"), "3 CDS 6 kept none");
    EXPECT_EQ(effect({189, 400, 459, 700, 763, 1000}, "MXE"), "2 CDS -4 shifted none");
    // GTA AGT, and in frame with them the TAC TAA of the branchpoint: 540 - 27 is 3 * 171.
    EXPECT_EQ(effect({459, 1000}, "IR"), "2 CDS 540 kept first");
    EXPECT_EQ(cells(event({189, 400, 459, 1000}, "ES"), {"motif", "branchpoint"}), "AG,GT 25");
    EXPECT_EQ(cells(event({449, 459, 1000}, "A5"), {"motif", "branchpoint"}), "GT,CC NA");
    EXPECT_EQ(cells(event({459, 1000}, "IR"), {"motif", "branchpoint"}), "GT,AG 25");
}

TEST_P(Annotate, GivesFirstAndLastExonsTheirOwnTranscripts) {
    EXPECT_EQ(effect({1089, 1300, 1600}, "ALE"), "4 CDS NA NA NA");
    add_transcript("far", {exons[0], exons[2], {1600, 1850}}, {130, 1630});
    EXPECT_EQ(effect({1089, 1300, 1600}, "ALE"), "4 CDS 150 NA none");
    add_transcript("near", {{250, 280}, exons[1], exons[2]});
    EXPECT_EQ(effect({189, 279, 400}, "AFE"), "1 CDS 60 NA NA");
}

TEST_P(Annotate, NeedsOverFiftyBasesFromTheStopCodonToTheLastJunction) {
    put(1150, "TAG");
    EXPECT_EQ(effect({1089, 1150, 1202, 1300}, "ES"), "NA CDS 53 shifted none");
    EXPECT_EQ(effect({1089, 1150, 1203, 1300}, "ES"), "NA CDS 54 kept first");
    // A new junction after the gene's own stop codon does the same.
    gtf.clear();
    add_transcript("T", {exons[0], exons[1], exons[2], {1300, 1800}}, whole_cds);
    EXPECT_EQ(effect({1382, 1500}, "IR"), "4 3UTR 117 kept none");
    EXPECT_EQ(effect({1383, 1500}, "IR"), "4 3UTR 116 shifted second");
}

TEST_P(Annotate, FollowsAShiftedFrameToItsStopCodon) {
    put(1001, "TAA");
    EXPECT_EQ(effect({458, 459, 1000}, "A5"), "2 CDS 1 shifted second");
    EXPECT_EQ(effect({457, 459, 1000}, "A5"), "2 CDS 2 shifted none");
    // A CDS that lacks its start has its frame in the phase.
    gtf.clear();
    add_transcript("T", exons, {128, 1333}, "", '2');
    EXPECT_EQ(effect({458, 459, 1000}, "A5"), "2 CDS 1 shifted second");
}

TEST_P(Annotate, ReadsOnWhereTheAnnotatedProteinDoes) {
    put(160, "TGA");  // selenocysteine
    EXPECT_EQ(effect({189, 400, 459, 1000}, "ES"), "2 CDS 60 kept none");
    // A gap of one base mends the frame, and neither ends an exon nor makes a junction.
    gtf.clear();
    put(1000, "CCTAAC");
    add_transcript("T", {{100, 170}, {171, 190}, {400, 461}, exons[2], exons[3]}, whole_cds);
    put(461, "GT");
    EXPECT_EQ(effect({460, 700, 729, 1000}, "ES"), "NA CDS 30 kept none");
    EXPECT_EQ(site(400, "acceptor").at("exon"), "2");
}

TEST_P(Annotate, LeavesDecayOpenWithoutAStartCodonATranscriptOrBases) {
    EXPECT_EQ(event({119, 189, 400}, "A5").at("nmd"), "NA");
    EXPECT_EQ(event({459, 600, 649, 800}, "ES").at("nmd"), "NA");
    put(710, "N");
    EXPECT_EQ(event({459, 700, 729, 1000}, "ES").at("nmd"), "NA");
}

TEST_P(Annotate, TakesIntronsAndChanges) {
    const std::vector<std::string> columns = {"exon", "region", "motif", "length_change", "nmd"};
    const std::string intron = plus() ? "chr1:461-1000:+" : "chr1:1001-1540:-";
    EXPECT_EQ(cells(annotated("intron_id", intron), columns), "2 CDS GT,AG 540 first");
    const std::string header = "change_id\tstart\tend\ttype\tevent_id\tsites";
    const std::string sites = id({400}, "acceptor") + "," + id({1089}, "donor");
    EXPECT_EQ(
        cells(annotated(header, "c\t1\t2\tES\t" + id({189, 400, 459, 1000}, "ES") + "\t" + sites),
              columns),
        "2 CDS AG,GT 60 none");
    const std::string span = plus() ? "101\t120" : "1881\t1900";
    EXPECT_EQ(cells(annotated(header, "c\t" + span + "\tcomplex\tNA\t" + sites), columns),
              "2 5UTR AG,GT NA NA");
}

TEST_P(Annotate, KeepsTheRowsAndFindsGenesUnderOtherNames) {
    save();
    const std::string row = "STRG.1\t" + id({189, 400, 459, 1000}, "ES").substr(3) + "\t0.50";
    const std::string header = "gene_id\tevent_id\tpsi";
    scratch.write("t.tsv", header + "\r\n" + row + "\r\n\r\n" + header + "\nX\t2:5,90:+:IR\t\n");
    EXPECT_EQ(ok("mcsplicer annotate -a <(gzip < genes.gtf) - < t.tsv"),
              header +
                  "\ttranscript_id\texon\tregion\tmotif\tstrength\tbranchpoint\tlength_change\t"
                  "frame\tnmd\n" +
                  row + "\tT\t2\tCDS\tNA\tNA\tNA\t60\tkept\tNA\n" +
                  "X\t2:5,90:+:IR\t\tNA\tNA\tNA\tNA\tNA\tNA\t84\tkept\tNA\n");
    ok("sed -i /CDS/d genes.gtf");
    EXPECT_EQ(cells(parse_table(ok(command)).at(0), {"region", "motif", "nmd"}), "NA AG,GT NA");
}

TEST_P(Annotate, RefusesWhatItCannotPlace) {
    save();
    const std::string good = "site_id\tx\n" + id({400}, "acceptor") + "\t1\n";
    for (const auto& [table, words] : std::vector<std::pair<std::string, std::string>>{
             {"transcript_id\tshare\nT\t1\n", "line 1: has no column site_id"},
             {"site_id\tnmd\n", "already has a column nmd"},
             {good + "chr1:5:+:donor\n", "line 3: has 1 cells under 2"},
             {good + "chr1:0:+:donor\t1\n", "line 3: site_id is 'chr1:0:+:donor'"},
             {"event_id\nchr1:10,90,200:+:ES\n", "line 2: event_id"},
             {"site_id\nchr7:500:+:donor\n", "no row is at a gene"}}) {
        scratch.write("t.tsv", table);
        expect_refusal(command, 1, {"t.tsv", words});
    }
    scratch.write("t.tsv", good);
    expect_refusal(command + " -o t.tsv", 2, {"t.tsv"});
    expect_refusal("mcsplicer annotate -a genes.gtf -o genome.fa t.tsv", 2, {"overwrite"});
    expect_refusal("mcsplicer annotate -a - -", 2, {"standard input"});
    expect_refusal("echo x | mcsplicer annotate -a - t.tsv", 1, {"standard input, line 1"});
}

class AnnotateTables : public StrandTest {};
ON_BOTH_STRANDS(AnnotateTables);

TEST_P(AnnotateTables, OfQuantKeepTheirRows) {
    write(cassette_gene(30, 70, {}, GetParam()));
    ok("mcsplicer quant --bootstraps 0 -a genes.gtf -o usage.tsv --events events.tsv s.bam");
    const auto notes = [&](const std::string& table, const std::vector<std::string>& columns) {
        const std::vector<Row> before = parse_table(ok("cat " + table));
        const std::vector<Row> after = parse_table(ok("mcsplicer annotate -a genes.gtf " + table));
        std::vector<std::string> found;
        for (std::size_t i = 0; i < after.size(); ++i) {
            EXPECT_THAT(after[i], testing::IsSupersetOf(before.at(i)));
            found.push_back(cells(after[i], columns));
        }
        return found;
    };
    EXPECT_THAT(notes("usage.tsv", {"type", "exon"}),
                testing::UnorderedElementsAre("donor 1", "acceptor 2", "donor 2", "acceptor 3"));
    EXPECT_THAT(notes("events.tsv", {"type", "exon", "length_change", "frame"}),
                testing::ElementsAre(fmt::format("ES 2 {} kept", exon_b.length())));
}

}  // namespace
}  // namespace mcsplicer::test
