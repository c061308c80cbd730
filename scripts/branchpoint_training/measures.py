"""How well predictions at the candidate columns meet the mapped branchpoints, in percent."""

from torch import Tensor

from .acceptors import CANDIDATES, LABELS, Acceptors


def top(likeliest: Tensor, known: Acceptors, study: str = "branchpoints") -> float:
    """Of the acceptors that the study mapped, those whose likeliest base it mapped."""
    labels = known.labels[:, LABELS.index(study), CANDIDATES]
    return 100 * float(labels.gather(1, likeliest[:, None]).sum() / labels.amax(1).sum())


def f1(called: Tensor, known: Acceptors) -> float:
    labels = known.labels[:, 0, CANDIDATES]
    return 200 * float((called * labels).sum() / (called.sum() + labels.sum()))


def summary(name: str, likeliest: Tensor, called: Tensor, known: Acceptors) -> str:
    return (f"{name}: top {top(likeliest, known):.1f}, "
            f"top_mercer {top(likeliest, known, 'mercer'):.1f}, f1 {f1(called, known):.1f}")
