"""Acceptors with mapped branchpoints, as tensors. Column 0 of a window is distance 70."""

import csv
import gzip
from dataclasses import dataclass
from pathlib import Path

import torch
from torch import Tensor

WINDOW = 70
UNKNOWN = 4  # the code of N, and of what lies before a short sequence
# Labels exist only from 5 to 60 bases before the exon.
CANDIDATES = slice(WINDOW - 60, WINDOW - 4)
LABELS = ("branchpoints", "mercer", "zeng", "buerer")


@dataclass
class Acceptors:
    bases: Tensor  # acceptor, column
    labels: Tensor  # acceptor, one of LABELS, column

    def __len__(self) -> int:
        return len(self.bases)

    def __getitem__(self, chosen: Tensor | slice) -> "Acceptors":
        return Acceptors(self.bases[chosen], self.labels[chosen])


def encode(sequences: list[str]) -> Tensor:
    codes = dict(zip("ACGT", range(4)))
    return torch.tensor([[codes.get(base, UNKNOWN) for base in bases[-WINDOW:].rjust(WINDOW, "N")]
                         for bases in sequences])


def one_hot(bases: Tensor) -> Tensor:
    """Acceptor, column, base. An unknown base is all zeros."""
    return torch.eye(UNKNOWN + 1, UNKNOWN)[bases]


def read_split(path: Path, set_aside: list[str]) -> tuple[Acceptors, Acceptors]:
    """The acceptors to train on, and those of the chromosomes set aside."""
    with gzip.open(path, "rt") as text:
        rows = list(csv.DictReader(text, delimiter="\t"))
    mapped = torch.tensor([(index, study, WINDOW - int(distance))
                           for index, row in enumerate(rows)
                           for study, name in enumerate(LABELS) if row[name] != "."
                           for distance in row[name].split(",")])
    labels = torch.zeros(len(rows), len(LABELS), WINDOW)
    labels[mapped.unbind(1)] = 1
    everything = Acceptors(encode([row["sequence"] for row in rows]), labels)
    aside = torch.tensor([row["site_id"].split(":")[0] in set_aside for row in rows])
    if aside.all() or not aside.any():
        raise SystemExit(f"{path}: needs acceptors both on and off chromosomes {set_aside}")
    return everything[~aside], everything[aside]


def with_gaps(batch: Acceptors) -> Acceptors:
    """Cuts a tenth of the windows short and blanks a few bases, as users' sequences come."""
    cut = torch.randint(45, (len(batch), 1)) * (torch.rand(len(batch), 1) < 0.1)
    hidden = (torch.arange(WINDOW) < cut) | (torch.rand(batch.bases.shape) < 0.005)
    return Acceptors(batch.bases.masked_fill(hidden, UNKNOWN), batch.labels * ~hidden[:, None])
