"""One spoken request, whose bounds someone else has found, such as a voice satellite.

The speaker may stop inside it for longer than the trailing pause, and the end of the wake word may
stand before it. So its stretches of speech are joined, and heard again as one utterance.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from slukh.audio.intake import Audio, Block, Intake, check_rate
from slukh.endpoint.options import LONGEST_CLOSURE_S
from slukh.events import Command, Event
from slukh.graph.vocabulary import Vocabulary
from slukh.recognition.recognizer import Recognizer
from slukh.settings.values import DefaultSettings, Settings
from slukh.units import TICK_S, Samples, Ticks
from slukh.vocabulary.definition import ASK

# A longer request is not held, and is heard only as it comes. Home Assistant stops at 15 s.
LONGEST_HELD_S = 30
# What is kept of the silence on each side of a pause, and around the whole.
INNER_MARGIN_S, OUTER_MARGIN_S = 0.06, 0.2
# Speech this far under the loudest is an echo or somebody else's.
FAINT_DB = 14
# What is left of the wake word begins with the request, and is soon over.
TAIL_BEGINS_S, TAIL_ENDS_S = 0.1, 0.45


@dataclass(frozen=True)
class _Stretch:
    start: float
    end: float

    def ticks(self, before_s: float = 0, after_s: float = 0) -> slice:
        first, last = (self.start - before_s) / TICK_S, (self.end + after_s) / TICK_S
        return slice(max(round(first), 0), round(last))


class SpokenRequest:
    """Recognizes one request as a whole. One thread at a time may use it."""

    def __init__(self, vocabulary: Vocabulary, settings: Settings, rate: int) -> None:
        self._vocabulary = vocabulary
        # The answer waits for the end anyway, so nothing is gained by deciding early.
        if isinstance(settings, DefaultSettings):
            settings = settings.model_copy(update={"early_decision": False})
        self._settings = settings
        self._intake = Intake(check_rate(rate))
        self._recognizer = Recognizer(vocabulary, settings=self._settings)
        self._events: list[Event] = []
        self._held: list[Ticks] = []

    @property
    def seconds(self) -> float:
        """How much audio has been consumed so far."""
        return self._intake.consumed_s

    def feed(self, audio: Audio) -> None:
        """Take more of the request's audio. Its commands come only from `finish`."""
        self._take(self._intake.blocks(audio))

    def finish(self) -> list[Command]:
        """End the request, and return its commands.

        A command among other speech is a part of a longer remark, and gives nothing.
        """
        self._take(self._intake.drain())
        events = self._events + self._recognizer.flush()
        as_it_came = _commands_alone(events)
        stretches = list(_stretches(events))
        if len(stretches) < 2 or not self._held or (as_it_came and len(events) == 1):
            return as_it_came
        ticks = np.concatenate(self._held)
        for kept in _readings(stretches, ticks):
            recognizer = Recognizer(self._vocabulary, settings=self._settings)
            whole = recognizer.feed(_joined(kept, ticks)) + recognizer.flush()
            if commands := _commands_alone(whole):
                return commands
            own = [e for e in events if any(e.start < s.end and s.start < e.end for s in kept)]
            if commands := _commands_alone(own):
                return commands
        return as_it_came

    def _take(self, blocks: Iterator[Block]) -> None:
        for ticks, _ in blocks:
            self._events += self._recognizer.feed(ticks.ravel())
            self._held.append(ticks)
        if self.seconds > LONGEST_HELD_S:
            self._held.clear()


def _commands_alone(events: list[Event]) -> list[Command]:
    """The commands; none, unless all of the speech is commands that need no confirming."""
    spoken = [event for event in events if getattr(event, "reason", None) != "too_short"]
    commands = [e for e in spoken if isinstance(e, Command) and e.command != ASK]
    return commands if commands == spoken else []


def _stretches(events: list[Event]) -> Iterator[_Stretch]:
    """The stretches of speech in some events, split at every pause inside one."""
    for event in events:
        start, sounds = event.start, event.explanation.sounds
        for before, after in pairwise(sounds):
            if (
                after.start - before.end > LONGEST_CLOSURE_S
                and start < before.end
                and after.start < event.end
            ):
                yield _Stretch(start, before.end)
                start = after.start
        if start < event.end:
            yield _Stretch(start, event.end)


def _readings(stretches: list[_Stretch], ticks: Ticks) -> Iterator[list[_Stretch]]:
    """Which stretches the request may consist of, the likeliest first."""
    levels = ticks.std(axis=1)
    peaks = [levels[stretch.ticks(TICK_S, TICK_S)].max(initial=0) for stretch in stretches]
    faintest = max(peaks) * 10 ** (-FAINT_DB / 20)
    clear = [stretch for stretch, peak in zip(stretches, peaks, strict=True) if peak >= faintest]
    # A quiet word may still belong to the phrase, so everything is tried first.
    yield stretches
    if clear != stretches:
        yield clear
    if clear[1:] and clear[0].start <= TAIL_BEGINS_S and clear[0].end <= TAIL_ENDS_S:
        yield clear[1:]


def _joined(stretches: list[_Stretch], ticks: Ticks) -> Samples:
    margins = [OUTER_MARGIN_S, *[INNER_MARGIN_S] * (len(stretches) - 1), OUTER_MARGIN_S]
    spans = map(_Stretch.ticks, stretches, margins, margins[1:])
    return np.concatenate([ticks[span] for span in spans]).ravel()
