#!/usr/bin/python3 -B
"""Score `mcsplicer branchpoints` against mapped branchpoints, and against assayed variants.

ACCEPTORS is a gzipped table like the one that scripts/train_branchpoints.py reads. A variants
table has the columns distance, ref_sequence, alt_sequence and disrupts (0 or 1).
"""
import argparse
import csv
import gzip
import subprocess
from bisect import bisect_left, bisect_right
from collections import defaultdict
from pathlib import Path
from statistics import mean

Row = dict[str, str]
PROBABILITY_EDGES = (0, 0.01, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 0.9, 1)
# Nearer the exon a variant can act through the pyrimidine tract or the AG instead.
BRANCHPOINT_DISTANCES = range(18, 45)


def read_table(path: Path) -> list[Row]:
    with gzip.open(path, "rt") as text:
        return list(csv.DictReader(text, delimiter="\t"))


def predict(program: Path, sequences: list[str]) -> list[list[Row]]:
    """The rows of every base of each sequence, the likeliest first."""
    table = subprocess.run(
        [program.resolve(), "branchpoints", "-q", "--min-probability", "0", "--sequences", "-"],
        input="".join(f">{index}\n{bases}\n" for index, bases in enumerate(sequences)),
        stdout=subprocess.PIPE, text=True, check=True).stdout
    found: list[list[Row]] = [[] for _ in sequences]
    for row in csv.DictReader(table.splitlines(), delimiter="\t"):
        found[int(row["site_id"])].append(row)
    return found


def is_mapped(row: Row, acceptor: Row, study: str = "branchpoints") -> bool:
    return row["distance"] in acceptor[study].split(",")


def print_accuracy(acceptors: list[Row], found: list[list[Row]]) -> None:
    pairs = list(zip(acceptors, found))
    for study in ("branchpoints", "mercer", "zeng", "buerer"):
        hits = [is_mapped(rows[0], known, study) for known, rows in pairs if known[study] != "."]
        print(f"the likeliest base is in {study}: {mean(hits):.1%} of {len(hits)} acceptors")
    calls = [is_mapped(row, known) for known, rows in pairs for row in rows if row["called"] == "1"]
    mapped = sum(len(known["branchpoints"].split(",")) for known in acceptors)
    print(f"calls: precision {mean(calls):.1%}, recall {sum(calls) / mapped:.1%}, "
          f"F1 {2 * sum(calls) / (len(calls) + mapped):.1%}")


def print_calibration(acceptors: list[Row], found: list[list[Row]]) -> None:
    bins = defaultdict(list)
    for known, rows in zip(acceptors, found):
        for row in rows:
            probability = float(row["probability"])
            upper = bisect_right(PROBABILITY_EDGES[:-1], probability)
            bins[upper].append((probability, is_mapped(row, known)))
    print("probability\tbases\tmean\tmapped")
    for upper, bases in sorted(bins.items()):
        claimed, seen = map(mean, zip(*bases))
        print(f"{PROBABILITY_EDGES[upper - 1]} to {PROBABILITY_EDGES[upper]}\t{len(bases)}\t"
              f"{claimed:.3f}\t{seen:.3f}")


def print_variant_area(program: Path, variants: list[Row]) -> None:
    variants = [row for row in variants if int(row["distance"]) in BRANCHPOINT_DISTANCES]
    ref, alt = ([max(float(row["score"]) for row in rows)
                 for rows in predict(program, [variant[column] for variant in variants])]
                for column in ("ref_sequence", "alt_sequence"))
    harmless, harmful = (sorted(before - after for before, after, variant in zip(ref, alt, variants)
                                if variant["disrupts"] == kind) for kind in "01")
    area = mean(bisect_left(harmless, fall) + bisect_right(harmless, fall)
                for fall in harmful) / (2 * len(harmless))
    print(f"area under the ROC curve: {area:.3f}, from {len(harmful)} variants that disrupt "
          f"splicing and {len(harmless)} that do not")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("acceptors", type=Path, metavar="ACCEPTORS")
    parser.add_argument("--variants", type=Path)
    options = parser.parse_args()
    acceptors = read_table(options.acceptors)
    found = predict(options.program, [known["sequence"] for known in acceptors])
    print_accuracy(acceptors, found)
    print_calibration(acceptors, found)
    if options.variants:
        print_variant_area(options.program, read_table(options.variants))


if __name__ == "__main__":
    main()
