"""The training loop, shared by the teacher and the student. It resumes from its checkpoint."""

import logging
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import torch
from torch.nn import functional

from slukh.acoustics.spectrum import log_mel, power_spectra
from slukh.russian.phonemes import SILENCE_INDEX
from slukh.units import FRAME_SAMPLES, Samples
from training.distortion import Backgrounds
from training.examples import Corpus, batch
from training.network import HAS_BFLOAT16, PhonemeEncoder
from training.sources import Labelled, pad_with_hiss

CHECKPOINT_STEPS = 100
TINY_STEPS, TINY_BATCH_S = 30, 5
log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Schedule:
    steps: int
    batch_s: float
    encoder_rate: float
    head_rate: float
    smoothing: float

    def sized(self, tiny: bool) -> "Schedule":
        return replace(self, steps=TINY_STEPS, batch_s=TINY_BATCH_S) if tiny else self


def fit(
    network: PhonemeEncoder,
    corpora: list[Corpus],
    backgrounds: Backgrounds,
    schedule: Schedule,
    checkpoint: Path,
) -> None:
    trained = {name: p for name, p in network.named_parameters() if p.requires_grad}
    body = [p for name, p in trained.items() if not name.startswith("head")]
    groups = [{"params": body}, {"params": list(network.head.parameters())}]
    optimizer = torch.optim.AdamW(groups, betas=(0.9, 0.98), fused=True)
    rates = [schedule.encoder_rate, schedule.head_rate]
    cycle = torch.optim.lr_scheduler.OneCycleLR(
        optimizer, rates, schedule.steps, pct_start=0.08, cycle_momentum=False
    )
    if checkpoint.exists():
        state = torch.load(checkpoint)
        network.load_state_dict(state["weights"], strict=False)
        optimizer.load_state_dict(state["optimizer"])
        cycle.load_state_dict(state["cycle"])

    losses = []
    for step in range(cycle.last_epoch + 1, schedule.steps + 1):
        inputs, targets = batch(corpora, backgrounds, schedule.batch_s, np.random.default_rng(step))
        with torch.autocast("cpu", torch.bfloat16, HAS_BFLOAT16):
            logits = network(torch.from_numpy(inputs))
        loss = functional.cross_entropy(
            logits.float().flatten(0, 1),
            torch.from_numpy(targets).flatten(0, 1),
            label_smoothing=schedule.smoothing,
        )
        optimizer.zero_grad()
        torch.autograd.backward(loss)
        torch.nn.utils.clip_grad_norm_(trained.values(), 1.0)
        optimizer.step()
        cycle.step()
        losses.append(loss.item())
        if step % CHECKPOINT_STEPS == 0 or step == schedule.steps:
            log.info("%s: step %d, loss %.3f", checkpoint.stem, step, np.mean(losses))
            losses.clear()
            state = {"optimizer": optimizer.state_dict(), "cycle": cycle.state_dict()}
            torch.save({"weights": trained, **state}, checkpoint.with_suffix(".partial"))
            checkpoint.with_suffix(".partial").replace(checkpoint)


def label(network: PhonemeEncoder, clips: list[Samples]) -> list[Labelled]:
    """Give each clip the network's posteriors, and trim the silence around the speech."""
    margin, step, batch_frames = 8, 16, 1600
    by_length = defaultdict(list)
    for clip in clips:
        by_length[(len(clip) // FRAME_SAMPLES + 2 * margin) // step * step + step].append(clip)
    labelled = []
    for frames, group in sorted(by_length.items()):
        size = max(1, batch_frames // frames)
        for first in range(0, len(group), size):
            padded = [pad_with_hiss(clip, margin, frames) for clip in group[first : first + size]]
            inputs = np.stack([log_mel(power_spectra(clip)) for clip in padded])
            with torch.inference_mode(), torch.autocast("cpu", torch.bfloat16, HAS_BFLOAT16):
                posteriors = network(torch.from_numpy(inputs)).float().softmax(-1).numpy()
            for clip, targets in zip(padded, posteriors, strict=True):
                spoken = np.flatnonzero(targets[:, SILENCE_INDEX] < 0.5)
                if len(spoken) >= 5:
                    start, end = max(spoken[0] - 3, 0), spoken[-1] + 5
                    samples = clip[start * FRAME_SAMPLES : end * FRAME_SAMPLES]
                    labelled.append(Labelled(samples, targets[start:end]))
    return labelled
