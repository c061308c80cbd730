#include <gmock/gmock.h>

#include "mcsplicer/core/error.hpp"
#include "mcsplicer/report/clustering.hpp"
#include "mcsplicer/report/results_builder.hpp"
#include "mcsplicer/report/row_choice.hpp"
#include "support/files.hpp"

namespace mcsplicer {
namespace {

using testing::ElementsAre;

// Each table's rows are "sample site gene usage".
Results joined(const std::vector<std::vector<std::string>>& tables) {
    const test::Scratch scratch;
    ResultsBuilder builder(TableKind::usage);
    for (const auto& rows : tables) {
        std::string text =
            "sample site_id gene_id usage gene_name usage_low usage_high fragments_considered "
            "flags\n";
        for (const std::string& row : rows) text += row + " name NA NA 50 PASS\n";
        std::ranges::replace(text, ' ', '\t');
        TableReader table(scratch.write("usage.tsv", text));
        builder.add(table);
    }
    return builder.results();
}

std::vector<int> values_of(const Results& results, std::size_t sample) {
    std::vector<int> values;
    for (std::size_t row = 0; row < results.rows.size(); ++row)
        values.push_back(results.samples[sample].at(row).value);
    return values;
}

// A list of values in hundredths for each sample. A negative one rests on a single fragment.
Results results_of(const std::vector<std::vector<int>>& samples) {
    Results results;
    results.rows.resize(samples.front().size());
    for (const std::vector<int>& values : samples) {
        auto& cells = results.samples.emplace_back().cells;
        for (const int value : values)
            cells.push_back(
                {static_cast<std::uint8_t>(std::abs(value)), 0, 0, 1, value < 0 ? 1.F : 50.F});
    }
    return results;
}

TEST(ResultsBuilder, ReadsANameAsExcelSavesItAndRefusesARowOfTotals) {
    const Results results = joined({{"Zo\xEB x G 0.1"}, {"Zoë y G 0.2"}});
    ASSERT_EQ(results.samples.size(), 1);
    EXPECT_EQ(results.samples[0].name, "Zoë");
    EXPECT_THROW(joined({{"a x G 0.1", "Total   0.1"}}), DataError);
}

TEST(ResultsBuilder, MatchesRowsBySiteAndGeneWhateverTheirOrder) {
    const Results results = joined({{"a s1 G 0.1", "a s1 H 0.2", "a s2 G NA"},
                                    {"b s3 G 0.9", "b s1 H 0.404", "b s1 G 0.306"}});
    EXPECT_THAT(values_of(results, 0), ElementsAre(10, Measure::none, 20, Measure::none));
    EXPECT_THAT(values_of(results, 1), ElementsAre(31, Measure::none, 40, 90));
    EXPECT_EQ(results.joined_by_id_alone, 0);
}

TEST(ResultsBuilder, FallsBackOnTheSiteOnlyWhereNoRowHasItsGene) {
    EXPECT_THAT(values_of(joined({{"a s1 G 0.1"}, {"b s1 H 0.2", "b s1 G 0.3"}}), 1),
                ElementsAre(30, 20));
    const Results renamed = joined({{"a s1 STRG.1 0.1"}, {"b s1 STRG.7 0.2"}});
    EXPECT_THAT(values_of(renamed, 1), ElementsAre(20));
    EXPECT_EQ(renamed.joined_by_id_alone, 1);
}

TEST(ResultsBuilder, RefusesARepeatedRowAndAPercentage) {
    EXPECT_THROW(joined({{"a s1 G 0.1"}, {"a s1 G 0.2"}}), DataError);
    EXPECT_THROW(joined({{"a s1 G 62"}}), DataError);
}

TEST(RowChoice, KeepsSignificantRowsThenTheWidestAndCountsTheRest) {
    Results results =
        results_of({{50, 100, 10, -5, Measure::none, 40}, {52, 100, 90, -95, Measure::none, 47}});
    results.comparisons.push_back({{"diff", "diff", {ReportedChange{.q = 0.01}}}});
    const RowChoice choice = choose_rows(results, 2);
    EXPECT_THAT(choice.kept, ElementsAre(0, 2));
    EXPECT_EQ(choice.steady, 2);
    EXPECT_EQ(choice.widest_steady_range, 7);
    EXPECT_EQ(choice.thinly_covered, 1);
    EXPECT_EQ(choice.without_value, 1);
    EXPECT_EQ(choice.significant, 0);
}

TEST(RowChoice, ASmallTableLeavesItsRoomToALargeOne) {
    Results large;
    large.rows.resize(100'000);
    large.samples.resize(98);
    Results small = large;
    small.rows.resize(1000);
    const std::size_t alone = row_limits({&large}).front();
    EXPECT_LT(alone, large.rows.size());
    EXPECT_THAT(row_limits({&large, &small}), ElementsAre(alone - 1000, 1000));
}

// The corners of a rectangle of 0.6 by 0.2, whose sides are the components.
TEST(Clustering, FindsTheSidesOfARectangle) {
    const Clustering found =
        cluster_samples(results_of({{20, 40, 100}, {80, 40, 100}, {20, 60, 100}, {80, 60, 100}}))
            .value();
    EXPECT_EQ(found.rows, 2);
    EXPECT_NEAR(found.explained[0], 0.36 / (0.36 + 0.04), 1e-9);
    EXPECT_NEAR(found.components[1][0], 0.3, 1e-9);
    EXPECT_NEAR(found.components[1][1], -0.1, 1e-9);
    ASSERT_EQ(found.merges.size(), 3);
    EXPECT_EQ(found.merges[0].second - found.merges[0].first, 2);
    EXPECT_NEAR(found.merges[0].distance, 0.2 / 2, 1e-9);
    EXPECT_NEAR(found.merges[2].distance, (0.6 / 2 + 0.8 / 2) / 2, 1e-9);
}

TEST(Clustering, LeavesOutASampleWithoutReadsAndNeedsThree) {
    EXPECT_THAT(
        cluster_samples(results_of({{20, 40}, {-1, -1}, {80, 40}, {20, 60}})).value().samples,
        ElementsAre(0, 2, 3));
    EXPECT_FALSE(cluster_samples(results_of({{20, 40}, {80, 50}})));
    EXPECT_FALSE(cluster_samples(results_of({{20, 40}, {20, 40}, {20, 40}})));
}

}  // namespace
}  // namespace mcsplicer
