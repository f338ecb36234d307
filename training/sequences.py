"""Sequence training: an example's own sounds must beat every other run of phonemes.

This is lattice-free MMI (Povey et al. 2016) with the decoder's own scores and shortest sound. A
loss by the frame weighs a sound by its length, so the к of «кролик» hardly counts. Here each sound
counts once, as it does between a word and its competitor.
"""

from collections.abc import Iterable, Sequence

import numpy as np
import torch
from torch import Tensor

from slukh.acoustics.encoder import PRIOR_POWER
from slukh.russian.phonemes import PHONEMES, SILENCE_INDEX
from slukh.units import Flags, Floats, Ints
from training.occupancy import Doubles, occupancy

# Scores are scaled down, so that competitors count which are well behind.
SCORE_SCALE = 0.25
# One phoneme follows another by this power of its chance, times a constant. Each sound is thus
# dear, and the encoder learns to make a short one pay for its place.
PAIR_POWER, PAIR_FACTOR, UNSEEN_PAIRS = 0.5, 1 / 7, 3.0
# Two neighbouring sounds may be heard as one phoneme, which a free run cannot repeat.
REPEAT_CHANCE = 0.01


class SequenceLoss:
    """The lattice-free MMI loss, against a bigram model of the phonemes.

    `prior` is the encoder's, and `said` are runs of sounds to count pairs of phonemes in.
    """

    def __init__(self, prior: Floats, said: Iterable[Flags]) -> None:
        self._offsets = torch.tensor(prior).float().log() * -PRIOR_POWER
        counts = np.full((len(PHONEMES),) * 2, UNSEEN_PAIRS)
        for sounds in filter(is_transcribed, said):
            shares = sounds / sounds.sum(axis=1, keepdims=True)
            counts += shares[:-1].T @ shares[1:]
        np.fill_diagonal(counts, 0)
        self._pairs = (counts / counts.sum(axis=1, keepdims=True)) ** PAIR_POWER * PAIR_FACTOR

    def __call__(self, logits: Tensor, said: Sequence[Flags]) -> Tensor:
        """The batch's loss per frame; `logits` is (examples, frames, phonemes)."""
        scores = (logits + self._offsets).log_softmax(-1) * SCORE_SCALE
        chances = scores.detach().double().exp().numpy() + 1e-12
        slopes, total = np.zeros(chances.shape, np.float32), 0.0
        every, ones = np.arange(len(PHONEMES), dtype=np.int32), np.ones(len(PHONEMES))
        for number, sounds in enumerate(said):
            if not is_transcribed(sounds):
                continue
            own, used = occupancy(chances[number], *self._paths_of(sounds))
            if np.isfinite(own):
                any_run, used_by_any = occupancy(chances[number], every, self._pairs, ones, ones)
                slopes[number], total = used_by_any - used, total + any_run - own
        surrogate = (scores * torch.from_numpy(slopes)).sum()
        return (surrogate - surrogate.detach() + total) / logits.shape[:2].numel()

    def _paths_of(self, sounds: Flags) -> tuple[Ints, Doubles, Doubles, Doubles]:
        """The graph of an example's own sounds, as `occupancy` takes it.

        It has a node for each phoneme of each sound. A pause may be left out.
        """
        places, phonemes = np.nonzero(sounds)
        needed = np.cumsum(~sounds[:, SILENCE_INDEX])
        before = (needed - ~sounds[:, SILENCE_INDEX])[places]
        follows = (places[:, None] < places) & (needed[places][:, None] == before)
        pairs = self._pairs[np.ix_(phonemes, phonemes)]
        links = follows * np.where(phonemes[:, None] == phonemes, REPEAT_CHANCE, pairs)
        firsts, lasts = before == 0, needed[places] == needed[-1]
        return phonemes.astype(np.int32), links, firsts.astype(float), lasts.astype(float)


def is_transcribed(sounds: Flags) -> bool:
    """Whether the labels come from a text. Those of an encoder alone allow every phoneme."""
    return not sounds.all(axis=1).any()
