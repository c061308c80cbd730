"""A molecule to aligned reads. No aligner's mistakes are in them but those that this imitates."""
import subprocess
import zlib
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np
from numpy.random import Generator

from .genes import Exons, Gene

FRAGMENT_MEAN, FRAGMENT_SD = 250, 40
OVERSAMPLING = 6  # candidate fragments drawn per kept one when sampling is biased


def hashed(positions: np.ndarray, salt: int) -> np.ndarray:
    x = (positions.astype(np.uint64) + np.uint64(salt)) * np.uint64(0x9E3779B97F4A7C15)
    x = (x ^ (x >> np.uint64(31))) * np.uint64(0xBF58476D1CE4E5B9)
    return x ^ (x >> np.uint64(29))


def bases(chrom: str, positions: np.ndarray) -> str:
    codes = hashed(positions, zlib.crc32(chrom.encode()) << 31) >> np.uint64(62)
    return np.frombuffer(b"ACGT", np.uint8)[codes].tobytes().decode()


def noise(positions: np.ndarray, salt: int) -> np.ndarray:
    """Unit-variance noise fixed to the genome, so that it repeats between samples."""
    return ((hashed(positions, salt << 40) >> np.uint64(40)) / 2.0**24 - 0.5) * 12**0.5


def positions_of(exons: Exons) -> np.ndarray:
    return np.concatenate([np.arange(start, end + 1) for start, end in exons])


