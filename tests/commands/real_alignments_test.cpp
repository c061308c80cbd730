#include <cmath>
#include <set>
#include <sstream>

#include "support/commands.hpp"

namespace mcsplicer::test::real_alignments {

using testing::HasSubstr;

// Prints each splice site of the unique, primary records with the number of read names that use it,
// once for each strand that the library allows.
constexpr std::string_view junction_counter = R"(
    /\tNH:i:([2-9]|1[0-9])/ { next }
    {
        reverse = (int($2 / 16) + int($2 / 128)) % 2; at = $4; cigar = $6; sub(/^chr/, "", $3)
        plus = library == "unstranded" || reverse == (library == "reverse")
        minus = library == "unstranded" || !plus
        while (match(cigar, /^[0-9]+/)) {
            size = substr(cigar, 1, RLENGTH); step = substr(cigar, RLENGTH + 1, 1)
            cigar = substr(cigar, RLENGTH + 2)
            if (step == "N" && plus) { see(at - 1, "+:donor"); see(at + size, "+:acceptor") }
            if (step == "N" && minus) { see(at - 1, "-:acceptor"); see(at + size, "-:donor") }
            if (step ~ /[MDN=X]/) at += size
        }
    }
    function see(base, kind) { if (!seen[$1, base, kind]++) ++count[$3 ":" base ":" kind] }
    END { for (site in count) print site, count[site] })";

class RealAlignments : public CommandTest {
protected:
    void SetUp() override {
        SKIP_WITHOUT_REAL_DATA();
        ok("ln -s " + shell_quoted(real_data("")) + "/*/ .");
    }

    [[nodiscard]] std::vector<Row> table(const std::string& arguments) const {
        return parse_table(ok("mcsplicer quant --bootstraps 0 -a " + arguments));
    }

    void expect_prostate_exons(const std::string& model) const;

    void expect_samtools_agrees(const std::string& annotation, const std::string& reads,
                                const std::string& library) const {
        SCOPED_TRACE(reads);
        const Outcome outcome = run("mcsplicer quant -a " + annotation + " " + reads);
        ASSERT_EQ(outcome.exit_code, 0) << outcome.err;
        EXPECT_THAT(outcome.err, HasSubstr(" bases, " + library + " ("));
        EXPECT_THAT(outcome.err, testing::Not(HasSubstr("warning")));

        scratch.write("count.awk", junction_counter);
        std::istringstream lines(ok("samtools view --no-PG -F 0xB04 " + reads +
                                    " | awk -F'\\t' -f count.awk -v library=" + library));
        std::map<std::string, double> counted;
        for (std::string site; lines >> site;) lines >> counted[site];

        double difference = 0;
        double acceptors = 0;
        for (const Row& row : parse_table(outcome.out)) {
            const std::string& site = row.at("site_id");
            const double considered = number(row, "fragments_considered");
            const double spliced = counted[site.substr(site.starts_with("chr") ? 3 : 0)];
            EXPECT_EQ(number(row, "fragments_using"), spliced) << site;
            if (row.at("type") != "acceptor" || considered < 10) continue;
            difference += std::abs(number(row, "usage") - spliced / considered);
            ++acceptors;
        }
        EXPECT_LT(difference / acceptors, 0.08);
    }
};

TEST_F(RealAlignments, StrandedSetsAgreeWithSamtools) {
    expect_samtools_agrees("enoph1/ENOPH1_S36.gtf", "enoph1/ENOPH1_S36.bam", "reverse");
    expect_samtools_agrees("sirv/SIRV.C.gtf", "sirv/mix1_2.bam", "reverse");
    expect_samtools_agrees("prostate/refseq.hg19.gtf", "prostate/PC3E_rep1.bam", "reverse");
    expect_samtools_agrees("encode-abi1/annotation.gtf", "encode-abi1/ENCFF088HTJ*.bam", "reverse");
}

TEST_F(RealAlignments, UnstrandedSetsAgreeWithSamtools) {
    for (const auto& [annotation, reads] :
         {std::pair("enoph1/ENOPH1_S5.gtf", "enoph1/ENOPH1_S5.bam"),
          std::pair("airway/*.gtf", "airway/SRR1039508_subset.bam"),
          std::pair("fly/dm6.small.gtf", "fly/sample1.tiny.paired.sorted.bam"),
          std::pair("fly/dm6.small.gtf", "fly/sample1.tiny.single.sorted.bam"),
          std::pair("tophat/*.gtf", "tophat/test_hcc1395.bam"),
          std::pair("miso/Atp2b1.mm9.gff", "miso/c2c12.Atp2b1.sam"),
          std::pair("miso/events.gff", "miso/heartWT2.sorted.bam")}) {
        expect_samtools_agrees(annotation, reads, "unstranded");
    }
}

