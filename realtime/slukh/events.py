"""What the recognizer says about each utterance. Times are seconds of the stream."""

from dataclasses import dataclass, field
from typing import Literal

Reason = Literal[
    "not_in_vocabulary", "ambiguous", "no_majority", "too_short", "too_long", "audio_lost",
    "no_transcriber", "not_confirmed",
]  # fmt: skip
ActionKind = Literal[
    "keys", "type", "run", "open", "click", "scroll", "wait", "unsupported",
    "grid", "pointer", "launch", "focus", "press", "numbers", "show", "again",
    "dictation", "write", "dictate", "verbatim", "scratch", "select", "replace",
    "window", "hold", "layout", "slukh", "pick",
]  # fmt: skip
SlotValue = int | float | str | bool


@dataclass(frozen=True, slots=True)
class Action:
    """One step of what a command does. Slukh's library only reports it."""

    kind: ActionKind
    arguments: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Sound:
    """A phoneme that was heard, with no help from the vocabulary."""

    phoneme: str
    symbol: str
    """Its class: v, р, ш, п or x."""
    start: float
    end: float


@dataclass(frozen=True, slots=True)
class Word:
    """A word of a hypothesis: its times, and the probability that it was said there."""

    text: str
    start: float
    end: float
    confidence: float


@dataclass(frozen=True, slots=True)
class Hypothesis:
    """A phrase that survived pruning."""

    text: str
    command: str
    slots: dict[str, SlotValue] = field(hash=False)
    confidence: float
    words: tuple[Word, ...]


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """How a result was reached. It is empty for an utterance that was never decoded."""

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
    rival: str | None = None
    """A competitor from outside the phrase that fits better; a number also in digits."""
    model: Literal["small", "large"] | None = None
    """`large` if the large model rescored the utterance; None in the `paper` profile."""
    sounds: tuple[Sound, ...] = ()
    hypotheses: tuple[Hypothesis, ...] = ()
    """The nearest phrase, then the runners-up from the best down."""
    transcript: str | None = None
    """What the second pass heard, with no help from the vocabulary; None if it was not asked."""


@dataclass(frozen=True, kw_only=True)
class _Event:
    """The fields that commands and rejections share."""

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
    """The event for a phrase of the vocabulary that was said."""

    type: Literal["command"] = field(default="command", init=False, repr=False)
    text: str
    command: str
    slots: dict[str, SlotValue] = field(default_factory=dict, hash=False)
    actions: tuple[Action, ...] = field(default=(), repr=False)
    """What the vocabulary says to do, with the slots filled in."""
    repeat: int = field(default=1, repr=False)
    """How many times to do all of it."""


@dataclass(frozen=True, kw_only=True)
class Rejection(_Event):
    """The event for speech, or lost audio, that nothing should be done about."""

    type: Literal["rejection"] = field(default="rejection", init=False, repr=False)
    reason: Reason
    nearest: str | None = None


Event = Command | Rejection


@dataclass(frozen=True, kw_only=True)
class Status:
    """The endpointer's state and levels at the latest audio. Levels are in decibels."""

    time: float
    level: float
    """The energy in the band of speech, relative to full scale."""
    efp: float
    """The energy-frequency product. The next two are on its scale."""
    floor: float
    threshold: float
    state: Literal["silence", "sound", "pause"]
    pause_left: float
    """The share of the trailing pause that is still to run; 1 in the other states."""
    tentative: Hypothesis | None
    """The phrase that will fire if the pause runs out."""
