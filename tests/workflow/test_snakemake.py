import gzip
import json
import shutil
import unittest

from cohorts import (
    PROJECT, SnakemakeCase, example, needs_real_data, new_folder, prostate, read_table, run,
)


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

    def test_a_bad_sheet_is_refused_in_the_programs_words(self):
        for row, problem in ("x,gone.bam", "line 2: no file gone.bam"), ("../x,s.csv", "rename"):
            (self.folder / "s.csv").write_text(f"sample,alignments\n{row}\n")
            self.assertIn(problem, self.snakemake(example(), check=False, samples="s.csv"))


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
