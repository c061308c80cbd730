"""Runs each Nextflow module's shell commands without Nextflow, which Debian lacks.

`Task` stands in for the little of Nextflow that the modules use, and refuses anything else.
"""
import base64
import re
import textwrap
import unittest
import zlib
from pathlib import Path

from cohorts import PROJECT, TABLES, example, new_folder, read_table, run

MODULES = PROJECT / "workflow/nextflow/modules/local/mcsplicer"
DEFINITIONS = {
    "args": "task.ext.args ?: ''",
    "prefix": 'task.ext.prefix ?: "${meta.id}"',
}


class Task:
    def __init__(self, module, meta_id, args="", section="script", **inputs):
        self.source = (MODULES / module / "main.nf").read_text()
        self.folder = new_folder()
        values = {"meta.id": meta_id, "task.cpus": "1", "task.process": module}
        declared = self.source.split("input:")[1].split("output:")[0]
        for name, value in inputs.items():
            found = re.search(rf"(val|path)[( ]{name}\b(?:, stageAs: '(.*?)')?", declared)
            if found[1] == "path":
                values[name] = self.stage(value, found[2] or "*")
            elif isinstance(value, list):
                values[f"{name}.join(' ')"] = " ".join(value)
            else:
                values[name] = value

        definitions, commands = self.source.split(f"    {section}:\n")[1].split('"""')[:2]
        for line in definitions.strip().splitlines():
            name, expression = line.strip().removeprefix("def ").split(" = ")
            if name.startswith("quoted_"):
                assert expression == name[7:] + r'''.replace("'", "'\\''")''', line
                values[name] = values[name[7:]].replace("'", "'\\''")
            else:
                assert expression == DEFINITIONS[name], line
                values[name] = args if name == "args" else meta_id
        # In a Groovy string, a dollar sign or backslash that is meant for the shell is escaped.
        script = re.sub(
            r"\\([\\$])|\$\{(.*?)\}|[\\$]",
            lambda match: match[1] or values[match[2]],
            textwrap.dedent(commands),
        )
        run("bash", "-euo", "pipefail", "-c", script, cwd=self.folder)

    def stage(self, files, pattern):
        names = []
        for number, file in enumerate([files] if isinstance(files, Path) else files, 1):
            names.append(pattern.replace("?", str(number)).replace("*", file.name))
            (self.folder / names[-1]).parent.mkdir(exist_ok=True)
            (self.folder / names[-1]).symlink_to(file)
        return " ".join(name.replace(" ", "\\ ") for name in names)

    def outputs(self):
        """The one file of each output, by its name."""
        found = {}
        for pattern, name in re.findall(r"path[( ]'(.*)'\)?, emit: (\w+)", self.source):
            (found[name],) = self.folder.glob(pattern)
        return found


class Modules(unittest.TestCase):
    def outputs(self, *arguments, **inputs):
        """Runs the stub too, which must give the same files."""
        real, stub = (Task(*arguments, section=s, **inputs).outputs() for s in ("script", "stub"))
        self.assertEqual([p.name for p in real.values()], [p.name for p in stub.values()])
        version = run("mcsplicer", "--version").stdout.split()[1]
        (command,) = re.findall(r"eval\('(.*)'\), emit: versions_mcsplicer, topic: versions\n",
                                (MODULES / arguments[0] / "main.nf").read_text())
        self.assertEqual(run("bash", "-c", command).stdout, f"{version}\n")
        return real

    def test_the_modules_give_the_tables_made_by_hand(self):
        cohort = example()
        names, reads = list(cohort.reads), list(cohort.reads.values())
        gtf = self.outputs(
            "discover", "cohort", names=names, reads=reads, annotation=cohort.annotation
        )["gtf"]
        made = {"cohort.gtf": gtf}
        samples = [
            self.outputs("quant", name, "--annotated-only", reads=file, annotation=gtf)
            for name, file in cohort.reads.items()
        ]
        for table in TABLES:
            tables = [sample[table] for sample in samples]
            made |= {f"quant/{path.name}": path for path in tables}
            made[f"diff/{table}.tsv"] = self.outputs(
                "diff", table, "--covariates batch", tables=tables, sheet=cohort.sheet,
                contrast=cohort.contrast,
            )["tsv"]
        made["changes.tsv"] = self.outputs(
            "changes", "study", "--covariates batch", sheet=cohort.sheet, contrast=cohort.contrast,
            files=[sample[kind] for sample in samples for kind in (*TABLES, "summary")],
            annotation=cohort.annotation,
        )["changes"]
        self.assertTrue({name: path.read_text() for name, path in made.items()} == cohort.by_hand)

        gene = re.search(r'gene_id "(.*?)"', gtf.read_text())[1]
        plot = self.outputs(
            "plot", "gene", "--annotated-only", gene=gene, names=names, reads=reads,
            indexes=[Path(f"{path}.bai") for path in reads], annotation=gtf, sheet=cohort.sheet,
            column=cohort.column,
        )["svg"]
        self.assertIn("treated", plot.read_text())

        files = [sample[kind] for sample in samples for kind in ("usage", "summary")]
        report = self.outputs(
            "report", "report", files=files + [made["diff/usage.tsv"]], sheet=cohort.sheet,
            column=cohort.column,
        )["html"]
        packed = re.search(r'<script id="facts".*?>(.*?)<', report.read_text())[1]
        self.assertIn(b'"treated3"', zlib.decompress(base64.b64decode(packed)))

    def test_the_sheet_is_listed_away_from_its_files(self):
        cohort = example()
        listed = read_table(self.outputs("samples", "study", sheet=cohort.sheet)["tsv"])
        self.assertEqual({row["sample"]: cohort.folder / row["alignments"] for row in listed},
                         cohort.reads)

    def test_lanes_are_one_sample(self):
        cohort = example()
        lanes = list(cohort.reads.values())[:2]
        usage = self.outputs("quant", "both", reads=lanes, annotation=cohort.annotation)["usage"]
        samples = {line.split("\t")[0] for line in usage.read_text().splitlines()[1:]}
        self.assertEqual(samples, {"both"})
