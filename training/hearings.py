"""Speech and noise for calibration: distorted, then passed through the endpointer."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import soxr

from slukh import load_settings
from slukh.acoustics.encoder import Encoder
from slukh.acoustics.evidence import Evidence
from slukh.endpoint.endpointer import DefaultEndpointer
from slukh.endpoint.protocol import cut_recording
from slukh.units import RATE, Samples
from training.distortion import Backgrounds, mix, noise_gate, room_and_microphone
from training.phrases import Spoken
from training.running import shared_out

HEARINGS = {"ktuberling": 7, "klettres": 4, "festvox": 3, "real": 4, "long": 1}
"""How many times each phrase of a corpus is heard, each in another room; or else twice."""
# Snatches of other languages, down to under the noise: what a microphone hears between commands.
SNATCHES, SNATCH_S, SNATCH_SNR_DB = 900, (0.25, 1.6), (-6, 20)
NOISES, NOISE_S, NOISE_SNR_DB = 1_200, (0.2, 0.8), (15, 40)
SNR_DB, SPEED = (4, 40), (0.88, 1.2)
TALKER_SHARE, TALKER_DB = 0.2, (10, 22)


@dataclass(frozen=True, eq=False)
class Heard:
    """A phrase or noise, and the encoder's evidence for one distorted copy of it."""

    phrase: Spoken
    evidence: Evidence


def hear(
    phrases: list[Spoken],
    talkers: list[Samples],
    encoder: Encoder,
    backgrounds: Backgrounds,
    stride: int,
) -> list[Heard]:
    """The evidence for each phrase in several rooms, and for snatches of foreign talk.

    Only one in `stride` is tried, and only those that are endpointed as one utterance are kept.
    """
    rng = np.random.default_rng(0)
    plan = [(phrase, SNR_DB) for phrase in phrases for _ in range(HEARINGS.get(phrase.corpus, 2))]
    for index in rng.integers(len(talkers), size=SNATCHES):
        length = int(rng.uniform(*SNATCH_S) * RATE)
        start = max(int(np.abs(talkers[index]).argmax()) - length // 2, 0)
        plan.append((Spoken("foreign", "", talkers[index][start : start + length]), SNATCH_SNR_DB))
    return shared_out(partial(_hear_all, encoder, backgrounds), plan[::stride])


def hear_phrases(phrases: list[Spoken], encoder: Encoder, backgrounds: Backgrounds) -> list[Heard]:
    """The evidence for one distorted copy of each phrase, if it is endpointed as one utterance."""
    return shared_out(partial(_hear_all, encoder, backgrounds), [(one, SNR_DB) for one in phrases])


def hear_noises(
    effects: list[Samples],
    talkers: list[Samples],
    encoder: Encoder,
    backgrounds: Backgrounds,
    stride: int,
) -> list[Heard]:
    """The evidence for short noises, such as barks, sneezes and knocks, and for reversed talk.

    Training has heard these, so they are made strange first.
    """
    rng, plan = np.random.default_rng(1), []
    for _ in range(NOISES):
        clips = effects if rng.random() < 0.75 else talkers
        clip = clips[rng.integers(len(clips))]
        length = int(rng.uniform(*NOISE_S) * RATE)
        piece = clip[max(int(np.abs(clip).argmax()) - length // 3, 0) :][:length]
        piece = piece[::-1].copy() if clips is talkers or rng.random() < 0.3 else piece
        piece = soxr.resample(piece, RATE * np.exp(rng.uniform(-0.7, 0.6)), RATE)
        plan.append((Spoken("noise", "", piece), NOISE_SNR_DB))
    return shared_out(partial(_hear_all, encoder, backgrounds), plan[::stride])


def _hear_all(
    encoder: Encoder,
    backgrounds: Backgrounds,
    plan: Sequence[tuple[Spoken, tuple[int, int]]],
    rng: np.random.Generator,
) -> Iterator[Heard]:
    settings = load_settings()
    for phrase, (low, high) in plan:
        speech = soxr.resample(phrase.samples, RATE * rng.uniform(*SPEED), RATE)
        speech = np.pad(speech * np.float32(0.05 / speech.std()), (RATE // 2, 3 * RATE // 4))
        if rng.random() < 0.6:
            speech = room_and_microphone(speech, rng)
        level = float(np.sqrt((speech**2).sum() / len(phrase.samples)))
        snr_db = low + (high - low) * rng.random() ** 1.5
        if phrase.text and rng.random() < TALKER_SHARE:
            talk = backgrounds.talker(len(speech), rng)
            speech, snr_db = mix(speech, level, talk, rng.uniform(*TALKER_DB)), snr_db + 10
        samples = noise_gate(mix(speech, level, backgrounds.draw(len(speech), rng), snr_db), rng)
        utterances = cut_recording(samples, DefaultEndpointer(settings, encoder.analyze))
        if len(utterances) == 1 and utterances[0].evidence:
            yield Heard(phrase, utterances[0].evidence)
