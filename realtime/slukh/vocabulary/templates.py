"""Parses phrase templates: `(a|b)`, `[a]`, `(a;b)`, `{slot}` and `<rule>`, as hassil writes them.

That is Home Assistant's parser. It takes 140 ms to import, recurses without limit and gives no
remedy.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import product
from math import prod

from slukh.errors import InputError
from slukh.runtime.messages import bad_input, tr
from slukh.russian.reading import mend_look_alikes
from slukh.text.places import quote, suggest
from slukh.vocabulary.expressions import (
    NOTHING,
    Choice,
    Expression,
    Permutation,
    Sequence,
    Slot,
    Token,
)
from slukh.vocabulary.joining import SPACE, check_forms, join_words

LONGEST_PHRASE = 2_000
LONGEST_WITH_RULES = 20_000
DEEPEST_BRACKETS = DEEPEST_RULES = 10
MOST_PERMUTED = 6
INLINE_RANGE = re.compile(r"(-?[0-9]{1,9})\.\.(-?[0-9]{1,9})(?:,([0-9]{1,9}))?")
"""The source of a slot such as `{0..100,5:level}`."""
ESCAPE = re.compile(r"\\[][\\(){}<>|;]")
RULE = re.compile(r"<([\w-]+)>")

_CLOSING = {"(": ")", "[": "]"}
_PIECE = re.compile(
    rf"\s+|{ESCAPE.pattern}|\{{[^{{}}]*\}}|{RULE.pattern.replace('(', '(?:')}"
    r"|[][(){}|;\\<]|[^][(){}|;\\<\s]+"
)
_SLOT = re.compile(r"\{\s*([\w-]+|[-0-9.,]+)\s*(?::\s*([\w-]+)\s*)?\}")


@dataclass(frozen=True)
class Syntax:
    """What a template's meaning depends on, besides its text."""

    rules: Mapping[str, str] = field(default_factory=dict)
    permutes_unbracketed: bool = False
    """Whether `a;b` is a permutation, as it is in hassil, and not punctuation."""


def tidy(phrase: str) -> str:
    """A phrase as events will spell it: as typed, less the differences that nobody can see."""
    if len(phrase) > LONGEST_PHRASE:
        raise bad_input("the phrase is over the limit of {most:,} characters.", most=LONGEST_PHRASE)
    return mend_look_alikes(" ".join(phrase.split()))


def parse_plain(phrase: str) -> Expression:
    """A tidy phrase as a sequence of its words; brackets in it are only punctuation."""
    return Sequence(tuple(Token(word, phrase.isupper()) for word in phrase.split()))


def parse_template(phrase: str, syntax: Syntax | None = None) -> Expression:
    """The expression of a template, with its rules expanded. Bad syntax raises `InputError`."""
    parsed = _Parser(syntax or Syntax()).parse(phrase, ())
    return join_words(parsed, shouted=RULE.sub("", _SLOT.sub("", phrase)).isupper())


def has_forms(phrase: str) -> bool:
    """Whether it is a template that can be said in more ways than one."""
    return bool(re.search(r"[|[<]|\(.*;", ESCAPE.sub("", phrase)))


def list_wordings(phrase: str) -> list[tuple[str, ...]]:
    """Every sequence of words that a small template with no slots stands for."""
    forms = _expand(parse_template(phrase))
    if not all(form and all(isinstance(word, Token) for word in form) for form in forms):
        raise bad_input("this phrase must have a word, and can have no slot.")
    return [tuple(word.text for word in form if isinstance(word, Token)) for form in forms]


