"""What a phrase template parses to."""

from dataclasses import dataclass

from slukh.events import SlotValue


@dataclass(frozen=True, slots=True)
class Token:
    """A word as the user wrote it."""

    text: str
    shouted: bool = False
    """Whether its whole phrase is in capitals."""


@dataclass(frozen=True, slots=True)
class Term:
    """A word of a number or of a string of digits. The value is the sum of the terms."""

    word: str
    amount: int | str


@dataclass(frozen=True, slots=True)
class Valued:
    """Words that stand for one value of a slot."""

    words: "Expression"
    value: SlotValue
    as_said: bool = False
    """Whether the slot is given the form of the words that was said, in place of the value."""


@dataclass(frozen=True, slots=True)
class Slot:
    """`{source}` or `{source:name}`."""

    source: str
    name: str


@dataclass(frozen=True, slots=True)
class Sequence:
    items: "tuple[Expression, ...]"


@dataclass(frozen=True, slots=True)
class Choice:
    options: "tuple[Expression, ...]"


Expression = Token | Term | Valued | Slot | Sequence | Choice
NOTHING = Sequence(())


def parts(expression: Expression) -> tuple[Expression, ...]:
    match expression:
        case Sequence(inner) | Choice(inner):
            return inner
        case Valued(words):
            return (words,)
        case _:
            return ()