def bias(gene: Gene, positions: np.ndarray, starts: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    ends = starts + lengths
    content = np.concatenate([np.zeros(1), np.cumsum(noise(positions // 60, 1))])
    from_5p, from_3p = starts, len(positions) - ends
    if gene.strand == "-":
        from_5p, from_3p = from_3p, from_5p
    decay = 6000 * np.exp(0.5 * noise(np.array([gene.span[0]]), 4)[0])
    weight = np.exp(0.6 * (content[ends] - content[starts]) / lengths  # composition
                    + 0.5 * noise(positions[starts], 2)                # priming, each end
                    + 0.5 * noise(positions[ends - 1], 3)
                    - from_3p / decay)                                 # 3' bias
    return weight * (1 - np.exp(-(from_5p + 20) / 150))                # ragged 5' ends


def breaks_of(positions: np.ndarray) -> list[int]:
    """The offsets in a molecule at which its later exons begin."""
    return [int(i) + 1 for i in np.flatnonzero(np.diff(positions) > 1)]


def align(positions: np.ndarray, breaks: list[int], offset: int, read: int,
          sloppy: bool) -> tuple[int, str, int]:
    """POS, CIGAR and last base. A sloppy aligner runs overhangs of 1 or 2 on into the intron."""
    inner = breaks[bisect_right(breaks, offset):bisect_left(breaks, offset + read)]
    cuts = [offset, *inner, offset + read]
    blocks = [[int(positions[a]), b - a] for a, b in zip(cuts, cuts[1:])]
    if sloppy and len(blocks) > 1 and blocks[0][1] <= 2:
        stub = blocks.pop(0)[1]
        blocks[0] = [blocks[0][0] - stub, blocks[0][1] + stub]
    if sloppy and len(blocks) > 1 and blocks[-1][1] <= 2:
        stub = blocks.pop()[1]
        blocks[-1][1] += stub
    cigar = f"{blocks[0][1]}M" + "".join(
        f"{b[0] - a[0] - a[1]}N{b[1]}M" for a, b in zip(blocks, blocks[1:]))
    return blocks[0][0], cigar, blocks[-1][0] + blocks[-1][1] - 1


class Read(NamedTuple):
    pos: int
    cigar: str
    last: int
    sequence: str
    tags: str


def strand_tag(gene: Gene, cigar: str) -> str:
    return f"\tXS:A:{gene.strand}" if "N" in cigar else ""


def pair_lines(name: str, chrom: str, left: Read, right: Read, left_first: bool, mapq: int,
               qualities: tuple[str, str]) -> str:
    span = right.last - left.pos + 1
    flags = (99, 147) if left_first else (163, 83)
    return (f"{name}\t{flags[0]}\t{chrom}\t{left.pos}\t{mapq}\t{left.cigar}"
            f"\t=\t{right.pos}\t{span}\t{left.sequence}\t{qualities[0]}\t{left.tags}\n"
            f"{name}\t{flags[1]}\t{chrom}\t{right.pos}\t{mapq}\t{right.cigar}"
            f"\t=\t{left.pos}\t{-span}\t{right.sequence}\t{qualities[1]}\t{right.tags}\n")


@contextmanager
def sorted_bam(path: Path, sizes: dict[str, int], *sort_options: str) -> Iterator[IO[str]]:
    """Takes SAM records in any order, and leaves a BAM file and its index."""
    sort = ["samtools", "sort", *sort_options, "-o", str(path), "-"]
    with subprocess.Popen(sort, stdin=subprocess.PIPE, text=True) as sorter:
        assert sorter.stdin
        sorter.stdin.writelines(f"@SQ\tSN:{chrom}\tLN:{size}\n" for chrom, size in sizes.items())
        yield sorter.stdin
    if sorter.returncode:
        raise SystemExit(sorter.returncode)
    subprocess.run(["samtools", "index", str(path)], check=True)


@dataclass
class Sequencer:
    rng: Generator
    read_length: int
    paired: bool
    library: str
    biased: bool

    def __post_init__(self) -> None:
        self.qualities = "".join(
            self.rng.choice(list("F:,#"), 1 << 20, p=[0.9, 0.06, 0.035, 0.005]))

    def fragments(self, gene: Gene, positions: np.ndarray, depth: float,
                  mature: bool) -> tuple[np.ndarray, np.ndarray]:
        """Offsets and lengths along one molecule, `depth` starts per base on average."""
        size = len(positions)
        scale = OVERSAMPLING if self.biased and mature else 1
        n = self.rng.poisson(depth * size * scale)
        lengths = np.maximum(self.read_length,
                             self.rng.normal(FRAGMENT_MEAN, FRAGMENT_SD, n).astype(int))
        starts = self.rng.integers(0, size, n)
        fits = starts + lengths <= size
        starts, lengths = starts[fits], lengths[fits]
        if scale == 1:
            return starts, lengths
        copies = self.rng.poisson(bias(gene, positions, starts, lengths) / scale)
        return np.repeat(starts, copies), np.repeat(lengths, copies)

    def sam_lines(self, gene: Gene, name: str, positions: np.ndarray, starts: np.ndarray,
                  lengths: np.ndarray) -> Iterator[str]:
        read, chrom = self.read_length, gene.chrom
        breaks = breaks_of(positions)
        sequence = bases(chrom, positions)

        @cache
        def placed(offset: int) -> Read:
            pos, cigar, last = align(positions, breaks, offset, read, self.biased)
            return Read(pos, cigar, last, sequence[offset:offset + read],
                        "NH:i:1\tHI:i:1\tNM:i:0" + strand_tag(gene, cigar))

        if self.library == "unstranded":
            left_first = self.rng.random(len(starts)) < 0.5
        else:
            left_first = np.full(len(starts), (gene.strand == "+") == (self.library == "forward"))
        cuts = self.rng.integers(0, len(self.qualities) - 2 * read, len(starts))
        rows = zip(starts.tolist(), lengths.tolist(), left_first.tolist(), cuts.tolist())
        for i, (start, size, is_left, q) in enumerate(rows):
            quality = self.qualities[q:q + read]
            if not self.paired:
                pos, cigar, _, seq, tags = placed(start if is_left else start + size - read)
                yield (f"{name}:{i}\t{0 if is_left else 16}\t{chrom}\t{pos}\t255\t{cigar}"
                       f"\t*\t0\t0\t{seq}\t{quality}\t{tags}\n")
                continue
            yield pair_lines(f"{name}:{i}", chrom, placed(start), placed(start + size - read),
                             is_left, 255, (quality, self.qualities[q + read:q + 2 * read]))
