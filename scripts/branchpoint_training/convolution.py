"""The network that ships. src/sequence/branchpoint_network.cpp computes the same."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from .acceptors import CANDIDATES, LABELS, UNKNOWN, WINDOW, Acceptors, one_hot, with_gaps

CHANNELS = 48
MOTIF_WIDTH = 11
DILATIONS = (1, 2, 4, 8, 1)


class ContextBlock(nn.Module):
    """Lets a base see two neighbours, and its strongest rivals anywhere in the window."""

    def __init__(self, dilation: int) -> None:
        super().__init__()
        self.near = nn.Conv1d(CHANNELS, CHANNELS, 3, padding=dilation, dilation=dilation)
        self.far = nn.Linear(CHANNELS, CHANNELS, bias=False)

    def forward(self, state: Tensor) -> Tensor:
        active = state.relu()
        return state + self.near(active) + self.far(active.max(2).values)[:, :, None]


class ConvolutionNetwork(nn.Module):
    """A sigmoid for each base and study.

    The score is read before the context blocks. It cannot see a base's rivals, so it does not
    rise when a variant destroys one of them.
    """

    def __init__(self) -> None:
        super().__init__()
        self.motifs = nn.Conv1d(UNKNOWN, CHANNELS, MOTIF_WIDTH, padding="same", bias=False)
        self.place = nn.Parameter(torch.zeros(CHANNELS, WINDOW))
        self.score = nn.Conv1d(CHANNELS, 1, 1)
        self.blocks = nn.Sequential(*map(ContextBlock, DILATIONS))
        self.studies = nn.Conv1d(CHANNELS, len(LABELS), 1)
        for head in (self.score, self.studies):
            # About one base in thirty is mapped.
            nn.init.constant_(head.get_parameter("bias"), -3.5)

    def forward(self, bases: Tensor) -> tuple[Tensor, Tensor]:
        """Log-odds at every column: the score, and one row for each of LABELS."""
        state = self.motifs(one_hot(bases).transpose(1, 2).contiguous()) + self.place
        return self.score(state.relu())[:, 0], self.studies(self.blocks(state).relu())

    def loss(self, batch: Acceptors) -> Tensor:
        batch = with_gaps(batch)
        score, studies = self(batch.bases)
        entropy = functional.binary_cross_entropy_with_logits
        labels = batch.labels[:, :, CANDIDATES]
        # A study that mapped nothing in an intron says nothing about its bases.
        seen = batch.labels.amax(2, keepdim=True)
        total = entropy(studies[:, :, CANDIDATES], labels, weight=seen, reduction="sum")
        return (total + entropy(score[:, CANDIDATES], labels[:, 0], reduction="sum")) / len(batch)
