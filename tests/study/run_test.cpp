#include <fmt/format.h>

#include "support/commands.hpp"

namespace mcsplicer::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

// Two controls with 80% of a cassette exon, and two treated samples with 20%.
class RunCommand : public CommandTest {
protected:
    void SetUp() override {
        write(cassette_gene(4, 1, pairs), "c1");
        write(cassette_gene(8, 2, pairs), "c2");
        write(cassette_gene(1, 4, pairs), "t1");
        write(cassette_gene(2, 8, pairs), "t2");
        scratch.write("sheet.csv",
                      "sample,group,alignments\nc1,control,c1.bam\nc2,control,c2.bam\n"
                      "t1,treated,t1.bam\nt2,treated,t2.bam\n");
    }

    [[nodiscard]] std::string log_of(const std::string& command) const {
        return ok(command + " 2>&1");
    }
    [[nodiscard]] Row first_change(const std::string& folder = "out") const {
        return parse_table(read_file(scratch.path(folder + "/changes.tsv"))).at(0);
    }

    static constexpr Sequencing pairs{50, 120, Protocol::forward};
    const std::string base = "mcsplicer run -a genes.gtf --samples sheet.csv ";
    const std::string study = base + "--contrast group,treated,control ";
    const std::string same_folders = "diff -r -x .mcsplicer ";
};

TEST_F(RunCommand, AnswersInWordsWithAPlotAWorkbookAndMethods) {
    EXPECT_THAT(log_of(study + "-o out"), HasSubstr("G: an exon of 120 bases is skipped more"));
    const Row change = first_change();
    EXPECT_EQ(change.at("change_id"), "chr1:22001-22120:+:ES");
    EXPECT_NEAR(number(change, "delta"), 0.2 - 0.8, 0.04);
    EXPECT_EQ(change.at("frame"), "kept");
    EXPECT_THAT(
        read_file(scratch.path("out/plots/01_G.svg")),
        AllOf(HasSubstr(fmt::format("PSI {:.2f} in control", number(change, "mean_reference"))),
              HasSubstr("q = ")));
    EXPECT_THAT(ok("cat out/methods.md"),
                AllOf(HasSubstr("treated against control (control, n = 2; treated, n = 2)"),
                      HasSubstr("- Smyth 2004"), Not(HasSubstr("McCarthy"))));
    EXPECT_EQ(ok("/usr/bin/python3 -c \"import openpyxl\n"
                 "book = openpyxl.load_workbook('out/results.xlsx')\n"
                 "row = dict(zip(*book['changes'].values))\n"
                 "known = {name for name, _ in book['columns'].values}\n"
                 "print(*book.sheetnames, *(name for name in row if name not in known))\n"
                 "print(round(row['c2 (control)'], 1), round(row['t1 (treated)'], 1),\n"
                 "      book['usage'].max_row, book['introns'].max_row)\""),
              "changes usage events isoforms introns samples columns c1 (control) c2 (control) "
              "t1 (treated) t2 (treated)\n0.8 0.2 2 1\n");
}

TEST_F(RunCommand, GivesWhatTheSeparateCommandsGive) {
    const std::string reading = " --min-mapq 3 ";
    ok(study + reading + "--seed 5 --min-delta 0.1 -t 1 -o out");
    ok("mcsplicer assemble -a genes.gtf --keep-annotation" + reading +
       "[ct]?.bam | cmp - out/transcripts.gtf");
    ok("mcsplicer quant -a out/cohort.gtf --annotated-only --seed 5" + reading +
       "-o usage --events events --isoforms isoforms --introns introns [ct]?.bam\n"
       "diff='mcsplicer diff --samples sheet.csv --contrast group,treated,control --min-delta "
       "0.1'\n"
       "for table in usage events isoforms introns; do\n"
       "  cmp $table out/$table.tsv; $diff $table | cmp - out/diff.$table.tsv\n"
       "done\n"
       "$diff usage events -o tests --changes - | mcsplicer annotate -a genes.gtf - |"
       " cmp - out/changes.tsv\n"
       "$diff usage events isoforms introns out/summary_mqc.json -o tests -a genes.gtf"
       " --workbook book.xlsx; cmp book.xlsx out/results.xlsx\n"
       "mcsplicer plot -a out/cohort.gtf --annotated-only --seed 5" +
       reading +
       "--gene chr1:22001-22120:+:ES --tests out/changes.tsv --tests tests --samples sheet.csv"
       " [ct]?.bam | grep -v '\"usage\"\\|<circle\\|stroke-width=\"0.8\"' > plot\n"
       "grep -v '\"usage\"\\|<circle\\|stroke-width=\"0.8\"' out/plots/01_G.svg | cmp - plot");
}

