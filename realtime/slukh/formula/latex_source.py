"""Reads a formula's LaTeX into nested items, for comparing it and for reading it back in words.

It knows only how LaTeX nests, and takes any text without an error.
"""

import re
from collections import deque
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from slukh.formula.writing.latex import EITHER
from slukh.formula.writing.notation import STANDARD_LATEX

DEEPEST = 100

_TOKEN = re.compile(
    "|".join(map(re.escape, (*EITHER, "{}^{\\circ}\\text{C}")))
    + r"""|\\(?:text|operatorname|mathbb|begin|end)\{[^{}]*\}|\\mathrm\{[A-Za-z]+\}
    |\\[a-zA-Z]+|\\.|\d+(?:(?:\{,\}|\.)(?:\d*\(\d+\)|\d+))?|\S""",
    re.VERBOSE,
)
_SILENT = {"\\left", "\\right", "\\,", "\\;", "\\!", "\\ ", "\\quad", "\\limits", "~"}
_SAME = STANDARD_LATEX | {"\\leq": "\\le", "\\geq": "\\ge", "\\neq": "\\ne", "\\dfrac": "\\frac"}
_SAME |= {"\\overrightarrow": "\\vec", "\\bar": "\\overline", "\\widehat": "\\hat"}
_ACCENTS = ("\\vec", "\\overline", "\\hat", "\\tilde", "\\dot", "\\ddot")
_ARGUMENTS = {"\\frac": 2, "\\sqrt": 1, **dict.fromkeys(_ACCENTS, 1)}
_CLOSERS = {"(": (")", "]"), "[": (")", "]"), "\\{": ("\\}",), "|": ("|",), EITHER[0]: EITHER[1:]}
_CASED_GREEK = {"\\varphi": False, "\\Phi": True}

Items = tuple["Item", ...]


class Item(NamedTuple):
    """A token with all that belongs to it: its arguments, or what it encloses, and its scripts."""

    token: str
    arguments: tuple[Items, ...] = ()
    """A root's degree, if it has one, comes before its body."""
    closer: str = ""
    """The token that closes a bracket or an environment."""
    below: Items = ()
    above: Items = ()
    primes: int = 0
    number: int = -1
    """Its place among the formula's cased letters; -1 if it is none."""


def is_cased(token: str) -> bool:
    """Whether a token is a letter whose case speech leaves open: a Latin one, or φ."""
    return (len(token) == 1 and token.isascii() and token.isalpha()) or token in _CASED_GREEK


def is_capital(token: str) -> bool:
    """Whether a cased letter is a capital."""
    return _CASED_GREEK.get(token, token.isupper())


def read_latex(latex: str) -> Items:
    """The items of a formula, without its spacing; none if it is nested too deeply."""
    tokens = (_SAME.get(one, one) for one in _TOKEN.findall(latex) if one not in _SILENT)
    try:
        return _Reader(tokens).items((), 0)
    except RecursionError:
        return ()


def walk(items: Items) -> Iterator[Items]:
    """These items, and then each run of items that is nested in them, scripts aside."""
    yield items
    for item in items:
        for argument in item.arguments:
            yield from walk(argument)


def spelled(items: Items) -> str:
    """One spelling for all the ways to write the same. A dot counts only before a number."""
    text = ""
    for item, after in zip(items, (*items[1:], None), strict=False):
        is_needed = after is None or after.token[:1].isdigit() or after.token == "\\frac"
        if item.token != "\\cdot" or is_needed:
            parts = (*item.arguments, item.below, item.above)
            inside = "".join(f"{{{spelled(part)}}}" for part in parts)
            text += item.token + inside + item.closer + "'" * item.primes
    return text


class _Reader:
    """A recursive descent over tokens."""

    def __init__(self, tokens: Iterator[str]) -> None:
        self._tokens, self._numbers = deque(tokens), count()

    def items(self, ends: tuple[str, ...], depth: int) -> Items:
        """The items up to one of `ends`, which is left unread."""
        if depth > DEEPEST:
            raise RecursionError
        found: list[Item] = []
        while self._tokens and self._tokens[0] not in ends:
            if (token := self._tokens[0]) not in {"^", "_", "'"}:
                found += self._argument(depth, is_script=False)
                continue
            base = found.pop() if found else Item("")
            self._tokens.popleft()
            if token == "'":
                found.append(base._replace(primes=base.primes + 1))
            elif token == "_":
                found.append(base._replace(below=self._argument(depth)))
            else:
                found.append(base._replace(above=self._argument(depth)))
        return tuple(found)

    def _argument(self, depth: int, *, is_script: bool = True) -> Items:
        """A group in braces, or else one item. Without braces, a script takes only one digit."""
        if not self._tokens:
            return ()
        token = self._tokens.popleft()
        if token == "{":
            return self._enclosed(("}",), depth)[0]
        if is_script and token[0].isdigit() and len(token) > 1:
            self._tokens.appendleft(token[1:])
            token = token[0]
        return (self._item(token, depth),)

    def _item(self, token: str, depth: int) -> Item:
        if closers := _CLOSERS.get(token) or _end_of(token):
            body, closer = self._enclosed(closers, depth)
            return Item(token, (body,), closer)
        degree: tuple[Items, ...] = ()
        if token == "\\sqrt" and self._tokens and self._tokens[0] == "[":
            degree = self._item(self._tokens.popleft(), depth).arguments
        arguments = tuple(self._argument(depth + 1) for _ in range(_ARGUMENTS.get(token, 0)))
        number = next(self._numbers) if is_cased(token) else -1
        token = token.replace(".", "{,}") if token[0].isdigit() else token
        return Item(token, (*degree, *arguments), number=number)

    def _enclosed(self, closers: tuple[str, ...], depth: int) -> tuple[Items, str]:
        body = self.items((*closers, "}"), depth + 1)
        is_closed = self._tokens and self._tokens[0] in closers
        return body, self._tokens.popleft() if is_closed else ""


def _end_of(token: str) -> tuple[str, ...]:
    return (token.replace("begin", "end", 1),) if token.startswith("\\begin{") else ()
