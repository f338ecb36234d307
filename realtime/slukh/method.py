"""What the recognizer needs from a profile: a way to cut the stream, and a way to decide."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, Protocol, TypeVar

from slukh.events import Explanation, Reason
from slukh.units import TICK_SAMPLES, Ints, Samples, Ticks
from slukh.vocabulary.grammar import Grammar, Meaning
from slukh.vocabulary.graph import WordGraph

Heard = TypeVar("Heard")


@dataclass(frozen=True)
class Utterance(Generic[Heard]):
    start_s: float
    end_s: float
    heard: Heard | None
    """None for speech that went on past the longest utterance."""
    origin_s: float = 0.0
    """When `heard` begins."""
    provisional: bool = False
    """Whether the pause is still running. It then comes again, unless the recognizer settles."""


class Pulse(NamedTuple):
    """The endpointer's measures at its last tick."""

    energy: float
    product: float
    room_product: float
    threshold_product: float
    silent_s: float | None
    """The time since the open segment's last sound, or None if no segment is open."""


@dataclass(frozen=True)
class Listening:
    """The part of a grammar that is listened for."""

    grammar: Grammar
    graph: WordGraph
    arcs: Ints


@dataclass(frozen=True)
class Verdict:
    """The nearest phrase, if any, and the reason to reject it, if any."""

    meaning: Meaning | None
    confidence: float
    reason: Reason | None
    explanation: Explanation = field(default_factory=Explanation)
    conclusive: bool = False
    """Whether the phrase is so sure, and so complete, that the pause need not be waited out."""


class Endpoints(Protocol[Heard]):
    def push(self, ticks: Ticks) -> Iterator[tuple[int, Utterance[Heard]]]:
        """Take one tick or more, and yield each utterance with the row that completed it."""

    def settle(self) -> None:
        """Take the provisional utterance that was just yielded for a finished one."""

    def finish(self) -> list[Utterance[Heard]]:
        """End the stream, and with it any utterance."""

    def pulse(self) -> Pulse: ...


class Method(Protocol[Heard]):
    sensitivity: float | None
    """None if the method has no use for one."""

    def endpointer(self) -> Endpoints[Heard]: ...
    def decide(self, heard: Heard, listening: Listening, origin_s: float = 0.0) -> Verdict:
        """The times in the explanation count from `origin_s`."""


def cut_recording(samples: Samples, endpointer: Endpoints[Heard]) -> list[Utterance[Heard]]:
    """Stream a whole recording through an endpointer, waiting out every pause."""
    ticks = samples[: len(samples) // TICK_SAMPLES * TICK_SAMPLES].reshape(-1, TICK_SAMPLES)
    found = [done for _, done in endpointer.push(ticks)] if len(ticks) else []
    return [done for done in found if not done.provisional] + endpointer.finish()