TEST_F(RunCommand, NeedsNoAnnotationAndMatchesFilesByName) {
    ok("for s in c1 c2 t1 t2; do mv $s.bam ${s}_sorted.bam; done; cut -d , -f 1,2 sheet.csv > "
       "bare");
    EXPECT_THAT(log_of("mcsplicer run --samples bare --contrast group,treated,control "
                       "--strandedness forward -o out t?_sorted.bam c?_sorted.bam"),
                Not(HasSubstr("warning")));
    EXPECT_EQ(first_change().at("description"), "a new exon of 120 bases is skipped more");
    EXPECT_NEAR(number(first_change(), "delta"), -0.6, 0.04);
    EXPECT_EQ(ok("cut -f 1 out/usage.tsv | uniq | xargs"), "sample c1 c2 t1 t2\n");
}

TEST_F(RunCommand, OnePatientIsSetAgainstTheChosenControlsAndNoOtherFileIsNeeded) {
    ok("rm t2.bam\n" + base + "--outlier t1 --select group=control -o out");
    EXPECT_EQ(first_change().at("test"), "t1");
    EXPECT_NEAR(number(first_change(), "delta"), -0.6, 0.04);
}

TEST_F(RunCommand, RedoesOnlyWhatAChangeTouchesAndNeverAnswersFromStaleFiles) {
    const auto steps = [&](const std::string& command) {
        return ok(
            command +
            " -o out 2> log; awk '/step/ {print $2, $3} /indexing/ {print $2}' log | uniq | xargs");
    };
    const std::string all = "step 1 step 2 step 3";
    EXPECT_EQ(steps(study), all + " indexing\n");
    EXPECT_EQ(steps("touch *.bam; " + study + "-t 3"), "\n");
    EXPECT_EQ(steps(base + "--contrast group,control,treated"), "step 3\n");
    EXPECT_NEAR(number(first_change(), "delta"), 0.6, 0.04);
    EXPECT_EQ(steps(study + "--model junction"), "step 2 step 3\n");
    EXPECT_EQ(steps(study + "--model junction --min-mapq 1"), all + "\n");
    ok(study + "-o out");
    EXPECT_EQ(steps("sed -i 's/c2,control/c2,treated/' sheet.csv; " + study), "step 3\n");
    // The time of writing is kept, as by rsync.
    write(cassette_gene(4, 4, pairs), "new");
    EXPECT_EQ(steps("touch -r t1.bam new.bam; cp -p new.bam t1.bam; " + study),
              all + " indexing\n");
    ok(study + "-o fresh\n" + same_folders + "out fresh");
}

TEST_F(RunCommand, StoppedAfterAnyFileItEndsWithTheSameBytes) {
    ok(study + "-o whole");
    // A limit on a file's size stops it at ever later writes.
    const std::string log = ok("for kib in 1 4 12 40; do (ulimit -f $kib; " + study +
                               "-o out 2>&1) | cat || true; done\n" + study + "-o out 2>&1\n" +
                               same_folders + "out whole");
    EXPECT_THAT(log, AllOf(HasSubstr("cannot write"), HasSubstr("the tables are up to date")));
    ok("for moment in 0.03 0.08 0.15; do timeout -s KILL $moment " + study +
       "-o killed || true; done\n" + study + "-o killed\n" + same_folders +
       "-x '.mcsplicer-*.part' killed whole");
}

TEST_F(RunCommand, LosesNoFileThatItDidNotWrite) {
    ok("mkdir mine; echo notes > mine/report.html");
    const Outcome refused = run(study + "-o mine");
    EXPECT_EQ(refused.exit_code, 1);
    EXPECT_THAT(refused.err,
                AllOf(HasSubstr("mine/report.html: is in the way"), Not(HasSubstr("step"))));
    ok(study +
       "-o out; cp -r out before; echo mine > out/plots/own.svg; echo notes >> out/methods.md");
    EXPECT_THAT(log_of(study + "-o out"), HasSubstr("kept as out/methods.edited1.md"));
    EXPECT_EQ(
        ok("tail -qn 1 mine/report.html out/methods.edited1.md; cmp {out,before}/methods.md\n" +
           study + "--plots 0 -o out; ls out/plots"),
        "notes\nnotes\nown.svg\n");
}

