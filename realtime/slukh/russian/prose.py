"""Dictated words as they are typed: with signs for their names, digits, spaces and capitals."""

import re
from collections.abc import Iterator, Sequence

from slukh.russian.in_digits import in_digits
from slukh.russian.morphology import is_proper_name
from slukh.russian.punctuation import sign_at
from slukh.russian.spelling import plain_spelling
from slukh.text.output import capitalized

ESCAPE = "буквально"
# A word gets a capital if the dictionary has it as a name in this share of its uses.
NAME_SHARE = 0.8
_TAKE_NO_SPACE_BEFORE, _TAKE_NO_SPACE_AFTER = ".,;:!?…)»-\n", "(«-"
_ENDS_A_SENTENCE = re.compile(r"([.!?…][»)\"]*|\n)[\s«(\"—]*\Z")


def pieces_of(text: str, *, is_verbatim: bool = False) -> list[str]:
    """The words and signs that a dictated text stands for."""
    if is_verbatim:
        return text.split()
    pieces = in_digits([*_with_signs(text.split())])
    return [w.title() if w.islower() and is_proper_name(w, NAME_SHARE) else w for w in pieces]


def joined(pieces: Sequence[str], before: str, after: str, *, is_prose: bool) -> str:
    """The text to type between two others. In prose, an empty field begins with a capital too."""
    text = ""
    for piece in pieces:
        so_far = before + text
        begins = _ENDS_A_SENTENCE.search(so_far) or (is_prose and not so_far.strip(' «("—'))
        text += _space(so_far, piece) + (capitalized(piece) if begins else piece)
    return text + _space(text, after) * after[:1].isalnum()


def _with_signs(words: Sequence[str]) -> Iterator[str]:
    """The words, with each sign in place of its name unless `ESCAPE` stands before that."""
    plain, place = [plain_spelling(word.lower()) for word in words], 0
    while place < len(words):
        if plain[place] == ESCAPE and (escaped := sign_at(plain, place + 1)):
            yield from words[place + 1 :][: escaped[1]]
            place += 1 + escaped[1]
        else:
            piece, count = sign_at(plain, place) or (words[place], 1)
            yield piece
            place += count


def _space(before: str, piece: str) -> str:
    is_open = not before or before[-1].isspace() or before[-1] in _TAKE_NO_SPACE_AFTER
    return "" if is_open or piece[:1] in _TAKE_NO_SPACE_BEFORE else " "
