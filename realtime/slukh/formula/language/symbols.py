"""What an entry of a language file stands for."""

import re
from dataclasses import dataclass

from slukh.formula.writing.latex import text_latex
from slukh.text.places import Place, quote
from slukh.text.yamltree import Node

# Each section of a file, and the kind of the symbols in it. The grammar is written in kinds.
KINDS = {
    "letters": "letter",
    "numbers": "numeral",
    "ordinals": "ordinal",
    "constants": "constant",
    "signs": "sign",
    "negations": "negation",
    "quantifiers": "quantifier",
    "operators": "operator",
    "operations": "operation",
    "relations": "relation",
    "postfixes": "postfix",
    "accents": "accent",
    "figures": "figure",
    "functions": "function",
    "sums": "sum",
    "integrals": "integral",
    "exponents": "exponent",
    "powers": "powered",
    "indices": "subscript",
    "roots": "radical",
    "denominators": "part",
    "shares": "share",
    "divisions": "division",
    "units": "unit",
    "unit_powers": "unit_power",
    "multipliers": "multiplier",
    "elements": "element",
    "prose": "prose",
}
# In these sections a key is itself the kind.
NAMED_KINDS = ("structure", "editing")
LONGEST_LATEX = 200

_OF_NUMBERS = frozenset({"numbers", "denominators", "shares", "divisions", "multipliers"})
_WHOLE = re.compile("[0-9]{1,9}")
_DECIMAL = re.compile("[0-9]{1,9}[,.][0-9]{1,9}")
_UNIT = re.compile(r"(?:[^\W_]|[/°·. -])+")
_COMMAND = re.compile(r"\\[a-zA-Z]+")
_PIECE = re.compile(r"\\[a-zA-Z]+|\\[%#&{}|,;! ]|[\w +\-=<>!*/:;.,?'|^(){}\[\]]")
_PAIRS = {"}": "{", "\\right": "\\left"}


@dataclass(frozen=True)
class Symbol:
    """What a phrase means: its kind in the grammar, and how it is written."""

    kind: str
    sign: str = ""
    """The symbol as Unicode; empty for a word that only gives structure."""
    latex: str = ""
    capital: str = ""
    """A letter's capital, as LaTeX."""


def symbol_of(section: str, key: str, fields: dict[str, Node], place: Place) -> Symbol:
    """The symbol that a language file's entry defines; a bad key or LaTeX raises at `place`."""
    if section in NAMED_KINDS:
        return Symbol(key)
    if section == "prose":
        return prose_symbol(key)
    if section == "numbers" and _DECIMAL.fullmatch(key):
        return number_symbol(key)
    if section in _OF_NUMBERS and not _WHOLE.fullmatch(key):
        raise place.error("{key} must be a number, in digits.", key=quote(key))
    latex = f"\\text{{{key}}}" if section == "units" and _UNIT.fullmatch(key) else key
    latex = fields["latex"].text("`latex`") if "latex" in fields else latex
    capital = latex.upper() if latex.isalpha() else latex
    capital = fields["capital"].text("`capital`") if "capital" in fields else capital
    if section == "accents" and not _COMMAND.fullmatch(latex):
        raise place.error(
            "{latex} must be one LaTeX command. Give one: latex: '\\hat'.", latex=quote(latex)
        )
    for text in (latex, capital):
        if not _stands_alone(text):
            raise place.error(
                "{text} is not a whole piece of LaTeX, with its braces closed. "
                "Give one: latex: 'k_{{B}}'.",
                text=quote(text),
            )
    return Symbol(KINDS[section], key, latex, capital)


def prose_symbol(text: str) -> Symbol:
    """The symbol for words that stand between formulas."""
    return Symbol("prose", text, text_latex(text))


def number_symbol(digits: str) -> Symbol:
    """A `number` symbol for these digits, or a `decimal` one if they hold a comma or a point."""
    whole, _, decimals = digits.replace(".", ",").partition(",")
    if decimals:
        return Symbol("decimal", f"{whole},{decimals}", f"{whole}{{,}}{decimals}")
    return Symbol("number", whole, whole)


def _stands_alone(latex: str) -> bool:
    """Whether a piece of LaTeX is self-contained: it can neither unbalance a formula nor end it."""
    pieces, opened = _PIECE.findall(latex), list[str]()
    for piece in pieces:
        if piece in _PAIRS.values():
            opened.append(piece)
        elif piece in _PAIRS and (not opened or opened.pop() != _PAIRS[piece]):
            return False
    outside_text = re.sub(r"\\(text|mbox|operatorname|mathrm)\{[^{}]*\}", "", latex)
    return (
        0 < len(latex) <= LONGEST_LATEX
        and "".join(pieces) == latex
        and outside_text.isascii()
        and not (opened or {"\\begin", "\\end"} & {*pieces})
        and pieces[0] not in {"^", "_"}
        and pieces[-1] not in {"^", "_", "\\frac", "\\sqrt"}
    )
