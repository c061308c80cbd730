#!/usr/bin/python3 -B
"""Makes the example in data/: invented genes, six samples of reads, and the true usage.

Needs numpy and samtools. The reads are 2 x 75, stranded as by dUTP, and stored without their bases.
Tests depend on these very reads, so the draws are this file's own: tuning the benchmark's library
must not change them.
"""

import argparse
import math
import random
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from yardstick.genes import Exons, Gene, length
from yardstick.sequencing import (Read, align, breaks_of, pair_lines, positions_of, sorted_bam,
                                  strand_tag)
from yardstick.truth import site_shares, splice_sites

SEED = 1
READ_LENGTH = 75
FRAGMENT_MEAN, FRAGMENT_SD = 220, 35
FRAGMENTS_PER_GENE = 900
REPLICATES = 3
LOGIT_SD = 0.12  # biological variation between replicates
CONTIGS = {"chr1": 50_000, "chr2": 50_000}


@dataclass(frozen=True)
class Layout:
    """Two isoforms, 5' to 3' from 0 and half-open, and the first one's share of the molecules."""

    name: str
    event: str
    contig: str
    start: int
    strand: str
    first: Exons
    second: Exons
    control: float
    treated: float
    first_is_annotated: bool = True

    def gene(self, number: int) -> Gene:
        forms = [self.first, self.second]
        if self.strand == "-":
            end = max(exons[-1][1] for exons in forms)
            forms = [sorted((end - b, end - a) for a, b in exons) for exons in forms]
        return Gene(f"STRG.{number}", self.contig, self.strand, {
            name: [(self.start + a + 1, self.start + b) for a, b in exons]
            for name, exons in zip(("first", "second"), forms)})

    def annotated(self, gene: Gene) -> list[Exons]:
        return list(gene.transcripts.values())[0 if self.first_is_annotated else 1:]


HEAD, MIDDLE, TAIL = (0, 350), (1500, 1680), (3000, 3500)
LAYOUTS = [
    Layout("SKIP1", "ES", "chr1", 2_000, "+",
           [HEAD, (800, 920), MIDDLE, TAIL], [HEAD, MIDDLE, TAIL], 0.7, 0.3),
    Layout("KEEP1", "IR", "chr1", 12_000, "-",
           [HEAD, (1500, 2150), TAIL], [HEAD, MIDDLE, (2000, 2150), TAIL], 0.2, 0.5),
    Layout("DONOR1", "A5", "chr1", 22_000, "+",
           [HEAD, (1500, 1770), TAIL], [HEAD, MIDDLE, TAIL], 0.4, 0.4),
    Layout("ACCEPT1", "A3", "chr1", 32_000, "-",
           [HEAD, (1440, 1680), TAIL], [HEAD, MIDDLE, TAIL], 0.65, 0.65),
    Layout("EITHER1", "MXE", "chr2", 2_000, "-",
           [HEAD, (800, 950), TAIL], [HEAD, MIDDLE, TAIL], 0.75, 0.35),
    Layout("FIRST1", "AFE", "chr2", 12_000, "+",
           [HEAD, MIDDLE, TAIL], [(700, 1000), MIDDLE, TAIL], 0.6, 0.6),
    Layout("LAST1", "ALE", "chr2", 22_000, "-",
           [HEAD, MIDDLE, TAIL], [HEAD, MIDDLE, (2100, 2550)], 0.45, 0.45),
    Layout("NOVEL1", "ES", "chr2", 32_000, "+",
           [HEAD, MIDDLE, (2200, 2296), TAIL], [HEAD, MIDDLE, TAIL], 0.3, 0.7,
           first_is_annotated=False),
]


def stringtie_lines(layout: Layout, gene: Gene) -> Iterator[str]:
    for index, exons in enumerate(layout.annotated(gene), 1):
        ids = f'gene_id "{gene.id}"; transcript_id "{gene.id}.{index}";'
        rows = [("transcript", exons[0][0], exons[-1][1], "")]
        rows += [("exon", a, b, f' exon_number "{i}";') for i, (a, b) in enumerate(exons, 1)]
        for kind, start, end, rank in rows:
            yield (f"{gene.chrom}\tStringTie\t{kind}\t{start}\t{end}\t1000\t{gene.strand}\t.\t"
                   f'{ids}{rank} ref_gene_name "{layout.name}";\n')


def truth_lines(sample: str, layout: Layout, gene: Gene) -> Iterator[str]:
    known = {site for exons in layout.annotated(gene) for site in splice_sites(exons, gene.strand)}
    for site, using, choosing in site_shares(gene):
        yield (f"{sample}\t{gene.chrom}:{site[0]}:{gene.strand}:{site[1]}\t{gene.id}\t"
               f"{layout.name}\t{layout.event}\t{site in known:d}\t"
               f"{using / choosing:.4g}\t{using:.4g}\n")


def draw_fragment(gene: Gene, rng: random.Random) -> tuple[str, int, int]:
    """Transcript, offset and length. A molecule gives fragments in step with its starts."""
    size = max(READ_LENGTH, round(rng.gauss(FRAGMENT_MEAN, FRAGMENT_SD)))
    starts = {name: length(exons) - size + 1 for name, exons in gene.transcripts.items()}
    name = rng.choices(list(starts), [gene.share[t] * starts[t] for t in starts])[0]
    return name, rng.randrange(starts[name]), size


def sam_lines(name: str, gene: Gene, rng: random.Random) -> Iterator[str]:
    positions = {t: positions_of(exons) for t, exons in gene.transcripts.items()}
    breaks = {t: breaks_of(positions[t]) for t in positions}

    def read(transcript: str, offset: int) -> Read:
        pos, cigar, last = align(positions[transcript], breaks[transcript], offset, READ_LENGTH,
                                 sloppy=False)
        return Read(pos, cigar, last, "*", "NH:i:1" + strand_tag(gene, cigar))

    for number in range(round(FRAGMENTS_PER_GENE * rng.uniform(0.8, 1.2))):
        transcript, offset, size = draw_fragment(gene, rng)
        yield pair_lines(f"{name}.{number}", gene.chrom, read(transcript, offset),
                         read(transcript, offset + size - READ_LENGTH),
                         left_first=gene.strand == "-", mapq=60, qualities=("*", "*"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path,
                        default=Path(__file__).resolve().parents[2] / "data")
    folder = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)

    rng = random.Random(SEED)
    genes = [(layout, layout.gene(number)) for number, layout in enumerate(LAYOUTS, 1)]
    sheet = ["sample,condition,alignments\n"]
    truth = ["sample\tsite_id\tgene_id\tgene_name\tevent\tannotated\tusage\tfraction\n"]
    for condition in "control", "treated":
        for replicate in range(1, REPLICATES + 1):
            sample = f"{condition}{replicate}"
            with sorted_bam(folder / f"{sample}.bam", CONTIGS, "--no-PG", "-l", "9") as sam:
                for layout, gene in genes:
                    mean = layout.control if condition == "control" else layout.treated
                    share = 1 / (1 + (1 - mean) / mean * math.exp(rng.gauss(0, LOGIT_SD)))
                    gene.share = {"first": share, "second": 1 - share}
                    truth += truth_lines(sample, layout, gene)
                    sam.writelines(sam_lines(layout.name, gene, rng))
            sheet.append(f"{sample},{condition},{sample}.bam\n")
    gtf = [line for layout, gene in genes for line in stringtie_lines(layout, gene)]
    for name, lines in ("genes.gtf", gtf), ("samples.csv", sheet), ("truth.tsv", truth):
        (folder / name).write_text("".join(lines))


if __name__ == "__main__":
    main()
