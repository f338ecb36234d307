"""Guo's endpoints on a live stream, with Shelepov's 10,000 samples kept after each utterance."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from slukh.endpoint import noise
from slukh.endpoint.options import NOISE_MEMORY_S, NOISE_QUANTILE
from slukh.endpoint.protocol import Levels, Report, Speech, SpeechEnded, TooLong
from slukh.profiles.paper import guo
from slukh.settings.paper import PaperSettings
from slukh.units import TICK_S, Samples, Ticks

# A stream may begin with speech, so nothing is decided until this much of it is in.
OPENING_S = 1.0
# Guo's E is a sum over the frame, where the floor is a mean.
QUIETEST_ENERGY = noise.QUIETEST_ENERGY * guo.FRAME_SAMPLES
# Guo's measures assume no constant offset; it is followed with this time constant.
OFFSET_S = 0.2


@dataclass(frozen=True)
class Cut:
    """An utterance, from its first sound to the end of the trailing pause."""

    samples: Samples
    frames: list[guo.Frame]
    syllables: list[guo.Syllable]
    """The rough syllables, in frames from the start of `samples`."""
    thresholds: guo.Thresholds


class PaperEndpointer:
    """The endpointer of the `paper` profile; `Endpointer` describes its methods.

    `silence` fixes the thresholds, which is what Guo et al. compare their method with.
    """

    def __init__(self, constants: PaperSettings, silence: guo.Frame | None = None) -> None:
        self._constants = constants
        self._fixed = silence is not None
        self._pause = round(constants.trailing_pause / guo.FRAME_S)
        self._longest = round(constants.longest_utterance / guo.FRAME_S)
        blocks = NOISE_MEMORY_S / guo.FRAME_S / constants.silence_frames
        self._blocks: deque[guo.Frame] = deque(maxlen=round(blocks))
        self._block: list[guo.Frame] = []
        self._offset: float | None = None
        self._tracker = guo.SyllableTracker(constants)
        self._ticks: Iterator[Samples] = iter(())
        self._audio: list[Samples] = []
        self._frames: list[guo.Frame] = []
        self._syllables: list[guo.Syllable] = []
        self._overlong = False
        self._use(silence or guo.Frame(np.inf, 1))
        self._opening: list[Samples] | None = []

    def feed(self, ticks: Ticks) -> None:
        self._ticks = iter(ticks)

    def close_segment(self) -> None:
        """Do nothing: the papers wait out every pause, so none is reported or cut short."""

    def encode_again(self) -> None:
        """Do nothing: this endpointer has no encoder."""

    def levels(self) -> Levels:
        tracker, silent = self._tracker, None
        if tracker.voicing is not None:
            silent = 0.0
        elif self._syllables:
            silent = (tracker.now - self._syllables[-1].end) * guo.FRAME_S
        frame = self._frames[-1] if self._frames else guo.Frame(0, 1)
        room, threshold = self._silence.product, self._thresholds.start_product
        if room == np.inf:
            room = threshold = 0
        measures = (frame.energy, frame.product, room, threshold)
        energy, product, room, threshold = (value / guo.FRAME_SAMPLES for value in measures)
        return Levels(energy, product, room, threshold, silent)

    def step(self, *, early: bool = False) -> list[Report[Cut]]:  # noqa: ARG002
        tick = next(self._ticks)
        level = float(tick.mean())
        self._offset = level if self._offset is None else self._offset
        self._offset += (level - self._offset) * TICK_S / OFFSET_S
        centred = tick - np.float32(self._offset)
        if self._opening is None:
            return self._take(centred)
        self._opening.append(centred)
        return self._open() if len(self._opening) * TICK_S >= OPENING_S else []

    def finish(self) -> list[Report[Cut]]:
        done = self._open()
        if syllable := self._tracker.finish(self._tracker.now):
            self._syllables.append(syllable)
        return done + self._close()

    def _open(self) -> list[Report[Cut]]:
        """Go through the audio that was held back, with its quietest block for silence."""
        ticks, self._opening = self._opening, None
        if not ticks:
            return []
        audio, size = np.concatenate(ticks), self._constants.silence_frames
        frames = guo.measure(audio)
        if not self._fixed:
            starts = range(max(len(frames) - size, 0) + 1)
            self._use(min(guo.mean(frames[start : start + size]) for start in starts))
        return self._take(audio)

    def _take(self, audio: Samples) -> list[Report[Cut]]:
        steps = zip(audio.reshape(-1, guo.FRAME_SAMPLES), guo.measure(audio), strict=True)
        return [done for piece, frame in steps for done in self._step(piece, frame)]

    def _step(self, samples: Samples, frame: guo.Frame) -> list[Report[Cut]]:
        tracker = self._tracker
        self._audio.append(samples)
        self._frames.append(frame)
        self._follow_silence(frame)
        if syllable := tracker.push(frame, self._thresholds):
            self._syllables.append(syllable)

        speaking = tracker.voicing is not None
        if not speaking and tracker.start is not None:
            # Noise that flickers over the threshold is not the beginning of a syllable.
            tracker.start = max(tracker.start, tracker.now - self._pause // 2)
        start = self._syllables[0].start if self._syllables else tracker.start
        done: list[Report[Cut]] = []
        if speaking and start is not None and tracker.now - start > self._longest:
            if not self._overlong:
                done.append(TooLong(start * guo.FRAME_S, tracker.now * guo.FRAME_S))
            self._overlong = True
            self._syllables = []
        elif self._syllables and tracker.now - self._syllables[-1].end >= self._pause:
            done = [] if speaking else self._close()
        keep = self._pause if start is None or self._overlong else tracker.now - start
        del self._audio[: -keep or None], self._frames[: -keep or None]
        return done

    def _close(self) -> list[Report[Cut]]:
        syllables, self._syllables = self._syllables, []
        overlong, self._overlong = self._overlong, False
        if overlong or not syllables:
            return []
        start, end = syllables[0].start, syllables[-1].end
        count = self._tracker.now - start
        shifted = [guo.Syllable(*(time - start for time in syllable)) for syllable in syllables]
        cut = Cut(
            np.concatenate(self._audio[-count:]), self._frames[-count:], shifted, self._thresholds
        )
        return [SpeechEnded(Speech(start * guo.FRAME_S, end * guo.FRAME_S, cut))]

    def _follow_silence(self, frame: guo.Frame) -> None:
        """Update the level of silence from the blocks of frames in the room's recent quiet.

        Such a block is our reading of "the first 15 frames".
        """
        self._block.append(frame)
        if len(self._block) < self._constants.silence_frames:
            return
        self._blocks.append(guo.mean(self._block))
        self._block = []
        ranked = sorted(self._blocks)
        silence = ranked[int(NOISE_QUANTILE * len(ranked))]
        # While a word goes on, the level of silence may fall but not rise to the word's own.
        began = self._tracker.voicing
        in_word = began is not None and self._tracker.now - began < NOISE_MEMORY_S / guo.FRAME_S / 2
        opening = self._tracker.now * guo.FRAME_S < OPENING_S - TICK_S
        if (
            not self._fixed
            and not opening
            and not (in_word and silence.energy > self._silence.energy)
        ):
            self._use(silence)

    def _use(self, silence: guo.Frame) -> None:
        self._silence = silence._replace(energy=max(silence.energy, QUIETEST_ENERGY))
        self._thresholds = guo.rough_thresholds(self._silence, self._constants)
