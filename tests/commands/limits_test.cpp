#include "support/commands.hpp"

namespace mcsplicer::test::limits {

// The sanitizers reserve terabytes of addresses, and run many times slower.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
const std::string capped;
#else
const std::string capped = "ulimit -v 300000 -t 30; ";
#endif
const std::string quant = "mcsplicer quant -t 1 --bootstraps 8 -a genes.gtf ";

using Limits = CommandTest;

TEST_F(Limits, AGeneWith180CassetteExons) {
    Exons all;
    for (Position i = 0; i < 361; ++i) all.push_back({1000 + 250 * i, 1100 + 250 * i});
    Exons even;
    for (std::size_t i = 0; i < all.size(); i += 2) even.push_back(all[i]);
    Toy toy;
    toy.transcript("G", all).transcript("G", even);
    // One read at every fifth start of a molecule, and three molecules to one.
    write(toy.fragments(all, 3 * (36'100 - 49) / 5).fragments(even, (18'100 - 49) / 5));
    for (const std::string model : {"guided", "junction"}) {
        const auto rows =
            parse_table(ok(capped + quant + "s.bam --events events --model " + model));
        ASSERT_EQ(rows.size(), 720U);
        for (std::size_t i = 1; i < all.size(); i += 2) {
            EXPECT_NEAR(at_site(rows, toy.acceptor(all[i]), "usage"), 0.75, 0.05) << model << i;
        }
        EXPECT_EQ(ok("grep -cw ES events"), "180\n");
    }
}

TEST_F(Limits, AGeneWithAThousandTranscripts) {
    Toy toy;
    const auto form = [](unsigned cassettes) {
        Exons exons = {{1000, 1200}};
        for (Position i = 0; i < 10; ++i) {
            if ((cassettes >> i & 1U) != 0) exons.push_back({2000 + 1000 * i, 2100 + 1000 * i});
            exons.push_back({2500 + 1000 * i, 2700 + 1000 * i});
        }
        return exons;
    };
    for (unsigned cassettes = 0; cassettes < 1024; ++cassettes)
        toy.transcript("G", form(cassettes));
    write(toy.tile(form(1023), 1).tile(form(0), 1));
    EXPECT_NEAR(
        at_site(parse_table(ok(capped + quant + "s.bam")), toy.acceptor({6000, 0}), "usage"), 0.5,
        0.05);
}

TEST_F(Limits, AGenePastTheLimitIsFlaggedAndTheOthersAreFitted) {
    Toy toy = cassette_gene(3, 1);
    Exons many;
    for (Position i = 0; i < 10'001; ++i) many.push_back({40'000 + 15 * i, 40'002 + 15 * i});
    write(toy.transcript("H", many).read({{40'000, 40'002}, {40'015, 40'017}}));
    EXPECT_EQ(ok(capped + quant + "s.bam -o usage; grep -w H usage | cut -f 10,17 | uniq"),
              "NA\ttoo_complex\n");
    EXPECT_NEAR(at_site(parse_table(ok("head -n 5 usage")), toy.acceptor(exon_b), "usage"), 0.75,
                0.03);
}

TEST_F(Limits, ContigsOfBillionsOfBases) {
    for (const Position length : {Position{600'000'000}, Position{6'000'000'000}}) {
        Toy toy(Strand::minus, "chr1", length);
        toy.transcript("G", {exon_a, exon_b, exon_c}).tile({exon_a, exon_b, exon_c}, 3);
        scratch.write("genes.gtf", toy.tile({exon_a, exon_c}).gtf());
        scratch.write("s.sam", toy.sam());
        const bool fits_bam = length < INT32_MAX;
        if (fits_bam) ok("samtools view --write-index -o s.bam s.sam");
        const auto rows =
            parse_table(ok(capped + quant + "--gene G " + (fits_bam ? "s.bam" : "s.sam")));
        EXPECT_NEAR(at_site(rows, toy.acceptor(exon_b), "usage"), 0.75, 0.03);
    }
}

TEST_F(Limits, AHundredThousandContigs) {
    write(cassette_gene(3, 1));
    const std::string expected = ok(quant + "s.bam");
    ok("(seq -f $'@SQ\\tSN:scaffold%g\\tLN:1000' 100000; tail -n +2 s.sam) | samtools view -o "
       "s.bam");
    EXPECT_EQ(ok(capped + quant + "s.bam"), expected);
}

TEST_F(Limits, InputPastALimitIsRefusedQuickly) {
    write(cassette_gene(1, 1));
    const std::string endless = "<(tr '\\0' A </dev/zero 2>/dev/null)";
    expect_refusal(capped + "mcsplicer quant -o kept s.bam -a " + endless, 1, {"line 1", "16 MiB"});
    expect_refusal(capped + quant + "-o kept <(head -n 2 s.sam; cat " + endless + " 2>/dev/null)",
                   1, {"line 3", "16 MiB"});
    ok("sed -i 1s/21001/1/ genes.gtf; sed -i 's/23300/2000000000/' genes.gtf");
    expect_refusal(capped + quant + "-o kept s.bam", 1, {"genes.gtf", "gene G", "span more than"});
}

}  // namespace mcsplicer::test::limits
