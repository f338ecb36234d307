"""Batches of distorted speech that look like what the endpointer hands to the encoder."""

from dataclasses import dataclass

import numpy as np
import soxr

from slukh.acoustics.spectrum import ENCODER_BANDS, SPECTRA_PER_FRAME, log_mel, power_spectra
from slukh.russian.phonemes import PHONEMES, SILENCE_INDEX
from slukh.units import FRAME_S, FRAME_SAMPLES, RATE, Floats, Samples
from training.distortion import Backgrounds, denoiser_and_codec, mix, room_and_microphone
from training.sources import Labelled

# A few fixed lengths, because the matrix library builds its kernels anew for each shape.
LENGTH_FRAMES = (50, 72, 100, 160, 400)
LENGTH_SHARES = (0.2, 0.3, 0.27, 0.18, 0.05)
NOISE_ALONE_SHARE = 0.05


@dataclass(frozen=True)
class Corpus:
    """Clips, their share of the examples, and the ranges by which they are varied."""

    clips: list[Labelled]
    share: float
    speed: tuple[float, float]
    stretch: tuple[float, float]
    snr_db: tuple[float, float]


def batch(
    corpora: list[Corpus], backgrounds: Backgrounds, seconds: float, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """Return inputs (examples, 80, 2 * frames) and targets (examples, frames, phonemes)."""
    frames = int(rng.choice(LENGTH_FRAMES, p=LENGTH_SHARES))
    chosen = rng.choice(len(corpora), round(seconds / FRAME_S / frames), p=_shares(corpora))
    examples = [_example(corpora[index], backgrounds, frames, rng) for index in chosen]
    inputs, targets = zip(*examples, strict=True)
    return np.stack(inputs), np.stack(targets)


def _shares(corpora: list[Corpus]) -> list[float]:
    return [corpus.share / sum(other.share for other in corpora) for corpus in corpora]


def _example(
    corpus: Corpus, backgrounds: Backgrounds, frames: int, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    speed = float(np.exp(rng.uniform(*np.log(corpus.speed))))
    clock = _uneven_clock(frames, speed * np.exp(rng.uniform(*np.log(corpus.stretch))), rng)
    source_frames = int(clock[-1]) // SPECTRA_PER_FRAME + 2
    samples = backgrounds.draw(source_frames * FRAME_SAMPLES, rng)
    targets = _silence(source_frames)
    if rng.random() > NOISE_ALONE_SHARE:
        clip = corpus.clips[rng.integers(len(corpus.clips))]
        speech, targets = _lay_out(clip, speed, source_frames, rng)
        speech = room_and_microphone(speech, rng)
        spoken = np.repeat(targets[:, SILENCE_INDEX] < 0.5, FRAME_SAMPLES)
        if spoken.any():
            low, high = corpus.snr_db
            snr_db = 70 if rng.random() < 0.05 else low + (high - low) * rng.random() ** 1.5
            samples = mix(speech, float(speech[spoken].std()), samples, snr_db)
    if rng.random() < 0.05:
        limit = np.abs(samples).max() * rng.uniform(0.15, 0.7)
        samples = np.clip(samples, -limit, limit)
    power = denoiser_and_codec(power_spectra(samples), rng)
    inputs = _sample_at(log_mel(power).T, clock).T
    for _ in range(rng.integers(3)):
        band = rng.integers(ENCODER_BANDS)
        masked = inputs[band : band + rng.integers(1, 8)]
        masked[:] = masked.mean()
    return inputs, _sample_at(targets, clock[::SPECTRA_PER_FRAME] / SPECTRA_PER_FRAME)


def _uneven_clock(frames: int, stretch: float, rng: np.random.Generator) -> Floats:
    """The source position of each spectrum: commands are said slower than prose, and unevenly."""
    count = frames * SPECTRA_PER_FRAME
    knots = np.arange(0, count + 15, 15)
    steps = np.exp(np.interp(np.arange(count), knots, rng.normal(0, 0.22, len(knots)))) / stretch
    return np.asarray(np.cumsum(steps) - steps[0], np.float32)


def _sample_at(rows: Floats, positions: Floats) -> Floats:
    before = positions.astype(int)
    weight = (positions - before)[:, None]
    return np.asarray(rows[before] * (1 - weight) + rows[before + 1] * weight, np.float32)


def _lay_out(
    clip: Labelled, speed: float, frames: int, rng: np.random.Generator
) -> tuple[Samples, Floats]:
    """Put a piece of the clip, at another speed, between two silences."""
    margins = [0 if rng.random() < 0.1 else int(rng.uniform(0.05, 0.25) * frames) for _ in "<>"]
    first, last = _piece(clip, int((frames - sum(margins)) * speed), rng)
    piece = clip.samples[first * FRAME_SAMPLES : last * FRAME_SAMPLES]
    piece = soxr.resample(piece, RATE * speed, RATE, "LQ")
    count = min(len(piece) // FRAME_SAMPLES, frames)
    piece = piece[: count * FRAME_SAMPLES]
    fade = np.linspace(0, 1, min(len(piece), FRAME_SAMPLES // 2), dtype=np.float32)
    piece[: len(fade)] *= fade
    piece[len(piece) - len(fade) :] *= fade[::-1]

    start = min(margins[0], frames - count)
    samples, targets = np.zeros(frames * FRAME_SAMPLES, np.float32), _silence(frames)
    samples[start * FRAME_SAMPLES :][: len(piece)] = piece
    rows = np.minimum(first + np.round(np.arange(count) * speed).astype(int), last - 1)
    targets[start : start + count] = clip.targets[rows]
    return samples, targets


def _piece(clip: Labelled, frames: int, rng: np.random.Generator) -> tuple[int, int]:
    """Choose at most `frames` frames, cut between phonemes, and often at a pause."""
    labels = clip.targets.argmax(axis=1)
    if len(labels) <= frames:
        return 0, len(labels)
    cuts = np.concatenate([[0], np.flatnonzero(np.diff(labels)) + 1, [len(labels)]])
    silent = labels == SILENCE_INDEX
    onsets = np.flatnonzero(silent[:-1] & ~silent[1:])
    offsets = np.flatnonzero(~silent[:-1] & silent[1:]) + 3
    anchor = rng.random()
    if anchor < 0.35 and len(offsets):
        last = min(int(rng.choice(offsets)), len(labels))
        first = int(cuts[np.searchsorted(cuts, last - frames)])
    else:
        starts = onsets if anchor < 0.7 and len(onsets) else cuts[cuts <= len(labels) - frames]
        first = int(rng.choice(starts))
        last = int(cuts[np.searchsorted(cuts, first + frames, side="right") - 1])
    return (first, last) if last - first >= 5 else (0, frames)


def _silence(frames: int) -> Floats:
    targets = np.zeros((frames, len(PHONEMES)), np.float32)
    targets[:, SILENCE_INDEX] = 1
    return targets
