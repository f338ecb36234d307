"""What every endpointer gives: utterances, and its measures of the moment."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Generic, NamedTuple, Protocol, TypeVar

from slukh.units import TICK_SAMPLES, Samples, Ticks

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
    hasty: bool = False
    """Whether it is provisional, and comes before a plosive's closure could have ended."""
    lapsed: bool = False
    """Whether this is no speech, but the end of the time in which some was expected."""


class Pulse(NamedTuple):
    """The endpointer's measures at its last tick."""

    energy: float
    product: float
    room_product: float
    threshold_product: float
    silent_s: float | None
    """The time since the open segment's last sound, or None if no segment is open."""
    offered: object = None
    """What was heard of the provisional utterance, for as long as it stands."""


class Endpoints(Protocol[Heard]):
    def push(self, ticks: Ticks) -> Iterator[tuple[int, Utterance[Heard]]]:
        """Take one tick or more, and yield each utterance with the row that completed it."""

    def hurry(self, is_wanted: bool) -> None:
        """Whether hasty utterances are of any use."""

    def look_again(self) -> None:
        """The hasty utterance that was just yielded is doubtful, and its end should be heard."""

    def settle(self) -> None:
        """Take the provisional utterance that was just yielded for a finished one."""

    def expect(self, until_s: float) -> None:
        """Yield a lapse at that time, or as soon after it as no near speech is going on."""

    def finish(self) -> list[Utterance[Heard]]:
        """End the stream, and with it any utterance."""

    def pulse(self) -> Pulse: ...


def cut_recording(samples: Samples, endpointer: Endpoints[Heard]) -> list[Utterance[Heard]]:
    """Stream a whole recording through an endpointer, waiting out every pause."""
    ticks = samples[: len(samples) // TICK_SAMPLES * TICK_SAMPLES].reshape(-1, TICK_SAMPLES)
    found = [done for _, done in endpointer.push(ticks)] if len(ticks) else []
    return [done for done in found if not done.provisional] + endpointer.finish()
