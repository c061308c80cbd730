#!/usr/bin/python3
"""Remakes the branchpoint weights, and compares the two networks on the chromosomes set aside.

It needs Debian's python3-torch, and libopenblas0-pthread for speed. DATA/train.tsv.gz has the
columns site_id, sequence (an intron's last 70 bases), and branchpoints, mercer, zeng and buerer
(distances with commas, or a dot). No other file is read.
"""

import argparse
from pathlib import Path

import torch

from branchpoint_training.acceptors import CANDIDATES, Acceptors, read_split
from branchpoint_training.calibration import calibrate
from branchpoint_training.convolution import ConvolutionNetwork
from branchpoint_training.export import write_test_outputs, write_weights
from branchpoint_training.fitting import fit
from branchpoint_training.measures import f1, summary
from branchpoint_training.pointer import PointerNetwork

PROJECT = Path(__file__).resolve().parent.parent


def train_convolution(train: Acceptors, aside: Acceptors, epochs: int, project: Path) -> str:
    network = ConvolutionNetwork()
    fit(network, train, epochs, rate=0.006, decay=0.1)
    network.requires_grad_(False)
    studies = torch.cat([network(bases)[1][:, :, CANDIDATES] for bases in aside.bases.split(256)])
    calibration = calibrate(studies, aside)
    for write, name in [(write_weights, "src/sequence/models/branchpoint_weights.bin"),
                        (write_test_outputs, "tests/sequence/pytorch_outputs.tsv")]:
        (project / name).parent.mkdir(parents=True, exist_ok=True)
        write(project / name, network, calibration)
    log_odds = calibration.log_odds(studies)
    figures = summary("convolution", log_odds.argmax(1), log_odds >= calibration.calling_log_odds,
                      aside)
    return f"{figures}; {calibration}"


def train_pointer(train: Acceptors, aside: Acceptors, epochs: int) -> str:
    network = PointerNetwork()
    fit(network, train, epochs, rate=0.01, decay=0.05)
    network.requires_grad_(False)
    # Like the other network, it gets the readiness to call that has the best F1.
    outcomes = []
    for stop_penalty in (0, 0.5, 1, 1.5, 2):
        firsts, calls = zip(*(network.point(part, stop_penalty) for part in aside.bases.split(256)))
        outcomes.append((torch.cat(firsts), torch.cat(calls)))
    first, called = max(outcomes, key=lambda outcome: f1(outcome[1], aside))
    return summary("pointer", first, called, aside)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--set-aside", default="9,16", help="chromosomes to choose settings on")
    parser.add_argument("--epochs", type=int, default=16, help="0 leaves the weights alone")
    parser.add_argument("--pointer-epochs", type=int, default=8, help="0 skips the comparison")
    parser.add_argument("--project", type=Path, default=PROJECT, help="the folder to write in")
    options = parser.parse_args()

    torch.set_num_threads(1)  # sums keep their order, and a second thread gains little
    torch.set_flush_denormal(True)
    train, aside = read_split(options.data / "train.tsv.gz", options.set_aside.split(","))
    print(f"{len(train)} acceptors to train on, {len(aside)} set aside", flush=True)
    if options.epochs > 0:
        torch.manual_seed(options.seed)
        print(train_convolution(train, aside, options.epochs, options.project), flush=True)
    if options.pointer_epochs > 0:
        torch.manual_seed(options.seed)
        print(train_pointer(train, aside, options.pointer_epochs))


if __name__ == "__main__":
    main()
