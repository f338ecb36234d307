"""The online endpointer.

Loudness against the room opens a segment, and the trailing pause closes it. Loudness cannot tell
speech from a café, so while a segment is open the endpointer also *looks* at it with the encoder:
a look drops a segment with no speech in it, and finds where speech ends under noise. The last look
is usually made early in the pause, and its evidence is what gets decoded.

Times are in ticks from the start of the stream.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from slukh.acoustics.evidence import Evidence
from slukh.endpoint.measures import SMOOTHING_TICKS, Meter
from slukh.endpoint.noise import NoiseReference
from slukh.method import Utterance
from slukh.settings.values import DefaultSettings
from slukh.units import FRAME_SAMPLES, TICK_S, TICK_SAMPLES, Samples


def _ticks(seconds: float) -> int:
    return round(seconds / TICK_S)


TICKS_PER_FRAME = FRAME_SAMPLES // TICK_SAMPLES
# Guo et al. 2000: speech starts with three loud frames running.
ONSET_TICKS = 3
# The silence after which a look is made, and which the evidence keeps behind the speech.
GLANCE_TICKS = _ticks(0.2)
# A segment that stays loud gets its first look after this long.
FIRST_LOOK_TICKS = _ticks(1.0)
# Sound this many times the room's energy is taken for speech without a look, for a while.
CLEAR_RATIO = 8.0
CLEAR_TICKS = _ticks(3.0)
# Sound 32 dB under the segment's peak is echo or breath, and does not hold the segment open.
TAIL_RATIO = 0.025
# Speech that a look finds further than this past the last loud tick is too weak to be loud.
SLACK_TICKS = _ticks(0.15)


@dataclass
class _Segment:
    """An open stretch of sound."""

    looked: int
    loud: int
    """The last loud tick."""
    deadline: int
    """When the next look is due if no silence comes."""
    peak: float = 0.0
    unseen: bool = True
    """Whether there may be speech that no look has covered."""
    overlong: bool = False
    end: int = 0
    utterance: Utterance[Evidence] | None = None


class Endpointer:
    """Cuts a stream into utterances."""

    def __init__(self, settings: DefaultSettings, analyze: Callable[[Samples], Evidence]) -> None:
        self._settings = settings
        self._analyze = analyze
        self._pause = _ticks(settings.trailing_pause)
        self._pre_roll = _ticks(settings.pre_roll)
        self._glance = min(GLANCE_TICKS, self._pause)
        self._meter = Meter()
        self._room = NoiseReference()
        self._audio: list[Samples] = []
        self._now = 0
        self._loud_run = 0
        # Nothing is known of the room at first, so the stream may begin with speech.
        self._segment: _Segment | None = self._open()

    def push(self, tick: Samples) -> list[Utterance[Evidence]]:
        self._audio.append(tick)
        self._now += 1
        self._follow_loudness(tick)
        segment = self._segment
        if segment is None:
            self._forget(self._now - self._pre_roll - ONSET_TICKS)
            return []
        quiet = self._now - max(segment.loud, segment.looked) >= self._glance
        if segment.unseen and not quiet and self._now < segment.deadline:
            return []
        done = self._look(segment) if segment.unseen else []
        if self._segment is segment and self._now >= segment.end + self._pause:
            done += self._close(segment)
        return done

    def finish(self) -> list[Utterance[Evidence]]:
        done: list[Utterance[Evidence]] = []
        while (segment := self._segment) is not None:
            if segment.unseen:
                done += self._look(segment)
            if self._segment is segment:
                done += self._close(segment)
        return done

    def _open(self) -> _Segment:
        return _Segment(looked=self._now, loud=self._now, deadline=self._now + FIRST_LOOK_TICKS)

    def _follow_loudness(self, tick: Samples) -> None:
        measures = self._meter.measure(tick)
        ratios, settings = self._room.relate(measures), self._settings
        loud = (
            ratios.energy > settings.energy_ratio
            or ratios.product > settings.efp_ratio
            or (ratios.crossings > settings.crossing_ratio and ratios.energy > 1)
        )
        self._loud_run = self._loud_run + 1 if loud else 0
        if self._loud_run < ONSET_TICKS:
            return
        segment = self._segment = self._segment or self._open()
        segment.peak = max(segment.peak, measures.energy)
        if measures.energy >= TAIL_RATIO * segment.peak:
            segment.loud, segment.unseen = self._now, True
            if ratios.energy > CLEAR_RATIO and measures.energy > segment.peak / CLEAR_RATIO:
                postponed = min(self._now + self._pause, segment.looked + CLEAR_TICKS)
                segment.deadline = max(segment.deadline, postponed)

    def _look(self, segment: _Segment) -> list[Utterance[Evidence]]:
        """Ask the encoder where the speech is, and return what that alone settles."""
        segment.looked = self._now
        origin = self._now - len(self._audio)
        stretches = []
        if len(self._audio) > ONSET_TICKS:
            evidence = self._analyze(np.concatenate(self._audio))
            stretches = evidence.speech(gap_frames=self._pause // TICKS_PER_FRAME)
        if not stretches:
            self._segment = None
            return []

        first, last = stretches[0]
        start, end = origin + first * TICKS_PER_FRAME, origin + last * TICKS_PER_FRAME
        lead, tail = self._pre_roll // TICKS_PER_FRAME, self._glance // TICKS_PER_FRAME
        loud_end = segment.loud - SMOOTHING_TICKS // 2
        segment.end = end if end > loud_end + SLACK_TICKS else max(min(end, loud_end), start)
        segment.unseen = end + SLACK_TICKS // 2 > self._now
        segment.deadline = segment.end + self._pause
        heard = evidence.cut(max(first - lead, 0), last + tail)
        segment.utterance = Utterance(start * TICK_S, end * TICK_S, heard)

        done: list[Utterance[Evidence]] = []
        if not segment.overlong and (end - start) * TICK_S > self._settings.longest_utterance:
            segment.overlong = True
            done.append(Utterance(start * TICK_S, end * TICK_S, None))
        self._forget(end - FIRST_LOOK_TICKS if segment.overlong else start - self._pre_roll)
        if len(stretches) > 1:
            done += self._close(segment)
            self._segment = self._open()
            self._segment.deadline = self._now
            self._forget(origin + stretches[1][0] * TICKS_PER_FRAME - self._pre_roll)
        return done

    def _close(self, segment: _Segment) -> list[Utterance[Evidence]]:
        self._segment = None
        if segment.utterance is None:
            return []
        self._forget(_ticks(segment.utterance.end_s))
        return [] if segment.overlong else [segment.utterance]

    def _forget(self, before: int) -> None:
        del self._audio[: max(before - (self._now - len(self._audio)), 0)]
