"""Batches of distorted speech that look like what the endpointer hands to the encoder."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import soxr

from slukh.acoustics.spectrum import ENCODER_BANDS, SPECTRA_PER_FRAME, log_mel, power_spectra
from slukh.russian.phonemes import PHONEMES, SILENCE_INDEX
from slukh.units import FRAME_S, FRAME_SAMPLES, RATE, Flags, Floats, Samples
from training.distortion import (
    Backgrounds,
    denoiser_and_codec,
    mix,
    noise_gate,
    room_and_microphone,
)
from training.pieces import draw_piece
from training.sources import Labelled

# A few fixed lengths, because the matrix library builds its kernels anew for each shape.
LENGTH_FRAMES = (50, 72, 100, 160, 400)
LENGTH_SHARES = (0.17, 0.26, 0.24, 0.21, 0.12)
NOISE_ALONE_SHARE = 0.05
# One other voice this far down is to be heard as silence. Its room is up to this much quieter.
TALKER_SHARE, TALKER_DB, TALKER_QUIET_DB = 0.35, (12, 26), 20
# But a voice that trails off, or another one as loud that takes its turn, is still to be heard.
# Without these, the encoder learns to drop all but the loudest words.
FADING_SHARE, FADING_DB, FADING_FRAMES = 0.4, 4.0, 20
TURN_DB, TURN_FRAMES = 4.0, (30, 80)
# By the example's frames: one short clip would leave most of a long example empty.
TURNS_SHARE = ((100, 160), (0.35, 0.65))
# A child's pitch and formants are this many times an adult's. The pace stays as it was.
CHILD_SHARE, CHILD_SPEED = 0.12, (1.25, 1.55)


@dataclass(frozen=True)
class Corpus:
    """Clips, their share of the examples, and the ranges by which they are varied."""

    clips: list[Labelled]
    share: float
    speed: tuple[float, float]
    stretch: tuple[float, float]
    snr_db: tuple[float, float]


@dataclass(frozen=True)
class Batch:
    """Training examples of one length: log-mel inputs, frame targets and sound sequences."""

    inputs: Floats
    """(examples, 80, 2 * frames)."""
    targets: Floats
    """(examples, frames, phonemes)."""
    sounds: list[Flags]
    """Each example's `sounds_of`."""
    texts: list[str | None]
    """Each example's words; None unless they are Russian, known and whole."""


def batch(
    corpora: list[Corpus],
    backgrounds: Backgrounds,
    seconds: float,
    rng: np.random.Generator,
    talker_share: float = TALKER_SHARE,
) -> Batch:
    """About `seconds` of random examples; `talker_share` of them get another, fainter voice."""
    frames = int(rng.choice(LENGTH_FRAMES, p=LENGTH_SHARES))
    chosen = rng.choice(len(corpora), max(round(seconds / FRAME_S / frames), 1), p=_shares(corpora))
    examples = [
        _example(corpora[index], backgrounds, frames, rng, talker_share) for index in chosen
    ]
    inputs, targets, sounds, texts = zip(*examples, strict=True)
    return Batch(np.stack(inputs), np.stack(targets), list(sounds), list(texts))


def sounds_of(targets: Floats) -> Flags:
    """The phonemes that the labels allow for each sound or pause in turn; (sounds, phonemes)."""
    allowed = targets > 0
    is_new = np.insert(np.diff(allowed, axis=0).any(axis=1), 0, True)
    return allowed[is_new]


def _shares(corpora: list[Corpus]) -> list[float]:
    return [corpus.share / sum(other.share for other in corpora) for corpus in corpora]


