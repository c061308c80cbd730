#include "mcsplicer/tables/table_reader.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "mcsplicer/core/error.hpp"
#include "support/files.hpp"

namespace mcsplicer::test {
namespace {

TEST(TableReader, TellsTheKindFromTheHeader) {
    const Scratch scratch;
    const auto kinds = [&](std::string_view header) {
        const TableReader table(scratch.write("table", header));
        return std::pair(table.kind(), table.subject());
    };
    using enum TableKind;
    EXPECT_EQ(kinds("sample\tsite_id\tusage\n"), std::pair(usage, usage));
    EXPECT_EQ(kinds("psi\tevent_id\n"), std::pair(events, events));
    EXPECT_EQ(kinds("transcript_id\tshare\n"), std::pair(isoforms, isoforms));
    EXPECT_EQ(kinds("event_id\tdelta\tq_value\n"), std::pair(diff, events));
}

TEST(TableReader, ReadsTablesThatWereJoinedOrWrittenBackByR) {
    const Scratch scratch;
    TableReader table(scratch.write(
        "table", "site_id\tusage\ns1\t0.25\n\n\"site_id\"\t\"usage\"\r\n\"s2\"\tNA\r\n"));
    ASSERT_TRUE(table.next());
    EXPECT_EQ(table.number(table.column("usage")), 0.25);
    ASSERT_TRUE(table.next());
    EXPECT_EQ(table.text(table.id_column()), "s2");
    EXPECT_TRUE(std::isnan(table.number(1)));
    EXPECT_FALSE(table.next());
}

TEST(TableReader, RefusesDamageByLine) {
    const Scratch scratch;
    const std::vector<std::pair<std::string, std::string>> cases = {
        {"", "is empty"},
        {"site_id,usage\n", "line 1: is not the header of a usage, events, introns, isoforms or"},
        {"site_id\tusage\ns1\t1\ns2", "line 3: has 1 cells but the header has 2"},
        {"site_id\tusage\ns1\t1\t1\n", "line 2: has 3 cells"},
        {"site_id\tusage\ns1\t0,5\n", "line 2: usage is '0,5', not a number"},
    };
    for (const auto& damage : cases) {
        const auto read = [&] {
            TableReader table(scratch.write("table", damage.first));
            while (table.next()) EXPECT_EQ(table.number(1), 1);
        };
        EXPECT_THAT(read, testing::ThrowsMessage<DataError>(testing::HasSubstr(damage.second)));
    }
}

}  // namespace
}  // namespace mcsplicer::test
