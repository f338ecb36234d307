"""The online endpointer.

Loudness against the room opens a segment, and the trailing pause closes it. Loudness cannot tell
speech from a café, so while a segment is open the endpointer also *looks* at it with the encoder:
a look drops a segment with no speech in it, and finds where speech ends under noise. The last look
is usually made early in the pause, and its evidence is what gets decoded. It is offered then, as a
provisional utterance, and the recognizer may settle for it without waiting out the pause. Where
that is likely, the look is made and offered in a hurry first, and made again if that is asked for.

Times are in ticks from the start of the stream.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from slukh.acoustics.evidence import Evidence
from slukh.endpoint.looking import TICKS_PER_FRAME, Looks
from slukh.endpoint.measures import ENERGY, PRODUCT, SMOOTHING_TICKS, Meter
from slukh.endpoint.nearness import Nearness
from slukh.endpoint.noise import QUIETEST_ENERGY, NoiseReference
from slukh.endpoint.protocol import Pulse, Utterance
from slukh.settings.values import DefaultSettings
from slukh.units import TICK_S, Samples, Ticks


def _ticks(seconds: float) -> int:
    return round(seconds / TICK_S)


# Guo et al. 2000: speech starts with three loud frames running.
ONSET_TICKS = 3
# The silence after which a look is made, and which the evidence keeps behind the speech.
GLANCE_TICKS = _ticks(0.2)
# An utterance is offered halfway through the pause, but not before this: the closure of a final
# plosive is seldom longer.
OFFER_TICKS = _ticks(0.23)
# In a hurry, both come this soon. A word's own closures are seldom longer.
HASTY_TICKS = _ticks(0.14)
# That is for sound this many times the room's energy, whose end is plain without a look.
HASTY_RATIO = 40.0
# A segment that stays loud gets its first look after this long.
FIRST_LOOK_TICKS = _ticks(1.0)
# Sound this many times the room's energy is taken for speech without a look, for a while.
CLEAR_RATIO = 8.0
CLEAR_TICKS = _ticks(3.0)
# Sound 32 dB under the segment's peak is echo or breath, and does not hold the segment open.
TAIL_RATIO = 0.025
# For this long after speech, sound that faint beside it opens no segment unless it is clear.
ECHO_TICKS = _ticks(5.0)
# Speech that a look finds further than this past the last loud tick is too weak to be loud.
SLACK_TICKS = _ticks(0.15)
# A nearer voice may have begun this long before its first loud vowel.
BREAK_IN_TICKS = _ticks(0.7)
# Sound goes on from the last utterance if it rises to within 12 dB of it, in this time.
RESUMED_RATIO, RESUMED_TICKS = 0.25, _ticks(0.3)


@dataclass
class _Segment:
    """An open stretch of sound."""

    looks: Looks
    opened: int
    looked: int
    loud: int
    """The last loud tick."""
    deadline: int
    """When the next look is due if no silence comes."""
    peak: float = 0.0
    is_clear: bool = False
    is_sequel: bool = False
    """Whether it was cut from the one before, and so may have been loud before it opened."""
    unseen: bool = True
    """Whether there may be speech that no look has covered."""
    overlong: bool = False
    offered: bool = False
    is_hasty: bool = False
    """Whether the last look was made in a hurry, and has yet to be offered."""
    wants_second_look: bool = False
    end: int = 0
    utterance: Utterance[Evidence] | None = None
    nearness: Nearness = field(default_factory=Nearness)


class Endpointer:
    """Cuts a stream into utterances."""

    def __init__(self, settings: DefaultSettings, analyze: Callable[[Samples], Evidence]) -> None:
        self._settings = settings
        self._analyze = analyze
        self._pause = _ticks(settings.trailing_pause)
        self._pre_roll = _ticks(settings.pre_roll)
        self._glance = min(GLANCE_TICKS, self._pause)
        self._offer = max(OFFER_TICKS, self._pause // 2)
        self._hurries = False
        self._meter = Meter()
        self._room = NoiseReference()
        self._audio: list[Samples] = []
        self._now = 0
        self._loud_run = 0
        self._latest = np.full(3, QUIETEST_ENERGY), np.full(3, QUIETEST_ENERGY)
        self._echo_energy, self._echo_until = 0.0, 0
        self._last_peak = 0.0
        self._expected: int | None = None
        # Nothing is known of the room at first, so the stream may begin with speech.
        self._segment: _Segment | None = self._open()

    def push(self, ticks: Ticks) -> Iterator[tuple[int, Utterance[Evidence]]]:
        measures = self._meter.measure(ticks)
        room = self._room.follow(measures)
        self._latest = measures[-1], room[-1]
        settings = self._settings
        rows = zip(ticks, measures[:, ENERGY].tolist(), (measures / room).tolist(), strict=True)
        for row, (tick, energy, (louder, busier, product)) in enumerate(rows):
            self._audio.append(tick)
            self._now += 1
            loud = (
                louder > settings.energy_ratio
                or product > settings.efp_ratio
                or (busier > settings.crossing_ratio and louder > 1)
            )
            self._loud_run = self._loud_run + 1 if loud else 0
            if self._loud_run >= ONSET_TICKS:
                self._follow_loudness(energy, louder)
            if self._segment is not None:
                for utterance in self._advance(self._segment):
                    yield row, utterance
            elif len(self._audio) > self._pre_roll + ONSET_TICKS:
                del self._audio[: -self._pre_roll - ONSET_TICKS]
            if self._expected is not None and self._now >= self._expected and not self._resumes():
                self._expected, now_s = None, self._now * TICK_S
                yield row, Utterance(now_s, now_s, None, lapsed=True)

    def expect(self, until_s: float) -> None:
        self._expected = _ticks(until_s)

    def hurry(self, is_wanted: bool) -> None:
        """Not for a user who has asked for a longer pause."""
        self._hurries = is_wanted and self._settings.early_decision and self._offer == OFFER_TICKS

    def look_again(self) -> None:
        if self._segment is not None:
            self._segment.wants_second_look = True

    def settle(self) -> None:
        if self._segment is not None:
            self._close(self._segment)

    def finish(self) -> list[Utterance[Evidence]]:
        done: list[Utterance[Evidence]] = []
        while (segment := self._segment) is not None:
            if segment.unseen:
                done += self._look(segment)
            if self._segment is segment:
                done += self._close(segment)
        return done

    def pulse(self) -> Pulse:
        (measures, room), segment, silent = self._latest, self._segment, None
        if segment is not None:
            silent = (self._now - (segment.loud if segment.unseen else segment.end)) * TICK_S
        threshold = room[PRODUCT] * self._settings.efp_ratio
        standing = segment.utterance if segment and segment.offered else None
        offered = standing and standing.heard
        return Pulse(measures[ENERGY], measures[PRODUCT], room[PRODUCT], threshold, silent, offered)

    def _open(self) -> _Segment:
        now = self._now
        return _Segment(Looks(self._analyze), now, now, loud=now, deadline=now + FIRST_LOOK_TICKS)

    def _resumes(self) -> bool:
        segment = self._segment
        return segment is not None and (
            self._now < segment.opened + RESUMED_TICKS
            or segment.is_sequel
            or segment.peak >= RESUMED_RATIO * self._last_peak
        )

    def _follow_loudness(self, energy: float, louder: float) -> None:
        clear = louder > CLEAR_RATIO
        if self._segment is None:
            if not clear and self._now < self._echo_until and energy < self._echo_energy:
                return
            self._segment = self._open()
        elif self._segment.nearness.breaks_in(energy):
            # What came before was somebody else's, and may have gone on too long to be heard.
            self._segment = self._open()
            self._forget(self._now - BREAK_IN_TICKS)
        segment = self._segment
        segment.peak = max(segment.peak, energy)
        if energy >= TAIL_RATIO * segment.peak:
            segment.loud, segment.unseen = self._now, True
            segment.is_clear |= louder > HASTY_RATIO
            if clear and energy > segment.peak / CLEAR_RATIO:
                postponed = min(self._now + self._pause, segment.looked + CLEAR_TICKS)
                segment.deadline = max(segment.deadline, postponed)
        elif self._loud_run == ONSET_TICKS and self._now - segment.loud <= self._glance:
            # A weak release, which an unhurried look would have heard.
            segment.wants_second_look |= segment.looked > segment.loud

    def _advance(self, segment: _Segment) -> list[Utterance[Evidence]]:
        """Do what is due at this tick."""
        # Only the fall of a clear voice is worth hurrying after, and only once.
        is_hasty = self._hurries and segment.is_clear and segment.looked < segment.loud
        glance = HASTY_TICKS if is_hasty else self._glance
        quiet = self._now - max(segment.loud, segment.looked) >= glance
        if segment.unseen and not quiet and self._now < segment.deadline:
            return []
        is_again = segment.wants_second_look and self._now >= segment.loud + self._glance
        done: list[Utterance[Evidence]] = []
        if segment.unseen or is_again:
            segment.is_hasty, segment.wants_second_look = is_hasty and quiet, False
            done = self._look(segment)
        if self._segment is not segment:
            return done
        if self._now >= segment.end + self._pause:
            return done + self._close(segment)
        offer = HASTY_TICKS if segment.is_hasty else self._offer
        is_due = self._now >= segment.end + offer and not segment.offered
        is_settled = not (segment.unseen or segment.overlong or segment.wants_second_look)
        if is_due and segment.utterance and is_settled:
            done.append(replace(segment.utterance, provisional=True, hasty=segment.is_hasty))
            segment.offered, segment.is_hasty = not segment.is_hasty, False
        return done

    def _look(self, segment: _Segment) -> list[Utterance[Evidence]]:
        """Ask the encoder where the speech is, and return what that alone settles."""
        segment.looked, segment.offered = self._now, False
        origin = self._now - len(self._audio)
        stretches = []
        if len(self._audio) > ONSET_TICKS:
            evidence = segment.looks.at(self._audio, origin)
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
        kept = max(first - lead, 0)
        segment.utterance = Utterance(
            start * TICK_S,
            end * TICK_S,
            evidence.cut(kept, last + tail),
            origin_s=(origin + kept * TICKS_PER_FRAME) * TICK_S,
        )

        done: list[Utterance[Evidence]] = []
        if not segment.overlong and (end - start) * TICK_S > self._settings.longest_utterance:
            segment.overlong = True
            done.append(Utterance(start * TICK_S, end * TICK_S, None))
        if segment.overlong or not segment.is_hasty:
            self._forget(end - FIRST_LOOK_TICKS if segment.overlong else start - self._pre_roll)
        if len(stretches) > 1:
            done += self._close(segment)
            self._segment = self._open()
            self._segment.deadline, self._segment.is_sequel = self._now, True
            self._forget(origin + stretches[1][0] * TICKS_PER_FRAME - self._pre_roll)
        return done

    def _close(self, segment: _Segment) -> list[Utterance[Evidence]]:
        self._segment = None
        if segment.utterance is None:
            return []
        self._echo_energy, self._echo_until = TAIL_RATIO * segment.peak, self._now + ECHO_TICKS
        self._last_peak = segment.peak
        self._forget(_ticks(segment.utterance.end_s))
        return [] if segment.overlong else [segment.utterance]

    def _forget(self, before: int) -> None:
        del self._audio[: max(before - (self._now - len(self._audio)), 0)]
