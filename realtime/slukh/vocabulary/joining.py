"""Finds the words of a parsed template, where brackets may stand inside words and around spaces."""

from itertools import groupby, product
from math import prod

from slukh.runtime.messages import bad_input
from slukh.russian.reading import MINUS_SIGN, mend_look_alikes
from slukh.vocabulary.expressions import (
    NOTHING,
    Choice,
    Expression,
    Permutation,
    Sequence,
    Slot,
    Token,
)

MOST_WORD_FORMS = 500
"""The most forms of one word that has brackets inside it, such as `откр(ой|ыть)`."""
# Each doubles a word's forms, unless it has a space; this many are refused without a count.
_MOST_BRACKETS_IN_A_WORD = 20
SPACE = Token(" ")
_DASHES = ("-", "–")
# Only an escape puts these in a word, and they are not said.
_SILENT_SIGNS = str.maketrans("", "", "|<>")

_Edge = int
"""What a part may begin or end with, besides a space. These are bits, as `enum.Flag` is slow."""
_SPACED, _EMPTY, _TEXT, _DASH, _SLOT = 0, 1, 2, 4, 8
_LETTERS = _TEXT | _DASH


def join_words(expression: Expression, *, shouted: bool) -> Expression:
    """A parsed template with its pieces joined into whole words: `откр(ой|ыть)` gives two.

    `shouted` says that the whole phrase is in capitals.
    """
    return _Joiner(shouted).join(expression)


def check_forms(count: int) -> None:
    """Raise `InputError` if `count` is over `MOST_WORD_FORMS`."""
    if count > MOST_WORD_FORMS:
        raise bad_input(
            "one word has more than {most} forms. Put spaces between brackets.",
            most=MOST_WORD_FORMS,
        )


class _Joiner:
    def __init__(self, shouted: bool) -> None:
        self._shouted = shouted
        self._forms: int | None = None
        """How many have been spelled out of the word that is being worked on."""

    def join(self, expression: Expression) -> Expression:
        match expression:
            case Choice(options):
                joined = tuple(map(self.join, options))
                return joined[0] if len(joined) == 1 else Choice(joined)
            case Permutation(items):
                return Permutation(tuple(map(self.join, items)))
            case Sequence(items):
                return Sequence(tuple(map(self._word, _split(items))))
            case Token(text):
                return self._token(text)
            case _:
                return expression

    def _word(self, pieces: tuple[Expression, ...]) -> Expression:
        if len(pieces) == 1:
            return self.join(pieces[0])
        outer = self._forms
        self._forms = outer or 0
        spelled = self._spell_out(pieces)
        self._forms = None if outer is None else self._forms
        return spelled

    def _spell_out(self, pieces: tuple[Expression, ...]) -> Expression:
        """Open a bracket, and look for the words again in each of its options."""
        if (forms := _spellings(Sequence(pieces))) is not None:
            self._count(len(forms))
            tokens = (self._token(mend_look_alikes(form)) if form else NOTHING for form in forms)
            return Choice(tuple(tokens))
        options = [len(piece.options) for piece in pieces if isinstance(piece, Choice)]
        if 1 in options:
            return self.join(Sequence(tuple(item for p in pieces for item in _unbracketed(p))))
        if len(options) > _MOST_BRACKETS_IN_A_WORD:
            check_forms(prod(options))
        # Those with a space or a slot go first, so that the rest can be spelled out as above.
        for place, piece in sorted(
            enumerate(pieces), key=lambda one: _spellings(one[1]) is not None
        ):
            if isinstance(piece, Choice):
                inner = (o.items if isinstance(o, Sequence) else (o,) for o in piece.options)
                ways = ((*pieces[:place], *items, *pieces[place + 1 :]) for items in inner)
                return Choice(tuple(self.join(Sequence(way)) for way in ways))
        self._count(1)
        words: list[Expression] = []
        for is_text, run in groupby(pieces, lambda piece: isinstance(piece, Token)):
            some = list(run)
            text = "".join(piece.text for piece in some if isinstance(piece, Token))
            words += [self._token(mend_look_alikes(text))] if is_text else map(self.join, some)
        match pieces:
            # In `-{n}` the dash is a minus, as it is in -5.
            case Token(text), Slot(), *_ if text in _DASHES:
                words[0] = Token(MINUS_SIGN)
        return Sequence(tuple(words))

    def _count(self, forms: int) -> None:
        self._forms = (self._forms or 0) + forms
        check_forms(self._forms)

    def _token(self, text: str) -> Token:
        said = text.translate(_SILENT_SIGNS)
        return Token(text, self._shouted, None if said == text else said)


def _unbracketed(piece: Expression) -> tuple[Expression, ...]:
    """The items inside a piece, if its brackets leave no choice; otherwise the piece alone."""
    match piece:
        case Choice((Sequence(items),)):
            return items
        case Choice(options) if len(options) == 1:
            return options
        case _:
            return (piece,)


def _spellings(expression: Expression) -> list[str] | None:
    """Each spelling of an expression that is all letters of one word; None for any other."""
    match expression:
        case Token(text) if expression is not SPACE:
            return [text]
        case Choice(inner) | Sequence(inner):
            each = []
            for part in inner:
                if (forms := _spellings(part)) is None:
                    return None
                each.append(forms)
            if isinstance(expression, Choice):
                return [form for forms in each for form in forms]
            check_forms(prod(map(len, each)))
            return list(map("".join, product(*each)))
        case _:
            return None


def _split(items: tuple[Expression, ...]) -> list[tuple[Expression, ...]]:
    """The items in groups, cut wherever no word can run across, and without the spaces."""
    after, edge = [], _SPACED
    for item in reversed(items):
        edge = _through(_edge(item, 0), edge)
        after.append(edge)
    groups: list[list[Expression]] = []
    before = _SPACED
    for item in items:
        if not _touch(before, after.pop()):
            groups.append([])
        if item is not SPACE:
            groups[-1].append(item)
        before = _through(_edge(item, -1), before)
    return [tuple(group) for group in groups if group]


def _touch(left: _Edge, right: _Edge) -> bool:
    if left & _LETTERS and right & _LETTERS:
        return True
    return any(a & _DASH and b & _SLOT for a, b in ((left, right), (right, left)))


def _through(near: _Edge, far: _Edge) -> _Edge:
    return (near ^ _EMPTY) | far if near & _EMPTY else near


def _edge(expression: Expression, side: int) -> _Edge:
    """What an expression may begin with, if `side` is 0, or end with, if it is -1."""
    match expression:
        case Token(text) if expression is not SPACE:
            return _DASH if text in _DASHES else _TEXT
        case Slot():
            return _SLOT
        case Choice(options):
            edge = _SPACED
            for option in options:
                edge |= _edge(option, side)
            return edge
        case Sequence(items):
            edge = _EMPTY
            for item in items[::-1] if side else items:
                edge = _through(edge, _edge(item, side))
                if not edge & _EMPTY:
                    break
            return edge
        case _:
            return _SPACED
