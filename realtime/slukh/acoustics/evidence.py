"""Evidence: the encoder's phoneme posteriors for some audio, and what is read from them."""

import re
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from slukh.acoustics.spectrum import SPECTRA_PER_FRAME, WINDOW_SAMPLES
from slukh.russian.phonemes import PHONEMES, VOWELS
from slukh.units import RATE, SPEECH_BAND_HZ, Flags, Floats, Ints

# A shorter burst of "speech" is a click.
SHORTEST_RUN_FRAMES = 3
# A crowd gives runs that barely rise over the rest, and in which the encoder is sure of nothing.
BABBLE_POWER_RATIO = 16.0
BABBLE_POSTERIOR = 0.22
_SPEECH_BINS = slice(*(hertz * WINDOW_SAMPLES // RATE for hertz in SPEECH_BAND_HZ))
_TAIL_SPECTRA = 6
_RUN = re.compile(b"\x01+")


def runs(flags: Flags) -> list[tuple[int, int]]:
    """The (first, one past the last) indices of each run of true flags."""
    return [run.span() for run in _RUN.finditer(flags.tobytes())]


def _db_under_loud(ranked: Floats, power: float) -> float:
    """How far a power is under the 85th percentile of some sorted ones."""
    return float(10 * np.log10(ranked[len(ranked) * 85 // 100] / power))


@dataclass(frozen=True)
class Evidence:
    """The encoder's output for some audio, in frames of 20 ms, and the spectra behind it."""

    posteriors: Floats
    """(frames, phonemes): probabilities, divided by a power of the prior and renormalized."""
    spoken: Flags
    """(frames,): whether speech is likelier than silence."""
    power: Floats
    """(2 * frames, bins): the power spectra that were encoded."""
    states: Floats
    """(frames, width): the hidden states, which are the input of the encoder's head."""
    is_draft: bool = False
    """Whether it is the draft encoder's, which settles only a plain case."""

    def cut(self, first: int, last: int) -> "Evidence":
        """The evidence of frames `first:last`, as views of these arrays."""
        power = self.power[first * SPECTRA_PER_FRAME : last * SPECTRA_PER_FRAME]
        return self._of(slice(first, last), power)

    def take(self, frames: Ints) -> "Evidence":
        """A copy of the frames with these indices, in their order."""
        spectra = (frames[:, None] * SPECTRA_PER_FRAME + np.arange(SPECTRA_PER_FRAME)).ravel()
        power = self.power[np.minimum(spectra, len(self.power) - 1)]
        return self._of(frames, power)

    def _of(self, frames: Ints | slice, power: Floats) -> "Evidence":
        arrays = self.posteriors[frames], self.spoken[frames], power, self.states[frames]
        return Evidence(*arrays, is_draft=self.is_draft)

    def followed_by(self, other: "Evidence") -> "Evidence":
        """A copy with the frames of `other` appended."""
        return Evidence(
            np.concatenate([self.posteriors, other.posteriors]),
            np.concatenate([self.spoken, other.spoken]),
            np.concatenate([self.power, other.power]),
            np.concatenate([self.states, other.states]),
            self.is_draft or other.is_draft,
        )

    def speech(self, *, gap_frames: int) -> list[tuple[int, int]]:
        """The frame ranges of speech, joined across silences shorter than `gap_frames`."""
        stretches: list[tuple[int, int]] = []
        for first, last in runs(self.spoken):
            if last - first < SHORTEST_RUN_FRAMES or self._is_babble(first, last):
                continue
            joins = stretches and first - stretches[-1][1] < gap_frames
            stretches.append((stretches.pop()[0] if joins else first, last))
        return stretches

    def snr_db(self) -> float:
        """An estimate of the SNR: the loud frames over the quiet ones, in the band of speech."""
        ranked = np.sort(self._band_power())
        return _db_under_loud(ranked, ranked[len(ranked) * 15 // 100])

    def decay_db(self) -> float:
        """How far the last 60 ms are under the loud frames. Echo keeps it small, as noise does."""
        powers = self._band_power()
        return _db_under_loud(np.sort(powers), powers[-_TAIL_SPECTRA:].mean())

    def level_db(self) -> float:
        """The level of the loud vowels, on the scale of the input. There must be some speech."""
        frames = self._band_power()[::SPECTRA_PER_FRAME][self.spoken]
        return float(10 * np.log10(np.sort(frames)[len(frames) * 80 // 100]))

    def _band_power(self) -> Floats:
        """The power of each spectrum in the band of speech; never zero."""
        powers: Floats = self.power[:, _SPEECH_BINS].sum(axis=1) + 1e-20
        return powers

    def _is_babble(self, first: int, last: int) -> bool:
        """Whether a run of frames is background babble: faint, and with no likely phonemes."""
        sureness = np.exp(np.log(self.posteriors[first:last].max(axis=1)).mean())
        if sureness >= BABBLE_POSTERIOR:
            return False
        power = self.power[::SPECTRA_PER_FRAME].sum(axis=1)
        return bool(np.median(power[first:last]) < BABBLE_POWER_RATIO * np.percentile(power, 15))

    def phonemes(self) -> list[tuple[str, int, int]]:
        """The greedy decoding: (phoneme, first frame, frame after its last) for each run.

        A run of one frame is dropped, unless it is a vowel that follows no other vowel.
        """
        found: list[tuple[str, int, int]] = []
        last = 0
        for index, run in groupby(self.posteriors.argmax(axis=1).tolist()):
            first, last = last, last + len(list(run))
            # An unstressed vowel between consonants often gets only one.
            is_alone = not found or found[-1][0] not in VOWELS
            if last - first > 1 or (is_alone and PHONEMES[index] in VOWELS):
                joins = found and found[-1][0] == PHONEMES[index]
                found.append((PHONEMES[index], found.pop()[1] if joins else first, last))
        return found
