"""RNA Ptr-Nets (Alqassem), to compare with: a decoder points at one branchpoint after another."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from .acceptors import CANDIDATES, UNKNOWN, Acceptors, one_hot

HIDDEN = 64  # the paper's 256 would take hours on two cores
MOST_POINTERS = 6
STOP = CANDIDATES.stop - CANDIDATES.start  # the place after the candidates

State = tuple[Tensor, Tensor]


class PointerNetwork(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.encoder = nn.LSTM(UNKNOWN, HIDDEN, batch_first=True, bidirectional=True)
        self.merge = nn.Linear(2 * HIDDEN, HIDDEN)
        self.stop = nn.Parameter(torch.zeros(1, 1, HIDDEN))
        self.decoder = nn.LSTMCell(HIDDEN, HIDDEN)
        self.w1 = nn.Linear(HIDDEN, HIDDEN, bias=False)
        self.w2 = nn.Linear(HIDDEN, HIDDEN)
        self.v = nn.Linear(HIDDEN, 1, bias=False)

    def encode(self, bases: Tensor) -> tuple[Tensor, Tensor, State]:
        """The state of each place, W1 times it, and the decoder's first state."""
        both, (_, memory) = self.encoder(one_hot(bases))
        places = self.merge(both[:, CANDIDATES]).tanh()
        places = torch.cat([places, self.stop.expand(len(bases), 1, HIDDEN)], 1)
        return places, self.w1(places), self.decoder(places.mean(1), (memory[0].tanh(), memory[1]))

    def attend(self, keys: Tensor, state: State, taken: Tensor) -> Tensor:
        """Equation 3.1, without the places that were pointed at before."""
        attention = self.v((keys + self.w2(state[0])[:, None]).tanh())[:, :, 0]
        return attention.masked_fill(taken, -1e9)

    def loss(self, batch: Acceptors) -> Tensor:
        places, keys, state = self.encode(batch.bases)
        # The bases that most studies mapped come first, ties in random order, and then STOP.
        support = batch.labels[:, :, CANDIDATES].sum(1)
        support = functional.pad(support + torch.rand(support.shape) / 2, (0, 1), value=0.75)
        targets = support.argsort(1, descending=True)
        taken = torch.zeros(support.shape, dtype=torch.bool)
        going = torch.arange(len(batch))
        total = torch.zeros(())
        for step in range(MOST_POINTERS):
            target = targets[going, step]
            total = total + functional.cross_entropy(
                self.attend(keys, state, taken), target, reduction="sum")
            more = target != STOP
            if not more.any():
                break
            going, keys, target = going[more], keys[more], target[more]
            taken = taken[more].scatter(1, target[:, None], True)
            state = self.decoder(places[going, target], (state[0][more], state[1][more]))
        return total / len(batch)

    def point(self, bases: Tensor, stop_penalty: float) -> tuple[Tensor, Tensor]:
        """The first pointer, and a mask of all of them."""
        places, keys, state = self.encode(bases)
        rows = torch.arange(len(bases))
        taken = torch.zeros(len(bases), STOP + 1, dtype=torch.bool)
        first = self.attend(keys, state, taken)[:, :STOP].argmax(1)
        for _ in range(MOST_POINTERS):
            attention = self.attend(keys, state, taken)
            attention[:, STOP] -= stop_penalty
            pointer = attention.argmax(1).masked_fill(taken[:, STOP], STOP)
            taken[rows, pointer] = True
            state = self.decoder(places[rows, pointer], state)
        return first, taken[:, :STOP]
