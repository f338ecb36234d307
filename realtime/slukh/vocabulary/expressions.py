"""The syntax tree that a phrase template parses to."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from slukh.events import SlotValue
from slukh.russian.morphology import Cases


@dataclass(frozen=True, slots=True)
class Token:
    """A word as the user wrote it."""

    text: str
    shouted: bool = False
    """Whether its whole phrase is in capitals."""
    said: str | None = None
    """What is read in its place, such as another case of a name."""


@dataclass(frozen=True, slots=True)
class Term:
    """A word of a number, or of a string of digits or letters. The value is their sum."""

    word: str
    amount: int | str
    cost: float = 0.0
    """Taken off the score, in log units."""


@dataclass(frozen=True, slots=True)
class Valued:
    """Words that stand for one value of a slot."""

    words: "Expression"
    value: SlotValue
    as_said: bool = False
    """Whether the slot is given the form of the words that was said, in place of the value."""
    cases: Cases = ()
    """The grammatical cases of the words, if the value has forms that nobody wrote."""
    inflected: bool = False
    """Whether the words are a generated form, which yields to anything written."""


@dataclass(frozen=True, slots=True)
class Slot:
    """A reference to the slot `source`, reported as `name`: `{source}` or `{source:name}`."""

    source: str
    name: str


@dataclass(frozen=True, slots=True)
class Sequence:
    """All of the items, in this order. With no items, it matches the empty phrase."""

    items: "tuple[Expression, ...]"


@dataclass(frozen=True, slots=True)
class Choice:
    """Any one of the options. With no options, it matches nothing."""

    options: "tuple[Expression, ...]"


@dataclass(frozen=True, slots=True)
class Permutation:
    """All of the items, in any order."""

    items: "tuple[Expression, ...]"


@dataclass(frozen=True, slots=True)
class Repeat:
    """An item said once or more. The item cannot be empty."""

    item: "Expression"


@dataclass(frozen=True, slots=True)
class FreeText:
    """Any words, which a transcriber writes."""


Expression = Token | Term | Valued | Slot | Sequence | Choice | Permutation | Repeat | FreeText
NOTHING = Sequence(())


def one_of(*options: Expression) -> Expression:
    """An expression that matches any one of the options."""
    return Choice(options)


def in_order(*items: Expression) -> Expression:
    """An expression that matches the items one after another."""
    return Sequence(items)


def optional(*items: Expression) -> Expression:
    """An expression that matches the items one after another, or no words at all."""
    return Choice((Sequence(items), NOTHING))


def parts(expression: Expression) -> tuple[Expression, ...]:
    """The direct children of an expression; none for a word or a slot."""
    match expression:
        case Sequence(inner) | Choice(inner) | Permutation(inner):
            return inner
        case Valued(words) | Repeat(words):
            return (words,)
        case _:
            return ()


def slots_in(expression: Expression) -> Iterator[Slot]:
    """Every slot reference in an expression, at any depth, from left to right."""
    if isinstance(expression, Slot):
        yield expression
    for part in parts(expression):
        yield from slots_in(part)


def with_sources(expression: Expression, source_for: Callable[[str], str]) -> Expression:
    """The expression with each slot's source renamed. The names that they report stay."""
    match expression:
        case Slot(source, name):
            return Slot(source_for(source), name)
        case Sequence(inner) | Choice(inner) | Permutation(inner):
            return type(expression)(tuple(with_sources(part, source_for) for part in inner))
        case _:
            return expression
