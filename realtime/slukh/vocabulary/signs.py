"""Detects the signs and formats of other grammars, so that they are not misread in silence."""

import re
import unicodedata
from collections.abc import Container, Iterator

from slukh.runtime.messages import noted, tr
from slukh.russian.reading import lookup_key
from slukh.text.places import Place, quote
from slukh.vocabulary.templates import ESCAPE

_ORDINARY = frozenset(".,;:!?…'\"«»„“”‘’‚()-‐‑‒–—%&@")
_ONLY_WORDS = re.compile(r"[^\W_]+(?: [^\W_]+)*")
_TEMPLATE_SIGNS = re.compile(ESCAPE.pattern + r"|\{[^{}]*\}|<[\w-]+>|[][|]")
_REMEDIES = {
    "*": noted("For any words, use a text slot: `найди {what}`, with `what: {text: true}`."),
    **dict.fromkeys("[]{}", noted("Optional parts and slots need a YAML vocabulary.")),
    "/": noted("Write it in words, or write choices as (a|b)."),
}
_OPERATORS = {
    r".*[])}]\+(?!\w)": noted("'+' repeats nothing here, and is read as «плюс» or a stress mark."),
    r".*[])}]\?\s+\S": noted("'?' is ignored. Write an optional part as [a]."),
}
_FORMATS = {
    noted("a JSGF grammar"): r"(public\s+)?<[^<>\n]+>\s*=",
    noted("an SRGS grammar"): r"<grammar\b|(public\s+)?\$\w+\s*=",
}


def refuse_other_format(text: str, name: str) -> None:
    """Raise `InputError` if the text of the file `name` looks like a JSGF or an SRGS grammar."""
    for what, line in _FORMATS.items():
        if match := re.search(rf"^[ \t]*(?:{line})", text, re.MULTILINE):
            raise Place(name, text.count("\n", 0, match.start()) + 1).error(
                "this is {what}, which Slukh does not read. Write one phrase a line, or a YAML "
                "vocabulary with (a|b), [optional] and {{slot}}.",
                what=tr(what),
            )


def misread_signs(phrase: str, pronounced: Container[str], *, is_template: bool) -> Iterator[str]:
    """Warnings about the signs in a phrase that are ignored, or do not do what they seem to.

    `pronounced` has the words that are given a pronunciation.
    """
    if _ONLY_WORDS.fullmatch(phrase):
        return
    words = _TEMPLATE_SIGNS.sub(" ", phrase).replace("(", " ") if is_template else phrase
    signs = "".join(word for word in words.split() if lookup_key(word) not in pronounced)
    remedies: dict[str, str] = {}
    for sign in dict.fromkeys(signs):
        if sign not in _ORDINARY and unicodedata.category(sign).startswith("P"):
            remedy = tr(_REMEDIES.get(sign, noted("Write it in words, or remove it.")))
            remedies[remedy] = remedies.get(remedy, "") + sign
    found = [
        tr("{some} is ignored. {remedy}", some=quote(some), remedy=remedy)
        for remedy, some in remedies.items()
    ]
    if is_template:
        found += [tr(text) for pattern, text in _OPERATORS.items() if re.match(pattern, phrase)]
    yield from (tr("in {phrase}, {text}", phrase=quote(phrase), text=text) for text in found)
