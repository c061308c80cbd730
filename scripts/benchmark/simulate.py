#!/usr/bin/python3 -B
"""Simulate aligned RNA-seq reads with known splice-site usage from a real annotation.

Writes reads.bam and its index, annotation.gtf, transcripts.fa, truth.tsv and isoforms.tsv.
Transcripts are drawn whole, so the reads obey no Markov assumption. Needs numpy and samtools.
"""
import argparse
from pathlib import Path
from typing import IO

from numpy.random import default_rng
from yardstick import expression, truth
from yardstick.genes import Gene, disjoint, gtf_lines, read_genes
from yardstick.sequencing import Sequencer, bases, positions_of, sorted_bam


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    add = parser.add_argument
    add("--gtf", required=True, type=Path)
    add("--out", required=True, type=Path, help="a folder")
    add("--seed", type=int, default=1, help="fixes the expressed transcripts and depths")
    add("--replicate", type=int, default=0, help="fixes the reads and the biological scatter")
    add("--per-kb", type=float, default=500, help="median fragments per kb of a gene")
    add("--layout", choices=["single", "paired"], default="single")
    add("--library", choices=["unstranded", "forward", "reverse"], default="unstranded")
    add("--read-length", type=int, default=100)
    add("--noise", choices=["clean", "real"], default="clean",
        help="real: 3', composition and priming bias, unannotated ends, pre-mRNA, short overhangs")
    add("--hide", type=float, default=0,
        help="chance that an expressed transcript is annotated only in pieces")
    add("--max-genes", type=int, default=0, help="0: all")
    add("--all-genes", action="store_true", help="keep overlapping and one-transcript genes too")
    add("--spread", type=float, default=0, help="sd of log transcript share between replicates")
    add("--effect", type=float, default=0, help="log fall of every fifth gene's major transcript")
    return parser.parse_args()


def sequence_genes(genes: list[Gene], options: argparse.Namespace, sam: IO[str]) -> None:
    design = default_rng(options.seed)
    hiding = default_rng([options.seed, 1])
    ends = default_rng([options.seed, 3])
    sequencer = Sequencer(default_rng([options.seed, 2, options.replicate]), options.read_length,
                          options.layout == "paired", options.library, options.noise == "real")
    with (open(options.out / "annotation.gtf", "w") as gtf,
          open(options.out / "truth.tsv", "w") as usage,
          open(options.out / "transcripts.fa", "w") as fasta):
        usage.write(truth.HEADER)
        for number, gene in enumerate(genes):
            expression.express(gene, design)
            depth = options.per_kb / 1000 * design.lognormal(0, 1.0)
            unspliced = 0.005 * design.lognormal(0, 0.7)
            expression.regulate(gene, sequencer.rng, options.effect if number % 5 == 0 else 0,
                                options.spread)
            told = expression.hide(gene, hiding, options.hide)
            gtf.writelines(gtf_lines(gene, told))
            fasta.writelines(f">{t}\n{bases(gene.chrom, positions_of(exons))}\n"
                             for t, exons in told.items())
            molecules = []
            if sequencer.biased:
                molecules.append(([gene.span], depth * unspliced, False))
                expression.shorten_3p_ends(gene, ends)
            molecules += [(gene.transcripts[t], depth * s, True) for t, s in gene.share.items()]
            fragments = 0
            for k, (exons, rate, mature) in enumerate(molecules):
                positions = positions_of(exons)
                starts, lengths = sequencer.fragments(gene, positions, rate, mature)
                fragments += len(starts) * mature
                sam.writelines(
                    sequencer.sam_lines(gene, f"r{number}:{k}", positions, starts, lengths))
            usage.writelines(truth.usage_rows(gene, fragments))


def main() -> None:
    options = parse_options()
    genes = read_genes(options.gtf)
    if not options.all_genes:
        genes = disjoint([gene for gene in genes if expression.has_a_choice(gene)])
    genes = genes[:options.max_genes or None]
    if not genes:
        raise SystemExit(f"{options.gtf} has no gene with two spliced transcripts")
    sizes: dict[str, int] = {}
    for gene in genes:
        sizes[gene.chrom] = max(sizes.get(gene.chrom, 0), gene.span[1] + 1000)

    options.out.mkdir(parents=True, exist_ok=True)
    with sorted_bam(options.out / "reads.bam", sizes, "-m", "1G") as sam:
        sequence_genes(genes, options, sam)
    truth.write_isoforms(options.out / "isoforms.tsv", genes)


if __name__ == "__main__":
    main()
