"""What the recognizer says about each utterance. Times are seconds of the stream."""

from dataclasses import dataclass, field
from typing import Literal

Reason = Literal[
    "not_in_vocabulary", "ambiguous", "no_majority", "too_short", "too_long", "audio_lost"
]


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """How a verdict was reached. It is empty for an utterance that was never decoded."""

    classes: str = ""
    """The v/р/ш/п/x string that was heard."""
    phonemes: str = ""
    """The phonemes that were heard, with no help from the vocabulary."""
    kept: dict[str, int] = field(default_factory=dict, hash=False)
    """How many phrases there were, and how many each stage kept, in order."""
    votes: dict[str, str] = field(default_factory=dict, hash=False)
    """The phrase that each feature system chose."""
    runner_up: str | None = None
    """The best surviving phrase that means something else."""


@dataclass(frozen=True, kw_only=True)
class _Event:
    source: str | None = None
    """The name that the stream was given, such as its file's."""
    start: float
    end: float
    decided: float
    """How much audio had been consumed when the event came out."""
    confidence: float
    """The probability that the nearest phrase is what was said."""
    explanation: Explanation = field(default_factory=Explanation, repr=False)


@dataclass(frozen=True, kw_only=True)
class Command(_Event):
    """A phrase of the vocabulary was said."""

    type: Literal["command"] = field(default="command", init=False, repr=False)
    text: str
    command: str
    slots: dict[str, int | float | str | bool] = field(default_factory=dict, hash=False)


@dataclass(frozen=True, kw_only=True)
class Rejection(_Event):
    """Something was said, or lost, and nothing should be done about it."""

    type: Literal["rejection"] = field(default="rejection", init=False, repr=False)
    reason: Reason
    nearest: str | None = None


Event = Command | Rejection
