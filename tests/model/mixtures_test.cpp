#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "support/genes.hpp"

namespace mcsplicer::test {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr Interval head{1000, 1600};
constexpr Interval cassette{2000, 2120};
constexpr Interval tail{3000, 3600};

std::vector<Row> usage_table(const Toy& toy, std::vector<std::string> options = {}) {
    const Scratch scratch;
    const Outcome run = toy.quant(scratch, std::move(options));
    EXPECT_EQ(run.exit_code, 0) << run.err;
    return parse_table(run.out);
}

// The table that an option such as --events writes.
std::vector<Row> extra_table(const Toy& toy, const std::string& option) {
    const Scratch scratch;
    const Outcome run = toy.quant(scratch, {option, scratch.path("extra.tsv")});
    EXPECT_EQ(run.exit_code, 0) << run.err;
    return parse_table(read_file(scratch.path("extra.tsv")));
}

double usage_at(const std::vector<Row>& rows, const std::string& site) {
    return number(find_row(rows, "site_id", site), "usage");
}

class EachModel : public testing::TestWithParam<std::string> {
protected:
    // Three molecules in ten take the `first` form, and so splice at the site.
    static void expect_shares_back(const Exons& first, const Exons& second, Interval exon,
                                   bool at_donor) {
        for (const Sequencing& how : {Sequencing{50}, Sequencing{50, 140, Protocol::reverse}}) {
            std::vector<double> usages;
            for (const Strand side : {Strand::plus, Strand::minus}) {
                Toy toy(side);
                toy.transcript("G", first).transcript("G", second);
                toy.tile(first, 3, how).tile(second, 7, how);
                const auto rows = usage_table(toy, {"--model", GetParam(), "--bootstraps", "8"});
                const Row row =
                    find_row(rows, "site_id", at_donor ? toy.donor(exon) : toy.acceptor(exon));
                usages.push_back(number(row, "usage"));
                EXPECT_LT(number(row, "usage_low"), 0.3);
                EXPECT_GT(number(row, "usage_high"), 0.3);
            }
            // The paper's chain takes no account of the places that a read lacks near the ends.
            EXPECT_NEAR(usages[0], 0.3, GetParam() == "paper" ? 0.03 : 0.015);
            EXPECT_NEAR(usages[0], usages[1], 1e-4);
        }
    }
};

TEST_P(EachModel, GivesBackTheShareOfASkippedExon) {
    expect_shares_back({head, cassette, tail}, {head, tail}, cassette, false);
}

TEST_P(EachModel, GivesBackTheShareOfAnAlternativeDonor) {
    expect_shares_back({head, tail}, {{head.start, head.end + 90}, tail}, head, true);
}

TEST_P(EachModel, GivesBackTheShareOfAnAlternativeAcceptor) {
    const Interval longer{tail.start - 90, tail.end};
    expect_shares_back({head, longer}, {head, tail}, longer, false);
}

TEST_P(EachModel, GivesBackTheShareOfARetainedIntron) {
    // With long flanks, because the paper's chain takes their thin ends for low expression.
    const Interval flank{100, 1600};
    expect_shares_back({flank, {1800, 3300}}, {{flank.start, 3300}}, flank, true);
}

TEST_P(EachModel, ThreeReadsGiveAWideInterval) {
    Toy toy;
    toy.transcript("G", {head, tail}).read({{1570, 1600}, {3000, 3020}}, 3);
    const Row row =
        find_row(usage_table(toy, {"--model", GetParam()}), "site_id", toy.acceptor(tail));
    EXPECT_LT(number(row, "usage_low"), 0.65);
    EXPECT_EQ(number(row, "usage_high"), 1);
    EXPECT_THAT(row.at("flags"), HasSubstr("low_coverage"));
}

TEST_P(EachModel, AnEventsPsiIsItsAcceptorsUsage) {
    Toy toy;
    toy.transcript("G", {head, cassette, tail}).transcript("G", {head, tail});
    toy.tile({head, cassette, tail}, 3).tile({head, tail}, 2);
    const Scratch scratch;
    const Outcome run = toy.quant(scratch, {"--model", GetParam(), "--events", scratch.path("e")});
    EXPECT_NEAR(number(find_row(parse_table(read_file(scratch.path("e"))), "type", "ES"), "psi"),
                usage_at(parse_table(run.out), toy.acceptor(cassette)), 2e-3);
}

INSTANTIATE_TEST_SUITE_P(Models, EachModel, testing::Values("guided", "junction", "paper"),
                         [](const auto& named) { return named.param; });

// Cassette exons between constant ones, each included by its own share of ten molecules. The
// annotation has only the transcripts with all of them and with none.
void expect_independent_cassettes(int cassettes, double tolerance) {
    const auto included_by = [](int exon) { return 1 + exon * 7 % 9; };
    const auto exon_at = [](int i) { return Interval{1000 + 400 * i, 1080 + 400 * i}; };
    const auto molecule = [&](const auto& includes) {
        Exons exons = {{100, 500}};
        for (int i = 0; i < cassettes; ++i) {
            if (includes(i)) exons.push_back(exon_at(2 * i));
            exons.push_back(exon_at(2 * i + 1));
        }
        exons.back().end += 300;
        return exons;
    };
    Toy toy(Strand::plus, "chr1", 200'000);
    toy.transcript("G", molecule([](int) { return true; }));
    toy.transcript("G", molecule([](int) { return false; }));
    for (int m = 0; m < 10; ++m) {
        const Exons exons = molecule([&](int i) { return (m + 3 * i) % 10 < included_by(i); });
        Position length = 0;
        for (const Interval exon : exons) length += exon.length();
        toy.fragments(exons, static_cast<int>(length / 4));
    }
    const auto rows = usage_table(toy);
    double error = 0;
    for (int i = 0; i < cassettes; ++i) {
        const Row row = find_row(rows, "site_id", toy.acceptor(exon_at(2 * i)));
        const double truth = included_by(i) / 10.0;
        // The fit prefers few paths, which ties the choices together and can just miss.
        EXPECT_LE(number(row, "usage_low"), truth + 0.02) << i;
        EXPECT_GE(number(row, "usage_high"), truth - 0.02) << i;
        error += std::abs(number(row, "usage") - truth) / cassettes;
    }
    EXPECT_LT(error, tolerance);
}

TEST(GuidedModel, FindsTheCombinationsThatTheAnnotationLacks) {
    for (const int cassettes : {2, 5, 12, 30}) {
        SCOPED_TRACE(cassettes);
        expect_independent_cassettes(cassettes, 0.04);  // one standard error at this depth
    }
}

TEST(GuidedModel, FitsAGeneWith180CassetteExons) {
    expect_independent_cassettes(180, 0.05);
}

TEST(GuidedModel, FindsBothFormsWhicheverIsTheCommoner) {
    const Exons kept = {{head.start, cassette.end}};
    for (const Exons& other : {kept, Exons{{head.start, head.end + 90}, cassette}}) {
        for (const int tenths : {1, 3, 5, 7}) {
            Toy toy;
            toy.transcript("G", {head, cassette}).transcript("G", other);
            toy.tile({head, cassette}, tenths).tile(other, 10 - tenths);
            EXPECT_NEAR(usage_at(usage_table(toy), toy.donor(head)), tenths / 10.0, 0.03);
        }
    }
}

TEST(GuidedModel, SeesARareFormInRoughDeepCoverage) {
    const Exons usual = {head, cassette, tail};
    Toy toy;
    toy.transcript("G", usual).transcript("G", {head, tail});
    // Most fragments pile up at a few starts, as with poor priming.
    double usual_per_start = 0;
    for (Position start = 0; start < 1270; ++start) {
        const int copies = start * start % 97 < 3 ? 300 : 10;
        toy.read(slice(usual, start, 50), copies);
        usual_per_start += copies / 1270.0;
    }
    for (Position start = 560; start < 590; ++start) toy.read(slice({head, tail}, start, 50));
    const Row row = find_row(usage_table(toy), "site_id", toy.acceptor(cassette));
    const double rare = 30.0 / 49 / usual_per_start;
    EXPECT_NEAR(std::log2((1 - number(row, "usage")) / rare), 0, 1);
    EXPECT_GT(number(row, "usage_se"), 0);
}

TEST(GuidedModel, DeepLongReadsGiveTheirCountedShare) {
    // The annotation has each cassette only with the other, and the reads need one alone.
    const Interval middle{2500, 2600};
    const Interval second{2700, 2800};
    const Exons both = {head, cassette, middle, second, tail};
    const Exons neither = {head, middle, tail};
    Toy toy;
    toy.transcript("G", both).transcript("G", neither);
    toy.read(both, 3000).read(neither, 2000).read({head, cassette, middle, tail}, 5000);
    const auto rows = usage_table(toy);
    EXPECT_NEAR(usage_at(rows, toy.acceptor(cassette)), 0.8, 0.01);
    const Row row = find_row(rows, "site_id", toy.acceptor(second));
    EXPECT_NEAR(number(row, "usage"), 0.3, 0.01);
    EXPECT_LT(number(row, "usage_high") - number(row, "usage_low"), 0.2);
}

TEST(GuidedModel, FitsAGeneOfMoreTranscriptsThanASetHolds) {
    const auto exon_at = [](int i) { return Interval{1000 + 500 * i, 1150 + 500 * i}; };
    Toy toy;
    for (unsigned choices = 0; choices < 128; ++choices) {
        Exons exons = {{100, 600}};
        for (unsigned i = 0; i < 7; ++i) {
            if ((choices >> i & 1U) != 0) exons.push_back(exon_at(static_cast<int>(2 * i)));
            exons.push_back(exon_at(static_cast<int>(2 * i + 1)));
        }
        exons.back().end += 400;
        Position length = 0;
        for (const Interval exon : exons) length += exon.length();
        toy.transcript("G", exons).fragments(exons, static_cast<int>(length / 17));
    }
    const auto rows = usage_table(toy, {"--bootstraps", "0"});
    for (int i = 0; i < 7; ++i)
        EXPECT_NEAR(usage_at(rows, toy.acceptor(exon_at(2 * i))), 0.5, 0.025);
}

// MISO's estimate maximises a likelihood in the fragments that only the inclusive form, only the
// exclusive form, and both can give (Katz et al. 2010, supplementary note).
TEST(Events, ALoneSkippedExonGivesMisosClosedForm) {
    const Exons in = {head, cassette, tail};
    const Exons out = {head, tail};
    Toy toy;
    toy.transcript("G", in).transcript("G", out).tile(in, 5).tile(out, 8);
    const double places_in = 1320 - 49;
    const double places_out = 1200 - 49;
    const double only_in = 5 * (120 + 49);
    const double only_out = 8 * 49;
    const double both = 13 * (places_out - 49);
    // The score is zero at a root of a f² + b f + c, f being the inclusive form's share of reads.
    const double d = 1 / places_in - 1 / places_out;
    const double a = -(only_in + only_out + both) * d;
    const double b = (only_in + both) * d - (only_in + only_out) / places_out;
    const double c = only_in / places_out;
    const double f = (-b - std::sqrt(b * b - 4 * a * c)) / (2 * a);
    const double psi = f / places_in / (f / places_in + (1 - f) / places_out);
    EXPECT_NEAR(number(find_row(extra_table(toy, "--events"), "type", "ES"), "psi"), psi, 0.01);
}

// All four combinations of two cassette exons, at 4, 1, 2 and 3 molecules.
Toy two_cassettes(Position between, const Sequencing& how) {
    const Interval middle{2500, 2500 + between};
    const Interval second{5000, 5100};
    const Interval last{6000, 6600};
    const std::vector<std::pair<Exons, int>> forms = {{{head, cassette, middle, second, last}, 4},
                                                      {{head, cassette, middle, last}, 1},
                                                      {{head, middle, second, last}, 2},
                                                      {{head, middle, last}, 3}};
    Toy toy;
    for (const auto& [exons, copies] : forms) toy.transcript("G", exons).tile(exons, copies, how);
    return toy;
}

TEST(Isoforms, FarApartChoicesAreNotIdentifiableButTheirPsisAre) {
    const Toy toy = two_cassettes(900, {50, 160});
    std::vector<double> psis;
    for (const Row& row : extra_table(toy, "--events")) psis.push_back(number(row, "psi"));
    EXPECT_THAT(psis, testing::Pointwise(testing::DoubleNear(0.02), {0.5, 0.6}));

    const auto rows = extra_table(toy, "--isoforms");
    ASSERT_EQ(rows.size(), 4U);
    for (const Row& row : rows) {
        EXPECT_THAT(row.at("flags"), HasSubstr("not_identifiable"));
        EXPECT_EQ(row.at("group"), rows[0].at("group"));
    }
    // With those PSIs, anything from 0.1 to 0.5 could have both exons.
    const Row both = find_row(rows, "transcript_id", "G.1");
    EXPECT_LE(number(both, "share_low"), 0.1);
    EXPECT_GE(number(both, "share_high"), 0.5);
}

TEST(Isoforms, FragmentsThatSpanBothChoicesTellThemApart) {
    const auto rows = extra_table(two_cassettes(60, {70, 200}), "--isoforms");
    const std::array shares = {0.4, 0.1, 0.2, 0.3};
    for (std::size_t t = 0; t < shares.size(); ++t) {
        const Row row = find_row(rows, "transcript_id", "G." + std::to_string(t + 1));
        EXPECT_THAT(row.at("flags"), Not(HasSubstr("not_identifiable")));
        EXPECT_NEAR(number(row, "share"), shares[t], 0.025);
        EXPECT_NEAR(number(row, "tpm"), 1e6 * shares[t], 25'000);
    }
}

TEST(Isoforms, AnyOfSeveralIdenticalTranscriptsMayHaveEveryMolecule) {
    Toy toy;
    for (int copy = 0; copy < 4; ++copy) toy.transcript("G", {head, tail});
    const auto rows = extra_table(toy.tile({head, tail}), "--isoforms");
    ASSERT_EQ(rows.size(), 4U);
    for (const Row& row : rows) {
        EXPECT_EQ(number(row, "share_low"), 0);
        EXPECT_NEAR(number(row, "share_high"), 1, 1e-4);
        EXPECT_NEAR(number(row, "tpm"), 1e6 * number(row, "share"), 100);
    }
}

TEST(Isoforms, SayWhenTheAnnotationDoesNotExplainTheReads) {
    Toy toy;
    toy.transcript("G", {head, cassette, tail}).tile({head, cassette, tail}, 2);
    EXPECT_EQ(extra_table(toy, "--isoforms").at(0).at("flags"), "PASS");
    toy.tile({head, tail}, 2);
    const Row row = extra_table(toy, "--isoforms").at(0);
    EXPECT_THAT(row.at("flags"), HasSubstr("unexplained_reads"));
    EXPECT_NEAR(number(row, "unexplained"), 1151.0 / (1151 + 1271), 0.05);
}

double enoph1_usage(const std::string& sample, const std::string& model) {
    const std::string stem = real_data("enoph1/ENOPH1_" + sample);
    const Outcome run =
        run_mcsplicer({"quant", "--model", model, "-a", stem + ".gtf", stem + ".bam"});
    const Row row = find_row(parse_table(run.out), "site_id", "4:83378068:+:acceptor");
    EXPECT_LT(number(row, "usage_low"), number(row, "usage"));
    EXPECT_GE(number(row, "usage_high"), number(row, "usage"));
    return number(row, "usage");
}

TEST(RealData, Enoph1GivesThePapersValues) {
    SKIP_WITHOUT_REAL_DATA();
    EXPECT_NEAR(enoph1_usage("S36", "paper"), 0.624, 0.01);
    EXPECT_NEAR(enoph1_usage("S5", "paper"), 0.991, 0.01);
    EXPECT_NEAR(enoph1_usage("S36", "guided"), 0.624, 0.05);
    EXPECT_NEAR(enoph1_usage("S5", "guided"), 0.991, 0.05);
}

}  // namespace
}  // namespace mcsplicer::test
