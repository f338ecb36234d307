"""Training a phoneme encoder, and labelling speech with it."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from slukh.acoustics.spectrum import log_mel, power_spectra
from slukh.russian.phonemes import PHONEMES, SILENCE_INDEX
from slukh.units import FRAME_SAMPLES, Floats, Samples
from training.descent import TINY_BATCH_S, TINY_STEPS, descend
from training.distortion import Backgrounds
from training.examples import Batch, Corpus, batch, sounds_of
from training.network import HAS_BFLOAT16, PhonemeEncoder
from training.sequences import SequenceLoss
from training.sources import Labelled, pad_with_hiss

PAIRS_STRIDE = 3
SILENCE_TARGETS = (0.002, 0.998)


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

    def loss_of(drawn: Batch) -> Tensor:
        with torch.autocast("cpu", torch.bfloat16, HAS_BFLOAT16):
            logits = network(torch.from_numpy(drawn.inputs)).float()
        loss = _frame_loss(logits, torch.from_numpy(drawn.targets), schedule)
        if schedule.by_sequence:
            loss += schedule.by_sequence * sequence_loss(logits, drawn.sounds)
        return loss

    rates = {"head": schedule.head_rate, "": schedule.encoder_rate}
    draw = partial(batch, corpora, backgrounds, schedule.batch_s)
    descend(network, rates, schedule.steps, lambda rng: loss_of(draw(rng)), checkpoint)


def _frame_loss(logits: Tensor, targets: Tensor, schedule: Schedule) -> Tensor:
    logits, targets = logits.flatten(0, 1), targets.flatten(0, 1)
    phonemes = functional.cross_entropy(logits, targets, label_smoothing=schedule.smoothing)
    speech = logits[:, torch.arange(len(PHONEMES)) != SILENCE_INDEX].logsumexp(1)
    silence = functional.binary_cross_entropy_with_logits(
        logits[:, SILENCE_INDEX] - speech, targets[:, SILENCE_INDEX].clamp(*SILENCE_TARGETS)
    )
    return schedule.by_frame * phonemes + schedule.by_silence * silence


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
