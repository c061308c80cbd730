"""The training loop that both networks share."""

import math
import sys
import time

import torch
from torch import nn

from .acceptors import Acceptors
from .convolution import ConvolutionNetwork
from .pointer import PointerNetwork

BATCH = 128


def fit(network: ConvolutionNetwork | PointerNetwork, train: Acceptors, epochs: int, rate: float,
        decay: float) -> None:
    optimizer = torch.optim.AdamW(network.parameters(), weight_decay=decay)
    schedule = torch.optim.lr_scheduler.OneCycleLR(
        optimizer, rate, total_steps=epochs * math.ceil(len(train) / BATCH), pct_start=0.15)
    for epoch in range(1, epochs + 1):
        total = 0.0
        for chosen in torch.randperm(len(train)).split(BATCH):
            loss = network.loss(train[chosen])
            optimizer.zero_grad()
            loss.backward()
            nn.utils.clip_grad_norm_(network.parameters(), 5)
            optimizer.step()
            schedule.step()
            total += loss.item() * len(chosen)
        print(f"{type(network).__name__}, epoch {epoch} of {epochs}: loss {total / len(train):.3f}"
              f" after {time.process_time():.0f} s", file=sys.stderr)
