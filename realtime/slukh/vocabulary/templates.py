"""Parses phrase templates: `(a|b)`, `[a]` and `{slot}`, as Home Assistant writes them.

Its own parser, hassil, takes 140 ms to import, recurses without limit and gives no remedy.
"""

import re
from itertools import groupby, product
from math import prod

from slukh.errors import InputError
from slukh.russian.reading import MINUS_SIGN, mend_look_alikes
from slukh.text.places import quote
from slukh.vocabulary.expressions import NOTHING, Choice, Expression, Sequence, Slot, Token

LONGEST_PHRASE = 2_000
DEEPEST_BRACKETS = 10
MOST_WORD_FORMS = 500
"""Forms of one word that has brackets inside it, such as `откр(ой|ыть)`."""

_CLOSING = {"(": ")", "[": "]"}
_PIECE = re.compile(r"\s+|\{[^{}]*\}|<\w+>|[][(){}|]|[^][(){}|\s]+")
_SLOT = re.compile(r"\{\s*([\w-]+)\s*(?::\s*([\w-]+)\s*)?\}")
_SPACE = Token(" ")


def tidy(phrase: str) -> str:
    """A phrase as events will spell it: as typed, less the differences that nobody can see."""
    if len(phrase) > LONGEST_PHRASE:
        raise InputError(f"the phrase is over the limit of {LONGEST_PHRASE:,} characters.")
    return mend_look_alikes(" ".join(phrase.split()))


def parse_plain(phrase: str) -> Expression:
    """A tidy phrase in which brackets are only punctuation."""
    return Sequence(tuple(Token(word, phrase.isupper()) for word in phrase.split()))


def parse_template(phrase: str) -> Expression:
    pieces = _PIECE.findall(tidy(phrase))[::-1]
    return _join_words(_parse(pieces, None, 0), _SLOT.sub("", phrase).isupper())


def has_forms(phrase: str) -> bool:
    """Whether it is a template that can be said in more ways than one."""
    return "|" in phrase or "[" in phrase


def list_wordings(phrase: str) -> list[tuple[str, ...]]:
    """Every sequence of words that a small template with no slots stands for."""
    forms = _expand(parse_template(phrase))
    if not all(form and all(isinstance(word, Token) for word in form) for form in forms):
        raise InputError("this phrase must have a word, and can have no slot.")
    return [tuple(word.text for word in form if isinstance(word, Token)) for form in forms]


def _parse(pieces: list[str], opening: str | None, depth: int) -> Choice:
    """Consume pieces from the end of the list, up to the bracket that closes `opening`."""
    if depth > DEEPEST_BRACKETS:
        raise InputError(f"brackets are nested deeper than the limit of {DEEPEST_BRACKETS}.")
    options: list[list[Expression]] = [[]]
    while pieces and pieces[-1] not in _CLOSING.values():
        piece = pieces.pop()
        if piece == "|":
            options.append([])
        elif piece in _CLOSING:
            options[-1].append(_parse(pieces, piece, depth + 1))
        else:
            options[-1].append(_leaf(piece, opening))
    closing = pieces.pop() if pieces else None
    if opening and closing != _CLOSING[opening]:
        raise InputError(f"the bracket {opening} is never closed. Add {_CLOSING[opening]}.")
    if closing and not opening:
        raise InputError(f"the bracket {closing} was never opened. Open it or remove it.")
    choices = tuple(Sequence(tuple(option)) for option in options)
    return Choice((*choices, NOTHING) if opening == "[" else choices)


def _leaf(piece: str, opening: str | None) -> Expression:
    if slot := _SLOT.fullmatch(piece):
        return Slot(slot[1], slot[2] or slot[1])
    if piece[0] in "{}":
        raise InputError(f"{quote(piece)} is not a whole slot. Write it as {{name}}.")
    if piece[0] == "<" or (opening == "(" and ";" in piece):
        raise InputError(
            f"{quote(piece)}: <rules> and (any; order) are not supported. "
            "Write the choices as (a|b), or as a slot."
        )
    return _SPACE if piece.isspace() else Token(piece)


def _join_words(expression: Expression, shouted: bool) -> Expression:
    """Split at spaces, and spell out the words that brackets cut into pieces."""
    match expression:
        case Choice(options):
            joined = tuple(_join_words(option, shouted) for option in options)
            return joined[0] if len(joined) == 1 else Choice(joined)
        case Sequence(items):
            groups = groupby(items, lambda item: item is _SPACE)
            words = [tuple(group) for is_space, group in groups if not is_space]
            return Sequence(tuple(_word(pieces, shouted) for pieces in words))
        case Token(text):
            return Token(text, shouted)
        case _:
            return expression


def _word(pieces: tuple[Expression, ...], shouted: bool) -> Expression:
    if len(pieces) == 1:
        return _join_words(pieces[0], shouted)
    forms = []
    for form in _expand(Sequence(pieces)):
        words: list[Expression] = []
        for is_text, group in groupby(form, lambda piece: isinstance(piece, Token)):
            run = list(group)
            text = "".join(piece.text for piece in run if isinstance(piece, Token))
            pieces_of_text = mend_look_alikes(text).split()
            words += [Token(word, shouted) for word in pieces_of_text] if is_text else run
        forms.append(Sequence(tuple(_signed(form, words))))
    return Choice(tuple(forms))


def _signed(form: tuple[Expression, ...], words: list[Expression]) -> list[Expression]:
    """In `-{n}` the dash is a minus, as it is in -5."""
    match form:
        case Token("-" | "–"), Slot(), *_:
            return [Token(MINUS_SIGN), *words[1:]]
    return words


def _expand(expression: Expression) -> list[tuple[Expression, ...]]:
    match expression:
        case Choice(options):
            return [form for option in options for form in _expand(option)]
        case Sequence(items):
            each = [_expand(item) for item in items]
            if prod(map(len, each)) > MOST_WORD_FORMS:
                raise InputError(
                    f"one word has more than {MOST_WORD_FORMS} forms. Put spaces between brackets."
                )
            return [sum(form, ()) for form in product(*each)]
        case _:
            return [(expression,)]
