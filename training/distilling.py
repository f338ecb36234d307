"""Distillation: a pruned encoder learns to give the outputs of the whole one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from training.descent import TINY_BATCH_S, TINY_STEPS, descend
from training.network import HAS_BFLOAT16, PhonemeEncoder


@dataclass(frozen=True)
class DraftSchedule:
    """The settings of one distillation: its length, batch size and peak learning rate."""

    steps: int
    batch_s: float
    rate: float
    pruning_batches: int
    """The number of batches on which the neurons to keep are chosen."""

    def sized(self, tiny: bool) -> "DraftSchedule":
        """This schedule, or if `tiny` a few small steps of it, for trying the recipe out."""
        small = replace(self, steps=TINY_STEPS, batch_s=TINY_BATCH_S, pruning_batches=TINY_STEPS)
        return small if tiny else self


def distil(
    student: PhonemeEncoder,
    teacher: PhonemeEncoder,
    draw: Callable[[np.random.Generator], Tensor],
    schedule: DraftSchedule,
    checkpoint: Path,
) -> None:
    """Train the student in place on the batches that `draw` gives, going on from any checkpoint.

    Only its feed-forward layers learn. They must give the teacher's states as well as its
    posteriors, since adaptation to a speaker reads those.
    """
    for name, weight in student.named_parameters():
        weight.requires_grad_(".fc" in name)

    def loss_of(rng: np.random.Generator) -> Tensor:
        inputs = draw(rng)
        with torch.autocast("cpu", torch.bfloat16, HAS_BFLOAT16):
            own = student.states(inputs).flatten(0, 1)
            with torch.no_grad():
                wanted = teacher.states(inputs).flatten(0, 1)
        heard, meant = (student.head(states).log_softmax(1) for states in (own, wanted))
        divergence = functional.kl_div(heard, meant, reduction="batchmean", log_target=True)
        return divergence + functional.mse_loss(own, wanted) / wanted.var(dim=0).mean()

    descend(student, {"": schedule.rate}, schedule.steps, loss_of, checkpoint)
