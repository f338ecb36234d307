"""What the recognizer needs from a profile: a way to cut the stream, and a way to decide."""

from dataclasses import dataclass, field
from typing import Generic, Protocol, TypeVar

from slukh.events import Explanation, Reason
from slukh.units import TICK_SAMPLES, Ints, Samples
from slukh.vocabulary.grammar import Grammar, Meaning
from slukh.vocabulary.graph import WordGraph

Heard = TypeVar("Heard")


@dataclass(frozen=True)
class Utterance(Generic[Heard]):
    start_s: float
    end_s: float
    heard: Heard | None
    """None for speech that went on past the longest utterance."""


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


class Endpoints(Protocol[Heard]):
    def push(self, tick: Samples) -> list[Utterance[Heard]]:
        """Take the next 10 ms, and return any utterance that it completes."""

    def finish(self) -> list[Utterance[Heard]]:
        """End the stream, and with it any utterance."""


class Method(Protocol[Heard]):
    def endpointer(self) -> Endpoints[Heard]: ...
    def decide(self, heard: Heard, listening: Listening) -> Verdict: ...


def cut_recording(samples: Samples, endpointer: Endpoints[Heard]) -> list[Utterance[Heard]]:
    """Stream a whole recording through an endpointer."""
    ticks = samples[: len(samples) // TICK_SAMPLES * TICK_SAMPLES].reshape(-1, TICK_SAMPLES)
    return [done for tick in ticks for done in endpointer.push(tick)] + endpointer.finish()
