"""The training loop, shared by the teacher and the student. It resumes from its checkpoint."""

import logging
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from slukh.acoustics.spectrum import log_mel, power_spectra
from slukh.russian.phonemes import PHONEMES, SILENCE_INDEX
from slukh.units import FRAME_SAMPLES, Floats, Samples
from training.distortion import Backgrounds
from training.examples import Corpus, batch, sounds_of
from training.network import HAS_BFLOAT16, PhonemeEncoder
from training.sequences import SequenceLoss
from training.sources import Labelled, pad_with_hiss

CHECKPOINT_STEPS = 100
PAIRS_STRIDE = 3
SILENCE_TARGETS = (0.002, 0.998)
TINY_STEPS, TINY_BATCH_S = 30, 5
log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Schedule:
    """The settings of one training run: its length, batch size, peak learning rates and losses."""

    steps: int
    batch_s: float
    encoder_rate: float
    head_rate: float
    smoothing: float
    by_frame: float = 1.0
    by_sequence: float = 0.0
    by_silence: float = 0.0
    """The weights of the losses. The last keeps the edges of speech where they are."""

    def sized(self, tiny: bool) -> "Schedule":
        """This schedule, or if `tiny` a few small steps of it, for trying the recipe out."""
        return replace(self, steps=TINY_STEPS, batch_s=TINY_BATCH_S) if tiny else self


def fit(
    network: PhonemeEncoder,
    corpora: list[Corpus],
    backgrounds: Backgrounds,
    schedule: Schedule,
    checkpoint: Path,
    prior: Floats,
) -> None:
    """Train the network in place, going on from `checkpoint` if that exists.

    `prior` is each phoneme's share of the frames, as the exported encoder will have it.
    """
    said = (sounds_of(clip.targets) for corpus in corpora for clip in corpus.clips[::PAIRS_STRIDE])
    sequence_loss = SequenceLoss(prior, said)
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
        drawn = batch(corpora, backgrounds, schedule.batch_s, np.random.default_rng(step))
        with torch.autocast("cpu", torch.bfloat16, HAS_BFLOAT16):
            logits = network(torch.from_numpy(drawn.inputs)).float()
        loss = _frame_loss(logits, torch.from_numpy(drawn.targets), schedule)
        if schedule.by_sequence:
            loss += schedule.by_sequence * sequence_loss(logits, drawn.sounds)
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


def _frame_loss(logits: Tensor, targets: Tensor, schedule: Schedule) -> Tensor:
    logits, targets = logits.flatten(0, 1), targets.flatten(0, 1)
    phonemes = functional.cross_entropy(logits, targets, label_smoothing=schedule.smoothing)
    speech = logits[:, torch.arange(len(PHONEMES)) != SILENCE_INDEX].logsumexp(1)
    silence = functional.binary_cross_entropy_with_logits(
        logits[:, SILENCE_INDEX] - speech, targets[:, SILENCE_INDEX].clamp(*SILENCE_TARGETS)
    )
    return schedule.by_frame * phonemes + schedule.by_silence * silence


def blend(network: PhonemeEncoder, earlier: PhonemeEncoder, share: float) -> None:
    """Move the network's weights `share` of the way back to `earlier`'s.

    On voices that neither has heard, the blend beats both.
    """
    before = earlier.state_dict()
    network.load_state_dict({k: w.lerp(before[k], share) for k, w in network.state_dict().items()})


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
