"""Counts what fired against what was said, at any sensitivity."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from statistics import median

from slukh.evaluation.streams import Span
from slukh.events import Command

# A command that fires unasked costs as much as this many that must be repeated.
FALSE_COST = 5
SENSITIVITIES = tuple(step / 20 for step in range(1, 19))

Meant = tuple[str, frozenset[tuple[str, object]]]
"""A command and its slots."""


@dataclass(frozen=True)
class Outcome:
    """What one clip said, when its speech ended in seconds, and the commands that fired on it."""

    text: str
    meant: frozenset[Meant]
    """What the text may mean; nothing, if it is not in the vocabulary."""
    end: float
    fired: tuple[Command, ...]
    is_clip: bool = True
    """False for what fired between the clips."""


@dataclass(frozen=True)
class Score:
    """The totals of some outcomes. `strangers` counts the clips that are not in the vocabulary."""

    commands: int
    right: int
    wrong: int
    strangers: int
    false_accepts: int
    delay_s: float | None
    """The median, from the end of the speech to the event."""
    confusions: Counter[tuple[str, str]]
    """What was said, and what fired in its place; empty for nothing."""

    @property
    def cost(self) -> int:
        """The errors as one number: 1 for each command not right, `FALSE_COST` for a misfire."""
        return self.commands - self.right + FALSE_COST * (self.wrong + self.false_accepts)


def match(
    said: Iterable[tuple[str, frozenset[Meant], Span]], fired: Sequence[Command]
) -> list[Outcome]:
    """An outcome for each clip, then one for each fired command that overlaps no clip.

    A command goes to the first clip that it overlaps.
    """
    outcomes, left = [], list(fired)
    for text, meant, (start, end) in said:
        own = tuple(event for event in left if event.start < end and event.end > start)
        left = [event for event in left if event not in own]
        outcomes.append(Outcome(text, meant, end, own))
    return outcomes + [Outcome("", frozenset(), 0, (event,), is_clip=False) for event in left]


def is_right(event: Command, outcome: Outcome) -> bool:
    """Whether the event's command and slots are among what the clip's text may mean."""
    return (event.command, frozenset(event.slots.items())) in outcome.meant


def score(outcomes: Sequence[Outcome], sensitivity: float = 1) -> Score:
    """The totals of the outcomes, optionally at a lower sensitivity than they were got with."""
    confusions: Counter[tuple[str, str]] = Counter()
    delays, wrong, false_accepts = [], 0, 0
    for outcome in outcomes:
        fired = [event for event in outcome.fired if event.confidence >= 1 - sensitivity]
        if len(fired) == 1 and is_right(fired[0], outcome):
            delays.append(fired[0].decided - outcome.end)
        elif fired or outcome.meant:
            wrong += bool(fired and outcome.meant)
            false_accepts += 0 if outcome.meant else len(fired)
            confusions[outcome.text, " + ".join(event.text for event in fired)] += 1
    commands = sum(bool(outcome.meant) for outcome in outcomes)
    strangers = sum(outcome.is_clip for outcome in outcomes) - commands
    delay_s = median(delays) if delays else None
    return Score(commands, len(delays), wrong, strangers, false_accepts, delay_s, confusions)


def suggest_sensitivity(score_at: Callable[[float], Score], current: float) -> float:
    """The sensitivity whose score costs least, and of equals the nearest to `current`.

    With no out-of-vocabulary clips, nothing speaks for raising it.
    """
    highest = 1 if score_at(current).strangers else current
    choices = [value for value in (current, *SENSITIVITIES) if value <= highest]
    return min(choices, key=lambda value: (score_at(value).cost, abs(value - current)))
