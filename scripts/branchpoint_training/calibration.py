"""Turns the studies' log-odds into one probability, on the chromosomes set aside."""

from dataclasses import dataclass

import torch
from torch import Tensor
from torch.nn import functional

from .acceptors import CANDIDATES, Acceptors
from .measures import f1, top


@dataclass
class Calibration:
    mix: Tensor  # the weight of each of LABELS
    offset: float
    calling_log_odds: float = 0

    def log_odds(self, studies: Tensor) -> Tensor:
        return torch.einsum("s,asc->ac", self.mix, studies) + self.offset


def calibrate_mix(mix: Tensor, studies: Tensor, known: Acceptors) -> Calibration:
    """Platt's scaling, and then the threshold with the best F1."""
    mixed = Calibration(mix, 0).log_odds(studies).double()
    labels = known.labels[:, 0, CANDIDATES].double()
    line = torch.tensor([1.0, 0.0], dtype=torch.double, requires_grad=True)
    optimizer = torch.optim.LBFGS([line], line_search_fn="strong_wolfe")

    def loss() -> float:
        optimizer.zero_grad()
        value = functional.binary_cross_entropy_with_logits(
            line[0] * mixed + line[1], labels, reduction="sum") / len(known)
        value.backward()
        return value.item()

    optimizer.step(loss)
    slope, offset = line.tolist()
    result = Calibration(slope * mix, offset)
    log_odds = result.log_odds(studies)
    result.calling_log_odds = max((step / 20 for step in range(-40, 20)),
                                  key=lambda least: f1(log_odds >= least, known))
    return result


def calibrate(studies: Tensor, known: Acceptors) -> Calibration:
    """Most labels are Zeng's, and nearly all of those are A. Mercer's are the least filtered, so
    they get the extra weight that does best on the three measures together."""
    def merit(calibration: Calibration) -> float:
        log_odds = calibration.log_odds(studies)
        likeliest = log_odds.argmax(1)
        return (top(likeliest, known) + top(likeliest, known, "mercer")
                + f1(log_odds >= calibration.calling_log_odds, known))

    mixes = [torch.tensor([1 - tenths / 10, tenths / 10, 0, 0]) for tenths in range(7)]
    return max((calibrate_mix(mix, studies, known) for mix in mixes), key=merit)
