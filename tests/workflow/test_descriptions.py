"""Files for tools that Debian lacks, or has only in an older version, against their rules."""
import json
import re
import unittest

import jsonschema
import yaml
from cohorts import PROJECT, example, new_folder, read_table, run
from test_nextflow import MODULES, Task


def load(path):
    return yaml.safe_load(path.read_text())


def names_in(channels):
    """Of a meta.yml's channels, each of which is one element or a list of them."""
    return [name for channel in channels
            for element in (channel if isinstance(channel, list) else [channel])
            for name in element]


class Nextflow(unittest.TestCase):
    def test_each_modules_description_has_its_inputs_outputs_and_version(self):
        version = run("mcsplicer", "--version").stdout.split()[1]
        modules = sorted(MODULES.iterdir())
        self.assertEqual(len(modules), 8)
        for module in modules:
            source, meta = (module / "main.nf").read_text(), load(module / "meta.yml")
            inputs = source.split("input:")[1].split("output:")[0]
            self.assertEqual(names_in(meta["input"]), re.findall(r"(?:val|path)[( ](\w+)", inputs))
            self.assertEqual(list(meta["output"]), re.findall(r"emit: (\w+)", source))
            self.assertIn(f"eval('{names_in(meta['topics']['versions'])[2]}')", source)
            self.assertEqual(load(module / "environment.yml")["dependencies"],
                             [f"bioconda::mcsplicer={version}"])

    def test_the_stub_of_changes_has_a_row_with_what_picks_the_top_genes(self):
        stub = Task("changes", "study", section="stub").outputs()["genes"]
        (row,) = read_table(stub)
        picking = (PROJECT / "workflow/nextflow/main.nf").read_text().split("def genes")[1]
        self.assertEqual(set(row), set(re.findall(r"row\.(\w+)", picking)))


class Snakemake(unittest.TestCase):
    def test_the_schema_is_of_2020_and_takes_the_example(self):
        schema = load(PROJECT / "workflow/schemas/config.schema.yaml")
        validator = jsonschema.Draft202012Validator
        self.assertEqual(schema["$schema"], validator.META_SCHEMA["$id"])
        validator.check_schema(schema)
        validator(schema).validate(load(PROJECT / "config/config.yaml"))

    def test_the_newer_profile_differs_only_in_how_it_reaches_slurm(self):
        folder = PROJECT / "workflow/profiles/slurm"
        old, new = load(folder / "config.yaml"), load(folder / "config.v8+.yaml")
        kept = {key: value for key, value in old.items() if not key.startswith(("cluster", "max-"))}
        self.assertEqual(new, kept | {"executor": "slurm"})


class Others(unittest.TestCase):
    def test_the_recipe_has_a_home_and_what_htslibs_pkg_config_file_needs(self):
        text = (PROJECT / "packaging/bioconda/meta.yaml").read_text()
        recipe = yaml.safe_load(re.sub(r"\{%.*%\}|\{\{.*?\}\}", "", text))
        self.assertLessEqual({"bzip2", "xz", "zlib"}, set(recipe["requirements"]["host"]))
        self.assertRegex(recipe["about"]["home"], "^https://")

    def test_the_summary_sorts_rows_for_old_and_new_multiqc(self):
        cohort, summary = example(), new_folder() / "a_mqc.json"
        run("mcsplicer", "quant", "-a", cohort.annotation, "--bootstraps", "0",
            "--summary", summary, cohort.reads["control1"])
        table = json.loads(summary.read_text())["pconfig"]
        self.assertEqual([table["sortRows"], table["sort_rows"]], [True, True])

    def test_the_sources_include_the_headers_that_fmt_12_needs(self):
        for folder in "include", "src", "tests":
            for path in (PROJECT / folder).rglob("*.[ch]pp"):
                text = path.read_text()
                self.assertFalse("<fmt/core.h>" in text, f"{path}: include <fmt/format.h>")
                self.assertFalse("fmt::join" in text and "<fmt/ranges.h>" not in text,
                                 f"{path}: include <fmt/ranges.h> for fmt::join")
