"""The workflows' steps before `discover`, and their CRAM files."""
import functools
import unittest

from cohorts import PROJECT, SnakemakeCase, example, new_folder, read_table, run
from test_nextflow import Task

STRINGTIE_READS = PROJECT / "workflow/scripts/stringtie_reads.sh"


@functools.cache
def assembled_by_hand():
    """The example's annotation without its first gene, and what `assemble` makes of that."""
    cohort, folder = example(), new_folder()
    lines = cohort.annotation.read_text().splitlines(keepends=True)
    genes = folder / "fewer genes.gtf"
    genes.write_text("".join(line for line in lines if 'gene_id "STRG.1"' not in line))
    made = run("mcsplicer", "assemble", "-a", genes, "--keep-annotation", *cohort.reads.values())
    return genes, made.stdout


@functools.cache
def cram_study():
    """A folder with one sample as CRAM, its sheet, its genome, and two genomes that are not its."""
    folder, bam = new_folder(), example().reads["control1"]
    listed = run("samtools", "idxstats", bam).stdout
    contigs = [line.split("\t")[:2] for line in listed.splitlines()]
    for name, base, prefix in ("genome", "A", ""), ("other", "C", ""), ("renamed", "A", "x"):
        (folder / f"{name}.fa").write_text(
            "".join(f">{prefix}{contig}\n{base * int(size)}\n" for contig, size in contigs[:-1])
        )
    run("samtools", "view", "-T", "genome.fa", "-o", "one.cram", bam, cwd=folder)
    (folder / "genome.fa.fai").unlink()
    (folder / "sheet.csv").write_text("sample,alignments\none,one.cram\n")
    return folder


class Assemble(SnakemakeCase):
    def test_snakemake_gives_a_new_gene_rows(self):
        genes, by_hand = assembled_by_hand()
        usage = "quant/control1.usage.tsv"
        target = f"{self.results.name}/{usage}"
        self.snakemake(example(), target, annotation=str(genes), assemble=True)
        self.assertEqual((self.results / "transcripts.gtf").read_text(), by_hand)
        sites = [row["site_id"] for row in read_table(self.results / usage)]
        self.assertIn("chr1:2801:+:acceptor", sites)

    def test_the_nextflow_module_gives_the_same_transcripts(self):
        genes, by_hand = assembled_by_hand()
        cohort = example()
        task = Task("assemble", "transcripts", "--keep-annotation", names=list(cohort.reads),
                    reads=list(cohort.reads.values()), annotation=genes)
        self.assertEqual(task.outputs()["gtf"].read_text(), by_hand)


class CramWorkflow(SnakemakeCase):
    def test_stringtie_needs_the_genome_and_quant_gets_it(self):
        study = cram_study()
        job = (example(), "my results/quant/one.usage.tsv")
        settings = {"samples": str(study / "sheet.csv"), "stringtie": True}
        self.snakemake(*job, check=False, **settings)
        self.assertIn("set `genome`", (self.results / "logs/stringtie/one.log").read_text())
        self.assertFalse((self.results / "stringtie/samples/one.gtf").exists())

        self.snakemake(*job, genome=str(study / "genome.fa"), **settings)
        self.assertIn("\texon\t", (self.results / "stringtie/samples/one.gtf").read_text())
        self.assertNotIn("GC bias", (self.results / "logs/quant/one.log").read_text())
        self.assertFalse((study / "genome.fa.fai").exists())


class CramForStringTie(unittest.TestCase):
    def test_another_genome_is_refused(self):
        for genome, problem in ("other.fa", "not the genome"), ("renamed.fa", "lacks its contig"):
            done = run("bash", STRINGTIE_READS, new_folder() / "reads", f"--genome={genome}",
                       "one.cram", cwd=cram_study(), check=False)
            self.assertEqual(done.returncode, 1)
            self.assertIn(problem, done.stderr)
