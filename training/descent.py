"""The training loop of every network. It resumes from its checkpoint."""

import logging
from collections.abc import Callable, Mapping
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

CHECKPOINT_STEPS = 100
TINY_STEPS, TINY_BATCH_S = 30, 5

log = logging.getLogger(__name__)


def descend(
    network: nn.Module,
    rates: Mapping[str, float],
    steps: int,
    loss_of: Callable[[np.random.Generator], Tensor],
    checkpoint: Path,
) -> None:
    """Train the network in place by AdamW in one cycle, going on from any `checkpoint`.

    A weight's peak learning rate is that of the first key of `rates` that its name begins with.
    """
    trained = {name: p for name, p in network.named_parameters() if p.requires_grad}
    groups = {prefix: [] for prefix in rates}
    for name, weight in trained.items():
        groups[next(filter(name.startswith, rates))].append(weight)
    optimizer = torch.optim.AdamW(
        [{"params": group} for group in groups.values()], betas=(0.9, 0.98), fused=True
    )
    cycle = torch.optim.lr_scheduler.OneCycleLR(
        optimizer, [*rates.values()], steps, pct_start=0.08, cycle_momentum=False
    )
    if checkpoint.exists():
        state = torch.load(checkpoint)
        network.load_state_dict(state["weights"], strict=False)
        optimizer.load_state_dict(state["optimizer"])
        cycle.load_state_dict(state["cycle"])

    losses = []
    for step in range(cycle.last_epoch + 1, steps + 1):
        loss = loss_of(np.random.default_rng([steps, step]))
        optimizer.zero_grad()
        torch.autograd.backward(loss)
        nn.utils.clip_grad_norm_(trained.values(), 1.0)
        optimizer.step()
        cycle.step()
        losses.append(loss.item())
        if step % CHECKPOINT_STEPS == 0 or step == steps:
            log.info("%s: step %d, loss %.3f", checkpoint.stem, step, np.mean(losses))
            losses.clear()
            state = {"optimizer": optimizer.state_dict(), "cycle": cycle.state_dict()}
            torch.save({"weights": trained, **state}, checkpoint.with_suffix(".partial"))
            checkpoint.with_suffix(".partial").replace(checkpoint)


def blend(network: nn.Module, earlier: nn.Module, share: float) -> None:
    """Move the network's weights `share` of the way back to `earlier`'s.

    On voices that neither has heard, the blend beats both.
    """
    before = earlier.state_dict()
    network.load_state_dict({k: w.lerp(before[k], share) for k, w in network.state_dict().items()})
