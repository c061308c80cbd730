"""What the tests of the workflows share: cohorts, and their tables made by hand."""
import csv
import functools
import json
import os
import shutil
import subprocess
import tempfile
import unittest
import zipfile
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("MCSPLICER_BUILD", PROJECT / "build")).resolve()
REAL_DATA = os.environ.get("MCSPLICER_REAL_DATA")
TABLES = ["usage", "events", "isoforms"]
os.environ["PATH"] = f"{BUILD}{os.pathsep}{os.environ['PATH']}"

needs_real_data = unittest.skipUnless(REAL_DATA, "needs real data: set MCSPLICER_REAL_DATA")
_scratch = tempfile.TemporaryDirectory(prefix="mcsplicer-")


def new_folder():
    """Every path in these tests holds a space."""
    return Path(tempfile.mkdtemp(prefix="a folder ", dir=_scratch.name))


def run(*command, check=True, **options):
    done = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, timeout=900, **options
    )
    if check and done.returncode != 0:
        raise AssertionError(f"{command} gave {done.returncode}:\n{done.stdout}{done.stderr}")
    return done


def read_table(path):
    with open(path) as file:
        return list(csv.DictReader(file, delimiter="\t"))


class Cohort:
    """Two groups of three, copied to a folder of their own. No command can guess their column."""

    column = "donor's state"

    def __init__(self, source, annotation, groups, file_name):
        self.folder = new_folder()
        self.annotation = Path(shutil.copyfile(source / annotation, self.folder / "the genes.gtf"))
        self.contrast = f"{self.column},{groups[1]},{groups[0]}"
        self.sheet = self.folder / "the sheet.csv"
        self.reads = {}
        rows = [f"sample,batch,{self.column},alignments"]
        for group in groups:
            for replicate in "123":
                name = file_name.format(group, replicate)
                # The files are not named after their samples.
                self.reads[name] = self.folder / f"run {len(rows)}.bam"
                for ending in "", ".bai":
                    shutil.copyfile(source / f"{name}.bam{ending}", f"{self.reads[name]}{ending}")
                rows.append(f"{name},b{replicate},{group},{self.reads[name].name}")
        self.sheet.write_text("\n".join(rows) + "\n")

    @functools.cached_property
    def by_hand(self):
        """The text of each table, by its name in the Snakemake workflow's results."""
        out = new_folder()
        (out / "quant").mkdir()
        (out / "diff").mkdir()
        gtf = out / "cohort.gtf"
        run("mcsplicer", "discover", "-a", self.annotation, "-o", gtf, *self.reads.values())
        for name, reads in self.reads.items():
            usage, events, isoforms = (out / f"quant/{name}.{table}.tsv" for table in TABLES)
            run("mcsplicer", "quant", "--annotated-only", "-a", gtf, "--sample", name, reads,
                "-o", usage, "--events", events, "--isoforms", isoforms)
        for table in TABLES:
            run("mcsplicer", "diff", "--samples", self.sheet, "--contrast", self.contrast,
                "--covariates", "batch", "-o", out / f"diff/{table}.tsv",
                *out.glob(f"quant/*.{table}.tsv"))
        plain = new_folder() / "changes.tsv"
        run("mcsplicer", "diff", "--samples", self.sheet, "--contrast", self.contrast,
            "--covariates", "batch", "--changes", plain, *out.glob("quant/*.usage.tsv"),
            *out.glob("quant/*.events.tsv"))
        run("mcsplicer", "annotate", "-a", self.annotation, "-o", out / "changes.tsv", plain)
        return {str(path.relative_to(out)): path.read_text() for path in out.rglob("*.*")}


@functools.cache
def example():
    return Cohort(PROJECT / "data", "genes.gtf", ["control", "treated"], "{}{}")


@functools.cache
def prostate():
    return Cohort(Path(REAL_DATA) / "prostate", "refseq.hg19.gtf", ["GS689", "PC3E"], "{}_rep{}")


class SnakemakeCase(unittest.TestCase):
    def setUp(self):
        self.folder = new_folder()
        self.results = self.folder / "my results"
        shutil.copytree(PROJECT / "workflow", self.folder / "workflow")

    def command(self, cohort, **settings):
        config = {
            "samples": str(cohort.sheet),
            "annotation": str(cohort.annotation),
            "contrast": cohort.contrast,
            "covariates": ["batch"],
            "results": self.results.name,
            "top_genes": 2,
        }
        (self.folder / "my config.json").write_text(json.dumps(config | settings))
        return ["snakemake", "--configfile", "my config.json", "--cores", "2"]

    def snakemake(self, cohort, *arguments, check=True, **settings):
        done = run(*self.command(cohort, **settings), *arguments, cwd=self.folder, check=check)
        return done.stdout + done.stderr

    def assert_as_by_hand(self, cohort):
        self.assertEqual(len(cohort.by_hand), 1 + 6 * 3 + 3 + 1)
        for name, text in cohort.by_hand.items():
            self.assertTrue((self.results / name).read_text() == text, f"{name} differs")
        self.assertIn("</html>", (self.results / "report.html").read_text())
        self.assertIn("adjusted for batch", (self.results / "methods.md").read_text())
        with zipfile.ZipFile(self.results / "results.xlsx") as book:
            self.assertIn(read_table(self.results / "changes.tsv")[0]["description"],
                          book.read("xl/worksheets/sheet1.xml").decode())
        genes = read_table(self.results / "top_genes.tsv")
        self.assertEqual(len(genes), 2)
        for gene in genes:
            self.assertIn("</svg>", (self.results / f"plots/{gene['gene_id']}.svg").read_text())
