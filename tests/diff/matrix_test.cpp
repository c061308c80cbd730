#include "diff/diff_fixture.hpp"
#include "mcsplicer/tables/workbook.hpp"

namespace mcsplicer::test {
namespace {

class Matrix : public DiffCommand {
protected:
    Matrix() {
        write_usage("a.tsv", donor_row("a", 10, "SEPT2", 25) + donor_row("a", 10, "=1+1", 100) +
                                 donor_row("a", 90, "007", 1, 4));
        write_usage("b.tsv", donor_row("b", 10, "SEPT2", 50) + donor_row("b", 10, "=1+1", 100) +
                                 donor_row("b", 50, "123", 12345, 100000) +
                                 donor_row("b", 90, "007", 75));
    }

    // Each sheet's name and rows, as another library reads them. A formula would be None.
    [[nodiscard]] std::string cells(const std::string& book) const {
        return output(
            "PATH=/usr/bin:$PATH python3 -c 'import openpyxl\n"
            "for sheet in openpyxl.load_workbook(\"" +
            book +
            "\", data_only=True):\n"
            "    print(sheet.title, *sheet.values, sep=\"\\n\")'");
    }
    [[nodiscard]] bool can_read_workbooks() const {
        return shell("PATH=/usr/bin:$PATH python3 -c 'import openpyxl'").exit_code == 0;
    }
};

TEST_F(Matrix, HasEveryRowOfAnySampleUnderAUniqueId) {
    EXPECT_EQ(output("mcsplicer matrix b.tsv a.tsv"),
              "id\tgene_name\ta\tb\n"
              "1:10:+:donor@=1+1\t=1+1\t1\t1\n"
              "1:10:+:donor@SEPT2\tSEPT2\t0.25\t0.5\n"
              "1:50:+:donor\t123\tNA\t0.12345\n"
              "1:90:+:donor\t007\t0.25\t0.75\n");
}

TEST_F(Matrix, PicksAColumnBlanksWeakCellsAndDropsSteadyRows) {
    EXPECT_EQ(output("mcsplicer matrix --value fragments_using --min-fragments 5 ?.tsv | tail -n 2 "
                     "| cut -f 3-"),
              "NA\t12345\nNA\t75\n");
    EXPECT_EQ(output("mcsplicer matrix --variable ?.tsv | cut -f 2"), "gene_name\nSEPT2\n007\n");
    expect_refusal("mcsplicer matrix --value psi ?.tsv", 1, "has no column psi; its columns are");
    expect_refusal("mcsplicer matrix --value flags ?.tsv", 1, "a column of numbers");
    expect_refusal("mcsplicer matrix -o ?.tsv", 2, "would overwrite");
}

TEST_F(Matrix, BedCountsFromZeroAndCanBeIndexed) {
    EXPECT_EQ(
        output("mcsplicer matrix --format bed -o m.bed.gz ?.tsv; tabix m.bed.gz; tabix -h m.bed.gz "
               "1:50-50"),
        "#chr\tstart\tend\tpid\tgid\tstrand\ta\tb\n1\t49\t50\t1:50:+:donor\t123\t+\tNA\t0.12345\n");
    EXPECT_EQ(output("mcsplicer matrix --format bed4 ?.tsv | cut -f 3,5"),
              "end\ta\n10\t1\n10\t0.25\n90\t0.25\n");
}

TEST_F(Matrix, AWorkbookKeepsNamesAsTextAndIsTheSameEachTime) {
    if (!can_read_workbooks()) GTEST_SKIP() << "needs python3-openpyxl";
    EXPECT_EQ(output("for n in m n; do mcsplicer matrix -o $n.xlsx ?.tsv; done; cmp m.xlsx n.xlsx"),
              "");
    EXPECT_EQ(cells("m.xlsx"),
              "matrix\n('id', 'gene_name', 'a', 'b')\n"
              "('1:10:+:donor@=1+1', '=1+1', 1, 1)\n"
              "('1:10:+:donor@SEPT2', 'SEPT2', 0.25, 0.5)\n"
              "('1:50:+:donor', '123', None, 0.12345)\n"
              "('1:90:+:donor', '007', 0.25, 0.75)\n");
}

TEST_F(Matrix, ATableTooLongForASheetGoesOnInTheNext) {
    if (!can_read_workbooks()) GTEST_SKIP() << "needs python3-openpyxl";
    Workbook book(scratch.path("b.xlsx"), 3);
    book.add_sheet("long");
    book.write("chrom\tx\n1\t1e-07\n2\t2310009E13\n");
    book.write("3\t-4\n");
    book.add_sheet("short");
    book.write("y\n007\n");
    book.commit();
    EXPECT_EQ(cells("b.xlsx"),
              "long\n('chrom', 'x')\n('1', 1e-07)\n('2', '2310009E13')\n"
              "long (2)\n('chrom', 'x')\n('3', -4)\nshort\n('y',)\n('007',)\n");
}

TEST_F(Matrix, AnOutputNamedCsvKeepsItsTabsWithAWarning) {
    const Outcome outcome = shell("mcsplicer matrix -o m.csv a.tsv; cat m.csv");
    EXPECT_EQ(outcome.out, output("mcsplicer matrix a.tsv"));
    EXPECT_THAT(outcome.err, testing::HasSubstr("parted by tabs"));
}

}  // namespace
}  // namespace mcsplicer::test
