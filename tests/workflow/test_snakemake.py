import contextlib
import gzip
import json
import os
import random
import shutil
import sys
import unittest

from cohorts import (
    PROJECT, SnakemakeCase, example, needs_real_data, new_folder, prostate, read_table, run,
)

sys.path.append(str(PROJECT / "workflow/scripts"))
from sample_sheet import SheetError, read_sample_sheet  # noqa: E402


class Workflow(SnakemakeCase):
    def test_the_example_gives_the_tables_made_by_hand_and_only_once(self):
        self.snakemake(example())
        self.assert_as_by_hand(example())

        tested = [row for row in read_table(self.results / "diff/usage.tsv")
                  if row["gene_q_value"] != "NA"]
        q_values = {row["gene_id"]: float(row["gene_q_value"]) for row in tested}
        top = [q_values[row["gene_id"]] for row in read_table(self.results / "top_genes.tsv")]
        self.assertEqual(top, sorted(q_values.values())[:2])

        written = {path: path.stat().st_mtime_ns for path in self.results.rglob("*")}
        self.assertIn("Nothing to be done", self.snakemake(example()))
        self.assertEqual({path: path.stat().st_mtime_ns for path in written}, written)

    @needs_real_data
    def test_prostate_gives_the_tables_made_by_hand(self):
        self.snakemake(prostate())
        self.assert_as_by_hand(prostate())
        self.assertIn("Nothing to be done", self.snakemake(prostate()))

    def test_stringtie_lanes_and_options_reach_quant(self):
        cohort = example()
        lanes = "|".join(str(cohort.reads[name]) for name in ("control1", "control2"))
        (self.folder / "lanes.csv").write_text(f"sample,alignments\nboth lanes,{lanes}\n")
        (self.folder / "genes.gtf.gz").write_bytes(gzip.compress(cohort.annotation.read_bytes()))
        summary = "my results/quant/both lanes_mqc.json"
        self.snakemake(
            cohort, summary, samples="lanes.csv", annotation="genes.gtf.gz", stringtie=True,
            options={"reading": "--min-mapq 2", "model": "--bootstraps '7'", "stringtie": "--rf"},
        )
        said = json.loads((self.folder / summary).read_text())
        self.assertEqual(said["settings"]["bootstraps"], 7)
        self.assertEqual(said["samples"][0]["reading"]["min_mapq"], 2)
        self.assertEqual(len(said["samples"][0]["inputs"]), 2)
        usage = read_table(self.results / "quant/both lanes.usage.tsv")
        self.assertTrue(any(row["gene_id"].startswith("MSTRG.") for row in usage))

    def test_a_misspelt_key_is_refused(self):
        said = self.snakemake(example(), check=False, top_gene=3)
        self.assertIn("'top_gene' was unexpected", said)
        self.assertFalse(self.results.exists())

    def test_the_example_fills_no_gap_in_a_study(self):
        for name in "config", "data":
            shutil.copytree(PROJECT / name, self.folder / name)
        study = {"samples": str(example().sheet), "contrast": example().contrast}
        (self.folder / "study.json").write_text(json.dumps(study))
        for words in (
            ["--configfile", "study.json"], ["--config", *map("=".join, study.items())]
        ):
            done = run("snakemake", "--dry-run", *words, cwd=self.folder, check=False)
            self.assertIn("'annotation' is a required property", done.stdout + done.stderr)


class Sheet(unittest.TestCase):
    def read(self, text, encoding="utf-8"):
        folder = new_folder()
        for name in "a.bam", "b.bam":
            (folder / name).touch()
        (folder / "sheet").write_bytes(text.encode(encoding))
        samples = read_sample_sheet(str(folder / "sheet"))
        return {name: [os.path.relpath(path, folder) for path in lanes]
                for name, lanes in samples.items()}

    def test_the_ways_that_sheets_are_saved_read_alike(self):
        for text, encoding in [
            ("sample,alignments\né 1,a.bam|b.bam", "utf-8"),
            ("Sample;Alignments\r\né 1;a.bam | b.bam\r\n;\r\n", "utf-8"),
            ("alignments\tsample\ra.bam|b.bam\té 1\r", "utf-16"),
            ('Study\n"","sample","alignments"\n# x\n"1","é 1","a.bam|b.bam"\n', "utf-8-sig"),
            ('sample,alignments\né 1,""".\\a.bam""|.\\b.bam"\n', "utf-8"),
        ]:
            self.assertEqual(self.read(text, encoding), {"é 1": ["a.bam", "b.bam"]})

    def test_a_code_page_is_refused_only_in_a_name(self):
        text = "sample,alignments,note\n{},a.bam,é\n"
        self.assertEqual(self.read(text.format("e"), "cp1252"), {"e": ["a.bam"]})
        with self.assertRaisesRegex(SheetError, "line 2: .*UTF-8"):
            self.read(text.format("é"), "cp1252")

    def test_a_bad_row_is_refused_with_its_line(self):
        for row, problem in [
            ("X,b.bam", "X has two rows"),
            ("y,a.bam", "already given for x"),
            ("y,c.bam", "no file"),
            ("y", "lacks a file"),
            ("../y,b.bam", "cannot name a file"),
            ('y,b.bam,"a note\nz,c.bam', "quote is never closed"),
            ("y," + "b" * 200_000, "too long"),
            ("y,~\0/b.bam", "no file"),
        ]:
            with self.assertRaisesRegex(SheetError, f"line 3: .*{problem}"):
                self.read(f"sample,alignments\nx,a.bam\n{row}\n")

    def test_two_columns_of_alignments_are_refused(self):
        with self.assertRaisesRegex(SheetError, "line 1: .*two columns"):
            self.read("sample,alignments,Alignments\nx,a.bam,b.bam\n")

    def test_a_damaged_sheet_is_refused_or_names_files_that_exist(self):
        chance, sheet = random.Random(1), new_folder() / "sheet"
        (sheet.parent / "a.bam").touch()
        for _ in range(500):
            encoding = chance.choice(["utf-8", "utf-16"])
            raw = bytearray('sample,alignments,note\nx,"a.bam",é\n'.encode(encoding))
            for _ in range(chance.randint(1, 3)):
                at = chance.randrange(len(raw))
                raw[at:at + chance.randint(0, 1)] = chance.choices(b'",;\t\r\n|~\\#\0\xd8', k=1)
            sheet.write_bytes(raw)
            with contextlib.suppress(SheetError):
                for lanes in read_sample_sheet(str(sheet)).values():
                    self.assertEqual(lanes, [str(sheet.parent / "a.bam")])


class MultiQC(unittest.TestCase):
    def test_each_sample_has_a_row(self):
        folder, cohort = new_folder(), example()
        for names in ["control1"], ["treated1", "treated2"]:
            run("mcsplicer", "quant", "-a", cohort.annotation, "--bootstraps", "0",
                "--summary", folder / f"{names[0]}_mqc.json",
                *(f"--sample={name}" for name in names), *(cohort.reads[name] for name in names))
        run("multiqc", "--cl-config", "no_version_check: true", ".", cwd=folder)

        rows = read_table(folder / "multiqc_data/multiqc_mcsplicer_samples.txt")
        self.assertEqual([row["Sample"] for row in rows], ["control1", "treated1", "treated2"])
        records = run("samtools", "view", "-c", "-f", "64", cohort.reads["treated2"]).stdout
        self.assertEqual(float(rows[2]["fragments"]), int(records))
        self.assertIn("Sites with usage", (folder / "multiqc_report.html").read_text())
