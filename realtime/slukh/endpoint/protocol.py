"""What every endpointer reports. Times are in seconds from the start of its audio."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Generic, NamedTuple, Protocol, TypeVar

from slukh.units import TICK_SAMPLES, Samples, Ticks

EvidenceType = TypeVar("EvidenceType")


@dataclass(frozen=True, eq=False)
class Speech(Generic[EvidenceType]):
    """A stretch of speech, with the evidence that its profile's decoder takes."""

    start_s: float
    end_s: float
    evidence: EvidenceType
    origin_s: float = 0.0
    """When the evidence begins."""
    is_early: bool = False
    """Whether it was encoded before the closure of a final plosive could have ended."""
    is_in_echo: bool = False
    """Whether it was encoded while its sound was still fading."""


class SpeechStarted:
    """A report that there is sound that may be the user's speech."""


class NoSpeech:
    """A report that the user is not speaking: the sound ended, or was noise or faint talk."""


@dataclass(frozen=True)
class Pause(Generic[EvidenceType]):
    """A report, at each tick, of how long the silence after some speech has lasted."""

    speech: Speech[EvidenceType]
    silence_s: float


@dataclass(frozen=True)
class SpeechEnded(Generic[EvidenceType]):
    """A report that the trailing pause after some speech has run out."""

    speech: Speech[EvidenceType]


@dataclass(frozen=True)
class TooLong:
    """A report that speech has outlasted the longest utterance. No more of it is reported."""

    start_s: float
    end_s: float
    evidence: None = None


Report = SpeechStarted | NoSpeech | Pause[EvidenceType] | SpeechEnded[EvidenceType] | TooLong


class Levels(NamedTuple):
    """An endpointer's measures at its last tick."""

    energy: float
    product: float
    floor_product: float
    threshold_product: float
    silent_s: float | None
    """The time since the open segment's last sound, or None if no segment is open."""


class Endpointer(Protocol[EvidenceType]):
    """An endpointer. It runs only when it is stepped, and calls nothing of its caller's."""

    def feed(self, ticks: Ticks) -> None:
        """Take one tick or more, each of which the caller then steps through."""

    def step(self, *, early: bool = False) -> list[Report[EvidenceType]]:
        """The reports of the next tick. With `early`, a clear voice's pause comes sooner."""

    def finish(self) -> list[Report[EvidenceType]]:
        """The last reports, for audio that ends here: any open speech is closed."""

    def close_segment(self) -> None:
        """Take the speech before the current pause as over. What follows is new speech."""

    def encode_again(self) -> None:
        """Ask for early evidence to be replaced by some that has more of the pause in it."""

    def levels(self) -> Levels:
        """The energy, noise floor and threshold at the last tick, for display."""


def finished(reports: Iterable[Report[EvidenceType]]) -> list[Speech[EvidenceType] | TooLong]:
    """The speech that some reports show to be over, or to be too long."""
    last = (one for one in reports if isinstance(one, SpeechEnded | TooLong))
    return [one if isinstance(one, TooLong) else one.speech for one in last]


def cut_ticks(
    ticks: Ticks, endpointer: Endpointer[EvidenceType]
) -> list[Speech[EvidenceType] | TooLong]:
    """The speech that is over within some more ticks, with every pause waited out."""
    endpointer.feed(ticks)
    return finished(report for _ in range(len(ticks)) for report in endpointer.step())


def cut_recording(
    samples: Samples, endpointer: Endpointer[EvidenceType]
) -> list[Speech[EvidenceType] | TooLong]:
    """Every stretch of speech that the endpointer finds in a whole recording."""
    ticks = samples[: len(samples) // TICK_SAMPLES * TICK_SAMPLES].reshape(-1, TICK_SAMPLES)
    return (cut_ticks(ticks, endpointer) if len(ticks) else []) + finished(endpointer.finish())