TEST_F(RealAlignments, ACramNeedsNoReference) {
    ok("cp sirv/SIRV.fa .; samtools view -o s.bam sirv/mix1_1.bam SIRV:1-15000\n"
       "samtools view -C -T SIRV.fa -o s.cram s.bam; rm SIRV.fa*");
    // Without the bases there is no GC bias to learn, which moves the estimates a little.
    const auto counts = [&](const std::string& file) {
        return ok("mcsplicer quant -a sirv/SIRV.I.gtf " + file + " | cut -f 1-9,15,16");
    };
    EXPECT_EQ(counts("s.cram"), counts("s.bam"));
    EXPECT_EQ(table("sirv/SIRV.I.gtf --genome sirv/SIRV.fa s.cram"),
              table("sirv/SIRV.I.gtf s.bam"));
}

void RealAlignments::expect_prostate_exons(const std::string& model) const {
    struct Known {
        std::string sample;
        double uso1, mast3;
    };
    for (const auto& [sample, uso1, mast3] :
         {Known{"PC3E_rep1", 0.91, 0.11}, Known{"PC3E_rep2", 0.93, 0.06},
          Known{"PC3E_rep3", 0.91, 0.13}, Known{"GS689_rep1", 0.07, 0.51},
          Known{"GS689_rep2", 0.05, 0.30}, Known{"GS689_rep3", 0.06, 0.44}}) {
        SCOPED_TRACE(sample + " " + model);
        const auto rows = table("prostate/refseq.hg19.gtf --events events prostate/" + sample +
                                ".bam --model " + model);
        EXPECT_THAT(new_sites(rows),
                    testing::IsSupersetOf({"chr4:76716489:+:acceptor", "chr4:76716509:+:donor",
                                           "chr19:18232917:+:acceptor", "chr19:18232937:+:donor"}));
        EXPECT_NEAR(at_site(rows, "chr4:76716489:+:acceptor", "usage"), uso1, 0.06);
        EXPECT_NEAR(at_site(rows, "chr19:18232917:+:acceptor", "usage"), mast3, 0.12);
        const auto events = parse_table(ok("cat events"));
        const auto psi = [&](const std::string& id) {
            return number(find_row(events, "event_id", id), "psi");
        };
        EXPECT_NEAR(psi("chr4:76715054,76716489,76716509,76720775:+:ES"), uso1, 0.06);
        EXPECT_NEAR(psi("chr19:18232732,18232917,18232937,18233483:+:ES"), mast3, 0.12);
    }
}

TEST_F(RealAlignments, ProstateHasTwoUnannotatedExons) {
    expect_prostate_exons("guided");
    expect_prostate_exons("junction");
}

TEST_F(RealAlignments, MisosExamplesHaveTheEventsThatTheirJunctionsShow) {
    const std::string events = "mcsplicer quant --bootstraps 0 -o usage --events - -a ";
    const auto heart = parse_table(ok(events + "miso/events.gff miso/heart*.bam"));
    ASSERT_EQ(heart.size(), 4U);
    for (const Row& row : heart) {
        EXPECT_EQ(row.at("event_id"), "chr17:45814965,45815912,45815950,45816186:-:ES");
        EXPECT_NEAR(number(row, "psi"), row.at("sample").starts_with("heartKO") ? 0.25 : 0.85,
                    0.13);
    }
    // All of Atp2b1's junctions are those of one transcript.
    EXPECT_EQ(ok(events + "miso/Atp2b1.mm9.gff miso/c2c12.Atp2b1.sam | wc -l"), "1\n");
}

TEST_F(RealAlignments, SirvSitesThatTheAnnotationLacksAreFound) {
    std::set<std::string> hidden;
    for (const Row& row : table("sirv/SIRV.C.gtf --annotated-only sirv/mix1_1.bam")) {
        hidden.insert(row.at("site_id"));
    }
    const auto rows = table("sirv/SIRV.I.gtf sirv/mix1_1.bam");
    double right = 0;
    for (const Row& row : rows) {
        if (row.at("annotated") == "1") hidden.erase(row.at("site_id"));
    }
    for (const std::string& site : new_sites(rows)) right += hidden.contains(site) ? 1 : 0;
    EXPECT_GE(right / static_cast<double>(hidden.size()), 0.75) << right << " of " << hidden.size();
    EXPECT_GE(right / static_cast<double>(new_sites(rows).size()), 0.9);
}

TEST_F(RealAlignments, NanoporeReadsGiveUsageAndNoCloudOfSites) {
    const auto rows = table("nanopore/*.gtf nanopore/*.bam");
    EXPECT_LE(new_sites(rows).size(), 10U);
    const auto is_sure_and_new = [](const Row& row) {
        return row.at("annotated") == "0" && row.at("flags") == "PASS";
    };
    EXPECT_LE(std::ranges::count_if(rows, is_sure_and_new), 2);
    EXPECT_GE(std::ranges::count_if(rows, [](const Row& row) { return row.at("usage") != "NA"; }),
              90);
    // 11 of the 50 reads that reach CBWD1's second exon take it.
    EXPECT_NEAR(at_site(rows, "9:177820:-:acceptor", "usage"), 0.22, 0.1);
}

}  // namespace mcsplicer::test::real_alignments