def _example(
    corpus: Corpus,
    backgrounds: Backgrounds,
    frames: int,
    rng: np.random.Generator,
    talker_share: float,
) -> tuple[Floats, Floats, Flags, str | None]:
    speeds = CHILD_SPEED if rng.random() < CHILD_SHARE else corpus.speed
    speed = float(np.exp(rng.uniform(*np.log(speeds))))
    clock = _uneven_clock(frames, speed * np.exp(rng.uniform(*np.log(corpus.stretch))), rng)
    source_frames = int(clock[-1]) // SPECTRA_PER_FRAME + 2
    samples = backgrounds.draw(source_frames * FRAME_SAMPLES, rng)
    targets = said = _silence(source_frames)
    text: str | None = ""
    if rng.random() > NOISE_ALONE_SHARE:
        speech, targets, said, text = _foreground(corpus, speed, source_frames, rng)
        spoken = np.repeat(targets[:, SILENCE_INDEX] < 0.5, FRAME_SAMPLES)
        if spoken.any():
            low, high = corpus.snr_db
            snr_db = 70 if rng.random() < 0.05 else low + (high - low) * rng.random() ** 1.5
            level = float(speech[spoken].std())
            if rng.random() < talker_share:
                talk = backgrounds.talker(len(speech), rng)
                speech = mix(speech, level, talk, rng.uniform(*TALKER_DB))
                snr_db += rng.uniform(0, TALKER_QUIET_DB)
            samples = noise_gate(mix(speech, level, samples, snr_db), rng)
    if rng.random() < 0.05:
        limit = np.abs(samples).max() * rng.uniform(0.15, 0.7)
        samples = np.clip(samples, -limit, limit)
    power = denoiser_and_codec(power_spectra(samples), rng)
    inputs = _sample_at(log_mel(power).T, clock).T
    for _ in range(rng.integers(3)):
        band = rng.integers(ENCODER_BANDS)
        masked = inputs[band : band + rng.integers(1, 8)]
        masked[:] = masked.mean()
    timed = _sample_at(targets, clock[::SPECTRA_PER_FRAME] / SPECTRA_PER_FRAME)
    return inputs, timed, sounds_of(said), text


def _foreground(
    corpus: Corpus, speed: float, frames: int, rng: np.random.Generator
) -> tuple[Samples, Floats, Floats, str | None]:
    """The speech of one voice, or of several in turn, each in its own room.

    Also returns its frame targets, its labels from before the change of speed, and its text.
    """
    has_turns = rng.random() < np.interp(frames, *TURNS_SHARE)
    count = max(int(frames / rng.uniform(*TURN_FRAMES)), 1) if has_turns else 1
    speech, targets = np.zeros(frames * FRAME_SAMPLES, np.float32), _silence(frames)
    said, texts = [], []
    for first, last in pairwise(np.linspace(0, frames, count + 1).astype(int)):
        own_speed = speed * rng.uniform(0.85, 1.18) if count > 1 else speed
        turn, targets[first:last], own, text = _lay_out(corpus, own_speed, last - first, rng)
        texts.append(text)
        said += [_silence(1), own, _silence(1)]
        spoken = np.repeat(targets[first:last, SILENCE_INDEX] < 0.5, FRAME_SAMPLES)
        # Its echo may reach into the next turn.
        rest = speech[first * FRAME_SAMPLES :][: len(turn) + RATE]
        turn = room_and_microphone(np.pad(turn, (0, len(rest) - len(turn))), rng)
        level = turn[: len(spoken)][spoken].std() if spoken.any() else 1
        rest += turn * np.float32(10 ** (rng.uniform(-TURN_DB, TURN_DB) / 20) / (level + 1e-9))
    if count == 1 and rng.random() < FADING_SHARE:
        knots = np.arange(0, frames + FADING_FRAMES, FADING_FRAMES) * FRAME_SAMPLES
        decibels = rng.normal(0, FADING_DB / 2, len(knots))
        decibels -= np.linspace(0, rng.uniform(0, 2 * FADING_DB), len(knots))
        speech *= 10 ** (np.interp(np.arange(len(speech)), knots, decibels) / 20)
    return speech, targets, np.concatenate(said), None if None in texts else " ".join(texts)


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
    corpus: Corpus, speed: float, frames: int, rng: np.random.Generator
) -> tuple[Samples, Floats, Floats, str | None]:
    """Put a piece of a clip, at another speed, between two silences.

    Also returns its labels as they were, since a higher speed skips some frames, and its text.
    """
    margins = [0 if rng.random() < 0.1 else int(rng.uniform(0.05, 0.25) * frames) for _ in "<>"]
    clip, first, last, text = draw_piece(corpus.clips, int((frames - sum(margins)) * speed), rng)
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
    return samples, targets, clip.targets[first : rows[-1] + 1], text


def _silence(frames: int) -> Floats:
    targets = np.zeros((frames, len(PHONEMES)), np.float32)
    targets[:, SILENCE_INDEX] = 1
    return targets