TEST_F(RunCommand, EachMistakeIsToldBeforeAnyWork) {
    const auto with_cell = [&](const std::string& cell) {
        return "sed 's/t2.bam/" + cell +
               "/' sheet.csv > other.csv; mcsplicer run -a genes.gtf --samples other.csv "
               "--contrast group -q -o out";
    };
    ok("head -c 400 t2.bam > cut.bam; sed s/chr1/X/ t2.sam > elsewhere.sam");
    expect_refusal(with_cell("gone.bam"), 1, {"other.csv, line 5", "no file gone.bam"});
    expect_refusal(with_cell(""), 1, {"t2 lacks a file"});
    expect_refusal(with_cell("t2.bam|.\\/c1.bam"), 1, {"already given for c1"});
    expect_refusal(with_cell("cut.bam"), 1, {"cut.bam", "cut off"});
    expect_refusal(with_cell("elsewhere.sam"), 1, {"elsewhere.sam", "no contig in common"});
    expect_refusal(base + "--contrast group,drug,control -o out", 1, {"no sample has group drug"});
    expect_refusal(base + "--contrast group treated control -o out", 2,
                   {"join a list with commas"});
    expect_refusal(study + "--covariates batch -o out", 1, {"no column called batch"});
    expect_refusal(study + "-o out c?.bam t1.bam", 1, {"no file is of sample t2"});
    expect_refusal(study + "-o out [ct]?.bam cut.bam", 1, {"sample cut is not among"});
    expect_refusal(study + "-o out c?.bam t1.bam <(cat t2.bam)", 2, {"is a pipe"});
    expect_refusal(study + "--gene H -o out", 1, {"no gene with the id or name H"});
    ok("test ! -e out");
}

TEST_F(RunCommand, ASecondRunInTheSameFolderIsRefused) {
    const Outcome second =
        run("mkdir -p out/.mcsplicer; flock out/.mcsplicer/lock " + study + "-o out");
    EXPECT_EQ(second.exit_code, 1);
    EXPECT_THAT(second.err, HasSubstr("another run is at work"));
}

TEST_F(RunCommand, SamplesListsEachLaneFromTheSheetsFolder) {
    ok("mkdir sheets; printf 'Sample;Alignments\\r\\nA; ../c1.bam | ../c2.bam\\r\\n' > "
       "sheets/s.csv");
    EXPECT_EQ(ok("mcsplicer samples sheets/s.csv"),
              "sample\talignments\nA\tsheets/../c1.bam\nA\tsheets/../c2.bam\n");
    scratch.write("windows.csv", R"(sample,alignments
A,""".\c1.bam"""
B,far\c2.bam
)");
    EXPECT_EQ(ok("mcsplicer samples --as-typed windows.csv"),
              "sample\talignments\nA\t./c1.bam\nB\tfar/c2.bam\n");
    expect_refusal("mcsplicer samples windows.csv", 1, {"line 3", "no file far"});
}

// Junction fragments put the exon at 0.92 in PC3E and 0.06 in GS689.
TEST_F(RunCommand, PutsTheNewExonOfUso1First) {
    SKIP_WITHOUT_REAL_DATA();
    ok("study=" + shell_quoted(real_data("prostate")) +
       "\nprintf '%s\\n' sample,line PC3E_rep{1,2,3},PC3E GS689_rep{1,2,3},GS689 > lines.csv\n"
       "mcsplicer run -a \"$study\"/*.gtf --samples lines.csv --contrast line,PC3E,GS689 -o out "
       "\"$study\"/*.bam");
    EXPECT_EQ(first_change().at("change_id"), "chr4:76716489-76716509:+:ES");
    EXPECT_EQ(first_change().at("annotated"), "0");
    EXPECT_NEAR(number(first_change(), "delta"), 0.86, 0.06);
}

}  // namespace
}  // namespace mcsplicer::test
