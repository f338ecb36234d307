"""Turns whatever the caller feeds into 10 ms ticks at the pipeline's rate."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import soxr
from numpy.typing import ArrayLike

from slukh.runtime.messages import bad_input
from slukh.units import RATE, TICK_S, TICK_SAMPLES, Floats, Samples, Ticks

LOWEST_RATE, HIGHEST_RATE = 8_000, 384_000
PCM_BYTES = 2
# Floats on any usual scale pass, since only ratios matter. The bound keeps their squares finite.
_LARGEST = 2.0**31
_STEPS_AT_ONCE = 100

Audio = bytes | bytearray | memoryview | ArrayLike


class Block(NamedTuple):
    """Some consecutive ticks, each with its time in the input."""

    ticks: Ticks
    consumed_s: list[float]
    """How much input it took to complete each tick."""


def check_rate(rate: float) -> int:
    """The sample rate in whole hertz. Raises `InputError` if it is not a number in range."""
    if not isinstance(rate, int | float | np.integer) or not LOWEST_RATE <= rate <= HIGHEST_RATE:
        raise bad_input(
            "the sample rate must be from {lowest_rate} to {most} Hz, not {rate!r}.",
            lowest_rate=LOWEST_RATE,
            most=HIGHEST_RATE,
            rate=rate,
        )
    return round(rate)


class Intake:
    """Converts chunks of audio, of any size and at one rate, into ticks at the pipeline's rate.

    It works in steps of one size, so that how the audio was cut into chunks cannot matter.
    """

    def __init__(self, rate: int) -> None:
        self._rate = rate
        self._step = round(rate * TICK_S)
        self._resampler = None if rate == RATE else soxr.ResampleStream(rate, RATE, 1)
        self._odd_byte = b""
        self._pending = np.zeros(0, np.float32)
        self._resampled = np.zeros(0, np.float32)
        self._consumed = 0
        self.damaged_s = -np.inf
        """The last time at which the input was not a number."""

    @property
    def consumed_s(self) -> float:
        """How much input has been converted so far, not counting an incomplete step."""
        return self._consumed / self._rate

    def blocks(self, audio: Audio) -> Iterator[Block]:
        """Yield every tick that the audio completes; `consumed_s` and `damaged_s` keep step."""
        samples = np.concatenate([self._pending, self._to_samples(audio)])
        whole = len(samples) - len(samples) % self._step
        self._pending = samples[whole:].copy()
        steps = samples[:whole].reshape(-1, self._step)
        clean = not whole or bool(np.abs(steps).max() <= _LARGEST)
        size = _STEPS_AT_ONCE if clean else 1
        for first in range(0, len(steps), size):
            some = steps[first : first + size]
            yield from self._convert(some if clean else self._mend(some), last=False)

    def drain(self) -> Iterator[Block]:
        """Yield the whole ticks that are still held back."""
        return self._convert(self._mend(self._pending[None]), last=True)

    def _mend(self, steps: Floats) -> Floats:
        sound = np.abs(steps) <= _LARGEST
        if not sound.all():
            self.damaged_s = self.consumed_s + steps.size / self._rate
        return np.where(sound, steps, np.float32(0))

    def _convert(self, steps: Floats, *, last: bool) -> Iterator[Block]:
        pieces, held, times = [self._resampled], len(self._resampled), []
        for step in steps:
            self._consumed += len(step)
            if self._resampler is not None:
                pieces.append(self._resampler.resample_chunk(step, last))
            complete, held = divmod(
                held + len(pieces[-1] if self._resampler else step), TICK_SAMPLES
            )
            times += [self._consumed / self._rate] * complete
        ready = np.concatenate(pieces) if self._resampler else steps.flatten()
        self._resampled = ready[len(ready) - held :]
        if times:
            yield Block(ready[: len(ready) - held].reshape(-1, TICK_SAMPLES), times)

    def _to_samples(self, audio: Audio) -> Samples:
        if (raw := _raw_bytes(audio)) is not None:
            data = self._odd_byte + raw
            whole = len(data) - len(data) % PCM_BYTES
            self._odd_byte = data[whole:]
            audio = np.frombuffer(data[:whole], "<i2")
        try:
            array = np.asarray(audio)
        except ValueError as error:
            raise bad_input("audio must be one flat array of samples.") from error
        if array.dtype.kind != "f" and (array.dtype.kind, array.itemsize) not in {
            ("i", 2),
            ("i", 4),
        }:
            raise bad_input(
                "audio must be int16 or float samples, or 16-bit PCM bytes, not {dtype}.",
                dtype=array.dtype,
            )
        if array.ndim != 1 and array.shape[1:] != (1,):
            raise bad_input(
                "audio must be mono, of shape (samples,), not {shape}. "
                "Pass one channel, such as samples[:, 0].",
                shape=array.shape,
            )
        with np.errstate(over="ignore"):
            samples = array.reshape(-1).astype(np.float32)
        return samples if array.dtype.kind == "f" else samples / 2 ** (8 * array.itemsize - 1)


def _raw_bytes(audio: object) -> bytes | None:
    """The content of any buffer of bytes, such as cffi's; None for anything else.

    A NumPy array of bytes is 8-bit audio, and does not count as such a buffer.
    """
    if isinstance(audio, np.ndarray | np.generic):
        return None
    try:
        view = memoryview(audio)  # type: ignore[arg-type]
    except TypeError:
        return None
    return view.tobytes() if view.itemsize == 1 else None
