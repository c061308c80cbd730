#include "mcsplicer/design/sample_sheet.hpp"

#include <gmock/gmock.h>

#include "mcsplicer/core/error.hpp"
#include "support/files.hpp"

namespace mcsplicer::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

SampleSheet sheet_of(std::string_view text, std::string_view sample_column = "sample") {
    const Scratch scratch;
    return SampleSheet(scratch.write("sheet.csv", text), sample_column);
}

TEST(SampleSheet, FindsTheHeaderAndTheSeparator) {
    for (const std::string_view text : {
             "sample,group\na,x\nb,y\n",
             "Sample\ngroup;sample\nx;a\ny;b",
             "Study 7, second batch\n\nsample\tgroup\na\tx\nb\ty\n",
             "Samples,,\n,,\nsample,group,\na,x,\n,,\nb,y,\n",
             "sep=;\nsample;group;note\na;x;one, two, three\nb;y\n",
             "#sample\tgroup\n# the controls\na\tx\nb\ty\n",
             "sample,group,note\na,x,\"two\nlines, \"\"quoted\"\"\"\nb,y,5\" wide\n",
             "sample,group\na,x\nsample,group\nb,y\n",
             "sample  group\na   x\nb\ty\n",
             "sample\u00A0,group\n\" a \" ,x\u200B\nb, \"y\"\n",
             // As R writes it: write.csv and write.table, with names or numbers for the rows.
             "\"\",\"group\"\n\"a\",\"x\"\n\"b\",\"y\"\n",
             "\"\",\"sample\",\"group\"\n\"1\",\"a\",\"x\"\n\"2\",\"b\",\"y\"\n",
             "group\tage\na\tx\t1\nb\ty\t2\n",
             "\"group\"\n\"a\" \"x\"\n\"b\" \"y\"\n",
             "\"sample\" \"group\"\n\"1\" \"a\" \"x\"\n\"2\" \"b\" \"y\"\n",
             "A title\n,group\na,x\nb,y\n",
             "A title,\n,group\na,x\nb,y\n",
             "A title, with a comma\n,group\na,x\nb,y\n",
         }) {
        SCOPED_TRACE(text);
        const SampleSheet sheet = sheet_of(text);
        EXPECT_THAT(sheet.samples(), ElementsAre("a", "b"));
        EXPECT_THAT(sheet.levels(sheet.column("GROUP")), ElementsAre("x", "y"));
    }
}

TEST(SampleSheet, MayHoldOnlyNames) {
    EXPECT_THAT(sheet_of("sample\nday 1\nday 2\n").samples(), ElementsAre("day 1", "day 2"));
    EXPECT_THAT(sheet_of("Controls\nsample\na\nb\n").samples(), ElementsAre("a", "b"));
}

TEST(SampleSheet, TakesNamesFromTheColumnAskedFor) {
    EXPECT_THAT(sheet_of("sample,Run\na,r1\na,r2\n", "run").samples(), ElementsAre("r1", "r2"));
}

TEST(SampleSheet, NaIsAMissingValue) {
    EXPECT_EQ(sheet_of("sample,age\na,NA\n").value(0, 1), "");
}

TEST(SampleSheet, NamesEachMistake) {
    const std::vector<std::pair<std::string, std::string>> cases = {
        {"\n\n", "is empty"},
        {"sample,group\n", "lists no samples"},
        {"id,group\na,x\n", "no column called sample; its columns are id, group"},
        {"sample,group\na,x\n\na,y\n", "line 4: sample a is also on line 2"},
        {"sample,group\na,x\nA,y\n", "line 3: sample A is spelt a on line 2"},
        {"sample,group\na,x\n,y\n", "line 3: has no sample name"},
        {"sample,group\na,x\nb,y,1\nc,z\n", "line 3: has 3 cells but the header, on line 1, has 2"},
        {"sample,group\na,\"x\nb,y\n", "line 2: a quote (\") opens and never closes"},
        {"sample,group\na,wt\nb,WT\n", "line 3: group is WT here but wt on line 2"},
        {"sample,group\na,wild type\nb,wild_type\n", "group is wild_type here but wild type"},
        {"sample,group,Group\na,x,y\n", "columns 2 and 3 are both called group"},
        {"sample,kind\na,x\n", "no column called group; its columns are sample, kind"},
    };
    for (const auto& mistake : cases) {
        const auto read = [&] {
            const SampleSheet sheet = sheet_of(mistake.first);
            return sheet.levels(sheet.column("group"));
        };
        EXPECT_THAT(read, ThrowsMessage<DataError>(HasSubstr(mistake.second))) << mistake.first;
    }
}

TEST(SampleSheet, SignsAndPointsTellLevelsApart) {
    const SampleSheet sheet =
        sheet_of("sample,group\na,CD4-\nb,CD4\nc,1.5\nd,15\ne,1_5\nf,+/-\ng,-/+");
    EXPECT_EQ(sheet.levels(1).size(), 7U);
}

}  // namespace
}  // namespace mcsplicer::test
