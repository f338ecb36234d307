"""Distillation: a pruned encoder learns to give the outputs of the whole one."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from training.descent import descend
from training.network import HAS_BFLOAT16, PhonemeEncoder


def distil(
    student: PhonemeEncoder,
    teacher: PhonemeEncoder,
    draw: Callable[[np.random.Generator], Tensor],
    steps: int,
    rate: float,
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

    descend(student, {"": rate}, steps, loss_of, checkpoint)
