"""The files that the C++ reads."""

import random
import struct
from pathlib import Path

import torch

from .acceptors import encode
from .calibration import Calibration
from .convolution import ConvolutionNetwork


def write_weights(path: Path, network: ConvolutionNetwork, calibration: Calibration) -> None:
    """In the order of `Weights` in src/sequence/branchpoint_network.cpp. The output channel
    changes fastest, then the input channel, then the offset."""
    parts = [network.motifs.weight.permute(2, 1, 0), network.place.T,
             *network.score.parameters()]
    for block in network.blocks:
        parts += [block.near.weight.permute(2, 1, 0), block.near.bias, block.far.weight.T]
    parts += [calibration.mix @ network.studies.weight[:, :, 0],
              calibration.mix @ network.studies.bias + calibration.offset,
              torch.tensor(calibration.calling_log_odds)]
    values = torch.cat([part.flatten() for part in parts]).tolist()
    path.write_bytes(struct.pack(f"<{len(values)}f", *values))


def write_test_outputs(path: Path, network: ConvolutionNetwork, calibration: Calibration) -> None:
    """PyTorch's outputs on made-up introns, which a test holds the C++ against."""
    draw = random.Random(1)

    def bases(letters: str, count: int) -> str:
        return "".join(draw.choices(letters, k=count))

    sequences = [bases(letters, length - 27) + "CTAAC" + bases("CTTTA", 19) + "CAG"
                 for letters, length in [("ACGT", 70), ("AATTCG", 70), ("CCGGAT", 120),
                                         ("ACGT", 35), ("ACGTN", 70)]]
    score, studies = network(encode(sequences))
    lines = ["sequence\tscore\tlog_odds"]
    for sequence, *outputs in zip(sequences, score, calibration.log_odds(studies)):
        lists = [",".join(f"{value:.5f}" for value in output.tolist()) for output in outputs]
        lines.append("\t".join([sequence, *lists]))
    path.write_text("\n".join(lines) + "\n")
