"""The words of one formula with their readings. A draft never changes; an edit makes another."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

from slukh.formula.editing.refusals import RefusedError, why_not
from slukh.formula.language.phrases import Language
from slukh.formula.language.tokens import LONGEST_NUMBER, Token, Word, tokens_ending
from slukh.formula.parsing.parser import Beam, first_beam, next_beam, with_hole
from slukh.formula.sense.ranking import Context
from slukh.formula.sense.readings import Reading, readings_of
from slukh.formula.sense.syllabus import Syllabus
from slukh.formula.sense.usage import Usage
from slukh.runtime.collector import collector_paused
from slukh.runtime.messages import tr

MOST_SYMBOLS = 300


@dataclass(frozen=True, eq=False)
class Draft:
    """An immutable formula in progress: its words, the cursor, and the parser's readings."""

    language: Language
    context: Context
    words: tuple[Word, ...]
    cursor: int
    """How many of the words stand before the cursor."""
    beams: tuple[Beam, ...]
    """The parser's beam at each word boundary, as far as they do not depend on the cursor."""
    readings: tuple[Reading, ...]
    shown: int = 0
    has_gap: bool = False
    """Whether the words make no sense until an operand is said at the cursor."""

    @classmethod
    def empty(cls, language: Language, usage: Usage) -> Self:
        """A draft with no words, whose only reading is a hole."""
        beam, context = first_beam(), Context(_syllabus_of(language), usage)
        return cls(language, context, (), 0, (beam,), tuple(readings_of(beam, context)))

    @property
    def reading(self) -> Reading:
        """The reading that is shown: the best one, unless the user has chosen another."""
        return self.readings[self.shown]

    @property
    def tokens(self) -> list[Token]:
        """The tokens of the shown reading, from first to last."""
        return [step.token for step in self.reading.trail or ()][::-1]

    def spliced(self, start: int, end: int, words: Sequence[Word]) -> "Draft":
        """A draft with `words` in place of those from `start` to `end`, and the cursor after them.

        Raises `RefusedError` if the result has no reading, or is too long.
        """
        changed = (*self.words[:start], *words, *self.words[end:])
        if len(words) > MOST_SYMBOLS:
            _check_size(_fewest_symbols(changed, self.language))
        return self._parsed(changed, start + len(words), start)

    def moved(self, cursor: int) -> "Draft":
        """A draft with the cursor after `cursor` words; refused while it stands at a gap."""
        if self.has_gap:
            raise RefusedError(tr("say what is missing at the cursor first"))
        return replace(self, cursor=cursor)

    def choosing(self, number: int) -> "Draft":
        """A draft that shows reading `number`, from which later words will go on.

        Until they come, the readings keep their numbers.
        """
        own, *others = (
            {step.token.start: step.choice for step in reading.trail or ()}
            for reading in (self.readings[number], *self.readings)
        )
        words = tuple(
            replace(word, chosen=own[place])
            if place in own and any(other.get(place) != own[place] for other in others)
            else word
            for place, word in enumerate(self.words)
        )
        return replace(self, words=words, beams=self.beams[:1], shown=number)

    def without_beams(self) -> "Draft":
        """The draft for keeping: its beams are most of its memory, and an edit makes them anew."""
        return replace(self, beams=(first_beam(),))

    def may_begin(self, kinds: set[str]) -> bool:
        """Whether a symbol of one of these kinds may come at the cursor."""
        beam = self._beams(self.words[: self.cursor], self.cursor)[-1]
        return any(state.stack.moves(kind, False) for state in beam.states for kind in kinds)

    def _parsed(self, words: tuple[Word, ...], cursor: int, same: int) -> "Draft":
        """A draft of `words`, reusing the beams of the first `same` words, which are unchanged."""
        beams = self._beams(words, same)
        readings = self._readings(beams, words)
        draft = Draft(self.language, self.context, words, cursor, tuple(beams), readings)
        if not readings and cursor < min(len(words), len(beams)):
            gapped = _extended([*beams[:cursor], with_hole(beams[cursor])], words, self.language)
            readings = self._readings(gapped, words)
            draft = replace(draft, readings=readings, has_gap=True)
        if not readings:
            raise why_not(words, beams, self.language)
        return draft

    def _readings(self, beams: list[Beam], words: Sequence[Word]) -> tuple[Reading, ...]:
        return tuple(readings_of(beams[-1], self.context)) if len(beams) > len(words) else ()

    def _beams(self, words: Sequence[Word], same: int) -> list[Beam]:
        return _extended(list(self.beams[: same + 1]), words, self.language)


@lru_cache(4)
def _syllabus_of(language: Language) -> Syllabus:
    return Syllabus(language.formulas)


@collector_paused()
def _extended(beams: list[Beam], words: Sequence[Word], language: Language) -> list[Beam]:
    """`beams`, extended to the end of the words or until no phrase could reach a living beam."""
    while len(beams) <= len(words) and any(beam.states for beam in beams[-language.longest :]):
        beams.append(next_beam(beams, words, language))
        if (states := beams[-1].states) and states[0].trail:
            _check_size(states[0].trail.size)
    return beams


def _fewest_symbols(words: Sequence[Word], language: Language) -> int:
    """A lower bound on the symbols that any reading writes, found without parsing.

    The count stops when well past the limit.
    """
    fewest = {0: 0}
    for end in range(1, len(words) + 1):
        tokens = (token for token in tokens_ending(words, end, language) if token.start in fewest)
        if counts := [fewest[token.start] + _counts(token) for token in tokens]:
            fewest[end] = min(counts)
            if fewest[end] > MOST_SYMBOLS + language.longest + LONGEST_NUMBER:
                break
    return fewest[max(fewest)]


def _counts(token: Token) -> bool:
    """Whether a token counts as a written symbol.

    «а» always does: it is far more often the letter than either word that sounds like it.
    """
    return bool(token.symbol.sign) or token.symbol.kind in {"but", "arrange"}


def _check_size(symbols: int) -> None:
    if symbols > MOST_SYMBOLS:
        raise RefusedError(
            tr("a formula holds at most {most} symbols; say «готово»", most=MOST_SYMBOLS)
        )
