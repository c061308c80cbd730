#include "mcsplicer/core/error.hpp"
#include "mcsplicer/io/encoding.hpp"
#include "mcsplicer/tables/table_reader.hpp"
#include "support/commands.hpp"

namespace mcsplicer::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class Spreadsheets : public CommandTest {
protected:
    // Each row is a position, and the fragments using and considered.
    std::vector<double> considered(const std::vector<std::string>& rows) {
        std::string text = "site_id\tusage\tposition\tfragments_using\tfragments_considered\n";
        for (const std::string& row : rows) text += "s\t0.5\t" + row + "\n";
        TableReader table(scratch.write("t.tsv", text));
        std::vector<double> counts;
        while (table.next()) counts.push_back(table.number(4));
        return counts;
    }

    void expect_grouping(const std::vector<std::string>& rows, const std::string& place) {
        EXPECT_THAT([&] { considered(rows); },
                    testing::ThrowsMessage<DataError>(
                        testing::AllOf(HasSubstr(place), HasSubstr("grouped in thousands"))));
    }
};

TEST_F(Spreadsheets, CountsGroupedInThousandsAreRefused) {
    expect_grouping({"7\t1\t20", "8\t987\t1.006"}, "line 3: fragments_considered is 1.006");
    expect_grouping({"7\t1\t20", "8\t1.006\t1.006", "9\t2.040\t3.117"}, "line 3: fragments_using");
    expect_grouping({"21.301\t1\t20"}, "position is 21.301");
    for (const std::string count : {"1,006", "1 006", "1'006", "1\u00A0006", "1.234.567"})
        expect_grouping({"7\t1\t" + count}, "line 2");
}

TEST_F(Spreadsheets, DecimalsStayValid) {
    EXPECT_THAT(considered({"7\t1.006\t2.117", "8\t3.002\t3.002", "9\t0.5\t12.25"}),
                ElementsAre(2.117, 3.002, 12.25));
    EXPECT_THAT(considered({"7\t1.006\t2.117", "8\t3.002\t1500"}), ElementsAre(2.117, 1500));
    EXPECT_THAT(considered({"7\t12.345\t23.456", "8\t34.567\t45.678"}),
                ElementsAre(23.456, 45.678));
    EXPECT_THAT(considered({"7\t1.000\t2.000", "8\t3.000\t4.000"}), ElementsAre(2, 4));
}

TEST_F(Spreadsheets, ALoneAmbiguousCountGetsAWarning) {
    ok("cp " + shell_quoted(project_file("tests/formats/v1/quant/events.tsv")) + " .\n" +
       R"(sed -i 's/\t184\t/\t1.006\t/' events.tsv)");
    const Outcome outcome = run("mcsplicer report -o r.html events.tsv");
    EXPECT_EQ(outcome.exit_code, 0);
    EXPECT_THAT(outcome.err,
                HasSubstr("line 2: fragments_inclusion is 1.006, which is read as a fraction"));
}

TEST_F(Spreadsheets, OtherCodePagesAreToldFromTheWesternOne) {
    const auto saved = [this](const std::string& text, const std::string& code_page) {
        return ok("printf %s " + shell_quoted(text) + " | iconv -f UTF-8 -t " + code_page);
    };
    for (const std::string text : {"traité", "Größe", "5 µM ± 2°C", "«\u00A0Été\u00A0»", "infecção",
                                   "þýðing", "Šárka’s", "mm³", "à", "a–b"}) {
        EXPECT_EQ(garbling_in(text), "") << text;
        EXPECT_EQ(garbling_in(saved(text, "CP1252")), "") << text;
    }
    for (const auto& [text, code_page] :
         std::map<std::string, std::string>{{"опыт", "CP1251"},
                                            {"до_1", "CP1251"},
                                            {"μάρτυρας", "CP1253"},
                                            {"对照", "GBK"},
                                            {"サンプル", "SHIFT_JIS"},
                                            {"대조군", "EUC-KR"},
                                            {"białko", "CP1250"},
                                            {"behandelt_für", "MACINTOSH"}}) {
        EXPECT_EQ(garbling_in(text), "") << text;
        EXPECT_THAT(garbling_in(saved(text, code_page)), HasSubstr("not Western")) << text;
    }
    for (const std::string text : {"traitÃ©", "5 ÂµM", "trait\uFFFD"})
        EXPECT_THAT(garbling_in(text), HasSubstr("wrong encoding")) << text;
}

TEST_F(Spreadsheets, EachKindOfFileWarnsOnceOfGarbledNames) {
    write(cassette_gene(1, 1));
    ok("mcsplicer quant --bootstraps 0 -a genes.gtf -o u.tsv s.bam\n"
       "save() { iconv -f UTF-8 -t CP1251 >$1; }\n"
       "sed s/G/ген/g u.tsv | save table.tsv; sed s/G/ген/g genes.gtf | save old.gtf\n"
       R"(printf 'sample,group\ns,опыт\n' | save sheet.csv; printf '>ген\nTTTTCAG\n' | save i.fa)");
    for (const auto& [command, place] : std::map<std::string, std::string>{
             {"report -o r.html table.tsv", "table.tsv, line 2"},
             {"report -o r.html --samples sheet.csv --group-by group u.tsv", "sheet.csv, line 2"},
             {"annotate -a genes.gtf table.tsv", "table.tsv, line 2"},
             {"branchpoints --sequences i.fa", "i.fa, line 1"},
             {"count -a old.gtf s.bam", "old.gtf, line 1"}}) {
        const std::string said = ok("mcsplicer " + command + " 2>&1 >out | grep 'not Western'");
        EXPECT_THAT(said, HasSubstr(place));
        EXPECT_EQ(std::ranges::count(said, '\n'), 1) << said;
    }
}

}  // namespace
}  // namespace mcsplicer::test
