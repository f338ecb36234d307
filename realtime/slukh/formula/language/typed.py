"""A typed text as the utterances that it stands for."""

import re
from dataclasses import replace
from difflib import get_close_matches
from itertools import pairwise

from slukh.formula.language.phrases import Language, plain
from slukh.formula.language.tokens import DIGITS, Word
from slukh.runtime.messages import bad_input, tr
from slukh.text.files import clean
from slukh.text.places import quote
from slukh.vocabulary.templates import tidy

MOST_WORDS = 5_000
# By `difflib`'s measure: one wrong letter in five is near, and «тридцать» is not near «матрица».
NEAR = 0.78
_PIECES = re.compile(rf"{DIGITS.pattern}|[^\s\d\-–—.,;:!?…«»\"']+|[.;!?…\n]|[,:—]")
_SENTENCE_ENDS, _PAUSES = set(".;!?…\n"), set(",:—")
# People write a consonant's name as the letter alone. «в» and «к» are words too.
_NAMES = dict(zip("бвгджзклмнпрстфхц", "bvgdgzklmnprstfxc", strict=True))
LETTER_COST = 1.0
_SIGNS = {"+": "плюс", "=": "равно", "<": "меньше", ">": "больше", "−": "минус"}


def utterances_of(text: str, language: Language) -> list[list[Word]]:
    """Typed text as utterances of words: a full stop ends an utterance, and a comma is a pause.

    An unknown word raises `InputError`.
    """
    known = {word for phrase in language.phrases for word in phrase}
    letters = {s.sign: phrase for s, phrase in language.usual.items() if s.kind == "letter"}
    utterances, paused = [list[Word]()], False
    pieces = _PIECES.findall(clean(re.sub(r"(?:^|(?<=\s))-(?=\d)|(?<=\s)-(?=\s)", " − ", text)))
    if len(pieces) > MOST_WORDS:
        raise bad_input("the text is over the limit of {most:,} words.", most=MOST_WORDS)
    for piece in pieces:
        if piece in _SENTENCE_ENDS | _PAUSES:
            utterances += [[]] * (piece in _SENTENCE_ENDS)
            paused = True
            continue
        for text in _words(piece, known, letters):
            utterances[-1].append(Word(text, paused))
            paused = False
    return [_with_letters(words, language, letters) for words in utterances if words]


def _with_letters(words: list[Word], language: Language, letters: dict[str, str]) -> list[Word]:
    """The words, with a Latin letter as a competitor for each that may name one: «в», «к», «с».

    A word gets none if a phrase or a power goes on from it.
    """
    for place, (word, after) in enumerate(pairwise([*words, Word("")])):
        pair = word.key, after.key
        is_power = any(s.kind == "ordinal" for s in language.phrases.get(pair[1:], ()))
        if word.key in _NAMES and not (
            is_power or pair in language.phrases or pair in language.beginnings
        ):
            words[place] = replace(
                word, alternative=(letters.get(_NAMES[word.key], ""), LETTER_COST)
            )
    return words


def _words(piece: str, known: set[str], letters: dict[str, str]) -> list[str]:
    text = _SIGNS.get(piece) or tidy(piece).lower()
    if piece.isascii() and len(piece) <= 2 and all(letter in letters for letter in piece.lower()):
        return [word for letter in piece.lower() for word in letters[letter].split()]
    if DIGITS.fullmatch(text) or plain(text) in known:
        return [text]
    if name := letters.get(_NAMES.get(text, "")):
        return name.split()
    near = get_close_matches(plain(text)[:40], sorted(known), n=1, cutoff=NEAR)
    hint = (
        tr(" Did you mean {near}?", near=near[0])
        if near
        else tr(" Write it as it is said, or add it with --words.")
    )
    raise bad_input(
        "{text} is not a word of the formula language.{hint}", text=quote(text), hint=hint
    )
