"""Lays recordings end to end, over noise, as a microphone would give them."""

from collections.abc import Sequence

import numpy as np

from slukh.units import RATE, TICK_SAMPLES, Samples

SPEECH_RMS = 0.04
# Speech is the span of the ticks within 30 dB of the loudest.
SPEECH_RANGE = 1_000

Span = tuple[float, float]


def speech_in(samples: Samples) -> slice:
    """The samples from the first to the last tick that is within 30 dB of the loudest."""
    whole = len(samples) // TICK_SAMPLES * TICK_SAMPLES
    power = samples[:whole].reshape(-1, TICK_SAMPLES).var(axis=1)
    loud = np.flatnonzero(power >= power.max() / SPEECH_RANGE)
    return slice(int(loud[0]) * TICK_SAMPLES, int(loud[-1] + 1) * TICK_SAMPLES)


def lay_out(
    clips: Sequence[Samples], gaps_s: Sequence[float], noise: Samples, snr_db: float
) -> tuple[Samples, list[Span]]:
    """One stream of the clips at one level over noise, and each clip's speech span in seconds.

    `gaps_s` are the silences before, between and after the clips, so there is one more than clips.
    """
    pieces, spans = [np.zeros(round(gaps_s[0] * RATE), np.float32)], []
    position = len(pieces[0])
    for clip, gap_s in zip(clips, gaps_s[1:], strict=True):
        speech = speech_in(clip)
        spans.append(((position + speech.start) / RATE, (position + speech.stop) / RATE))
        gain = SPEECH_RMS / max(float(clip[speech].std()), 1e-6)
        pieces.append(np.pad((clip - clip.mean()) * gain, (0, round(gap_s * RATE))))
        position += len(pieces[-1])
    background = np.resize(noise, position) * (SPEECH_RMS * 10 ** (-snr_db / 20) / noise.std())
    return np.asarray(np.concatenate(pieces) + background, np.float32), spans


def pink_noise(seconds: float) -> Samples:
    """Noise whose power falls as 1/f above 50 Hz; the same at every call."""
    white = np.fft.rfft(np.random.default_rng(0).standard_normal(round(seconds * RATE)))
    lowest = 50 * seconds
    return np.fft.irfft(white / np.sqrt(np.maximum(np.arange(len(white)), lowest))).astype("f")
