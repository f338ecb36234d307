"""What rooms, microphones and backgrounds do to speech."""

import numpy as np
import soxr
from scipy import fft, ndimage

from slukh.units import RATE, TICK_SAMPLES, Floats, Samples

# Of the rooms, this share is heard from afar: its echo is long, and about as loud as the voice.
ROOM_SHARE, FAR_SHARE, LONGEST_ECHO_S = 0.55, 0.4, 1.2
GATE_SHARE = 0.12


def room_and_microphone(samples: Samples, rng: np.random.Generator) -> Samples:
    """Reverberate and colour a signal, keeping its length and timing."""
    size = fft.next_fast_len(len(samples) + int(LONGEST_ECHO_S * RATE), real=True)
    hertz = fft.rfftfreq(size, 1 / RATE) + 1
    knots = np.geomspace(60, RATE / 2, 10)
    gain = 10 ** (np.interp(hertz, knots, rng.normal(0, rng.uniform(1, 6), len(knots))) / 20)
    if rng.random() < 0.35:
        gain /= np.sqrt(1 + (hertz / rng.uniform(3200, 7500)) ** rng.choice([6, 16, 60]))
    if rng.random() < 0.35:
        gain /= np.sqrt(1 + (rng.uniform(60, 400) / hertz) ** 6)
    spectrum = fft.rfft(samples, size) * gain.astype(np.float32)
    if rng.random() < ROOM_SHARE:
        spectrum *= fft.rfft(_impulse_response(rng), size)
    heard: Samples = fft.irfft(spectrum, size)[: len(samples)]
    return heard


def _impulse_response(rng: np.random.Generator) -> Samples:
    is_far = rng.random() < FAR_SHARE
    decay_s = rng.uniform(0.4, LONGEST_ECHO_S) if is_far else rng.uniform(0.1, 0.7)
    direct_db = rng.uniform(-7, 2) if is_far else rng.uniform(-2, 15)
    times = np.arange(int(decay_s * RATE)) / RATE
    noise, fading = rng.standard_normal(len(times)), 10 ** (-3 * times / decay_s)
    # Walls and air take the highs first.
    lows = ndimage.gaussian_filter1d(noise, rng.uniform(0.7, 2))
    response = lows * fading + (noise - lows) * fading ** rng.choice([1, rng.uniform(1, 2.5)])
    response[: rng.integers(20, 160)] = 0
    response *= 10 ** (-direct_db / 20) / np.linalg.norm(response)
    response[0] = 1
    return response.astype(np.float32)


def noise_gate(samples: Samples, rng: np.random.Generator) -> Samples:
    """Sometimes mute all that is well under the peak, as a phone or a headset does."""
    if rng.random() > GATE_SHARE:
        return samples
    levels = (
        np.abs(samples[: len(samples) // TICK_SAMPLES * TICK_SAMPLES])
        .reshape(-1, TICK_SAMPLES)
        .mean(axis=1)
    )
    is_loud = levels > levels.max() * 10 ** (-rng.uniform(16, 36) / 20)
    is_open = np.convolve(is_loud, np.ones(rng.integers(2, 20)))[: len(levels)] > 0
    gains = np.where(is_open, 1, 10 ** (-rng.uniform(20, 80) / 20))
    ticks = np.arange(len(samples)) / TICK_SAMPLES
    return samples * np.interp(ticks, np.arange(len(gains)), gains).astype(np.float32)


def denoiser_and_codec(power: Floats, rng: np.random.Generator) -> Floats:
    """Sometimes subtract the noise floor, and sometimes quantize as a lossy file does."""
    if rng.random() < 0.15:
        floor = np.percentile(power[::3], 30, axis=0) * rng.uniform(2, 10)
        power = np.maximum(power - floor, power * 10 ** -rng.uniform(0.8, 2.5))
    if rng.random() < 0.2:
        envelope = np.abs(ndimage.uniform_filter(power, (2, rng.integers(8, 40))))
        step = np.sqrt(envelope + 1e-20) * rng.uniform(0.4, 1.5)
        power = (np.round(np.sqrt(power) / step) * step) ** 2 + 1e-3 * power
    return np.asarray(power, np.float32)


class Backgrounds:
    """Draws noise of unit power: babble, everyday sounds, music, typing, hum and hiss."""

    def __init__(
        self, noises: dict[str, list[Samples]], talkers: list[Samples], russian: list[Samples]
    ) -> None:
        self._noises = noises
        self._talkers = talkers
        self._russian = russian

    def talker(self, length: int, rng: np.random.Generator) -> Samples:
        """`length` samples of one voice that hardly pauses, such as a television's."""
        talk = _run(self._russian if rng.random() < 0.4 else self._talkers, length * 2, 0.2, rng)
        talk = soxr.resample(talk, RATE * rng.uniform(0.85, 1.25), RATE, "LQ")[:length]
        return _unit(room_and_microphone(talk, rng))

    def draw(self, length: int, rng: np.random.Generator) -> Samples:
        """`length` samples of a random kind of noise, at unit power."""
        kind = rng.choice(
            ["babble", "effects", "music", "keys", "steady"], p=[0.36, 0.22, 0.1, 0.05, 0.27]
        )
        noise = _steady(length, rng)
        if kind == "steady":
            return noise
        noise *= 10 ** (-rng.uniform(5, 40) / 20)
        if kind == "babble":
            crowd = sum(_run(self._talkers, length, 0, rng) for _ in range(rng.integers(5, 12)))
            noise += _unit(np.asarray(crowd))
            if rng.random() < 0.5:
                noise += rng.uniform(0.2, 0.7) * _run(self._noises["effects"], length, 1, rng)
        else:
            noise += _run(self._noises[kind], length, 0.2, rng)
        return _unit(room_and_microphone(noise, rng))


def mix(speech: Samples, speech_rms: float, noise: Samples, snr_db: float) -> Samples:
    """The speech plus `noise`, which has unit power, at `snr_db` under `speech_rms`."""
    return speech + noise * np.float32(speech_rms * 10 ** (-snr_db / 20))


def _run(clips: list[Samples], length: int, gap_s: float, rng: np.random.Generator) -> Samples:
    """Random clips end to end, with gaps of up to `gap_s`."""
    run = np.zeros(length, np.float32)
    position = 0
    while position < length:
        clip = clips[rng.integers(len(clips))]
        skip = rng.integers(len(clip)) if position == 0 or len(clip) > 2 * length else 0
        piece = clip[skip : skip + length - position]
        run[position : position + len(piece)] = piece / (clip[::7].std() + 1e-6)
        position += len(piece) + int(rng.uniform(0, gap_s) * RATE)
    return _unit(run)


def _steady(length: int, rng: np.random.Generator) -> Samples:
    hertz = np.maximum(fft.rfftfreq(length, 1 / RATE), 40)
    white = rng.standard_normal(length, np.float32)
    noise = _unit(fft.irfft(fft.rfft(white) * hertz ** -rng.uniform(0, 1.1), length))
    if rng.random() < 0.15:
        phase = 2 * np.pi * rng.choice([50, 60, rng.uniform(70, 400)]) * np.arange(length) / RATE
        for harmonic in range(1, 7):
            noise += (rng.uniform(0, 3) / harmonic * np.sin(harmonic * phase)).astype(np.float32)
    return _unit(noise)


def _unit(samples: Samples) -> Samples:
    return np.asarray(samples / (samples.std() + 1e-9), np.float32)