class _Parser:
    """A recursive-descent parser for one phrase, with the rules that it uses."""

    def __init__(self, syntax: Syntax) -> None:
        self._syntax = syntax
        self._length = 0

    def parse(self, text: str, within: tuple[str, ...]) -> Expression:
        """The expression of a phrase or a rule; `within` names the rules being expanded."""
        self._length += len(text) + 1
        pieces = _PIECE.findall(tidy(text))[::-1]
        if self._length > LONGEST_WITH_RULES:
            raise bad_input(
                "with its rules, it is over the limit of {most:,} characters.",
                most=LONGEST_WITH_RULES,
            )
        return self._group(pieces, None, 0, within)

    def _group(
        self, pieces: list[str], opening: str | None, depth: int, within: tuple[str, ...]
    ) -> Choice:
        """Consume pieces from the end of the list, up to the bracket that closes `opening`."""
        if depth > DEEPEST_BRACKETS:
            raise bad_input(
                "brackets are nested deeper than the limit of {most}.", most=DEEPEST_BRACKETS
            )
        permuted: list[list[list[Expression]]] = [[[]]]
        while pieces and pieces[-1] not in _CLOSING.values():
            piece, options = pieces.pop(), permuted[-1]
            if piece == ";" and (opening or self._syntax.permutes_unbracketed):
                permuted.append([[]])
            elif piece == "|":
                options.append([])
            elif piece in _CLOSING:
                options[-1].append(self._group(pieces, piece, depth + 1, within))
            elif rule := RULE.fullmatch(piece):
                options[-1].append(self._rule(rule[1], within))
            else:
                options[-1].append(_leaf(piece))
        closing = pieces.pop() if pieces else None
        if opening and closing != _CLOSING[opening]:
            raise bad_input(
                "the bracket {opening} is never closed. Add {closing}.",
                opening=opening,
                closing=_CLOSING[opening],
            )
        if closing and not opening:
            raise bad_input(
                "the bracket {closing} was never opened. Open it or remove it.", closing=closing
            )
        if len(permuted) > MOST_PERMUTED:
            raise bad_input("over the limit of {most} parts in (any; order).", most=MOST_PERMUTED)
        each = [tuple(Sequence(tuple(option)) for option in options) for options in permuted]
        choices = each[0] if len(each) == 1 else (Permutation(tuple(map(Choice, each))),)
        return Choice((*choices, NOTHING) if opening == "[" else choices)

    def _rule(self, name: str, within: tuple[str, ...]) -> Expression:
        rules = self._syntax.rules
        if name not in rules:
            hint = suggest(name, rules, "<{}>") or tr(" Add it under `rules:`.")
            raise bad_input("the rule <{name}> is not defined.{hint}", name=name, hint=hint)
        if name in within:
            cycle = " → ".join(f"<{rule}>" for rule in (*within[within.index(name) :], name))
            raise bad_input(
                "the rules form a cycle: {cycle}. A rule cannot use itself.", cycle=cycle
            )
        if len(within) >= DEEPEST_RULES:
            raise bad_input("rules are nested deeper than the limit of {most}.", most=DEEPEST_RULES)
        try:
            return self.parse(rules[name], (*within, name))
        except InputError as error:
            if error.__cause__:
                # An inner rule has been named already.
                raise
            raise bad_input("in the rule <{name}>, {error}", name=name, error=error) from error


def _leaf(piece: str) -> Expression:
    if slot := _SLOT.fullmatch(piece):
        return Slot(slot[1], slot[2] or slot[1])
    if piece[0] in "{}":
        raise bad_input(
            "{piece} is not a whole slot. Write it as {{name}}, or as {{1..60:name}}.",
            piece=quote(piece),
        )
    if piece == "<":
        raise bad_input("'<' opens no rule. Write it as <name>, with no spaces.")
    if ESCAPE.fullmatch(piece):
        return Token(piece[1])
    if ">" in piece:
        raise bad_input("in {piece}, '>' closes no rule. Write it as <name>.", piece=quote(piece))
    return SPACE if piece.isspace() else Token(piece)


def _expand(expression: Expression) -> list[tuple[Expression, ...]]:
    match expression:
        case Choice(options):
            return [form for option in options for form in _expand(option)]
        case Sequence(items):
            each = [_expand(item) for item in items]
            check_forms(prod(map(len, each)))
            return [sum(form, ()) for form in product(*each)]
        case Permutation():
            raise bad_input("this phrase cannot have (any; order). List each order.")
        case _:
            return [(expression,)]
