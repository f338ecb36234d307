"""A typed text as the utterances that it stands for."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import get_close_matches
from itertools import islice, pairwise, zip_longest
from string import printable

from slukh.formula.language.phrases import Language, plain
from slukh.formula.language.tokens import DIGITS, Word
from slukh.runtime.messages import bad_input, tr
from slukh.russian.prose import joined, pieces_of
from slukh.text.files import clean
from slukh.text.places import quote
from slukh.vocabulary.templates import tidy

MOST_WORDS, LONGEST_PROSE = 5_000, 2_000
# By `difflib`'s measure: one wrong letter in five is near, and «тридцать» is not near «матрица».
NEAR = 0.78
_PIECES = re.compile(rf"{DIGITS.pattern}|[^\s\d\-–—.,;:!?…«»\"']+|[.;!?…\n]|[,:—]")
_MINUS = re.compile(r"(?:^|(?<=\s))-(?=\d)|(?<=\s)-(?=\s)")
# What LaTeX's Cyrillic fonts can print.
_PRINTED = frozenset(printable.strip() + " «»—–…№°§ёЁ" + "".join(map(chr, range(0x410, 0x450))))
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
    pieces = [*islice(_pieces(clean(text), language), MOST_WORDS + 1)]
    if len(pieces) > MOST_WORDS:
        raise bad_input("the text is over the limit of {most:,} words.", most=MOST_WORDS)
    for piece in pieces:
        if isinstance(piece, Word):
            utterances[-1].append(piece)
        elif piece in _SENTENCE_ENDS | _PAUSES:
            utterances += [[]] * (piece in _SENTENCE_ENDS)
            paused = True
        else:
            for word in _words(piece, known, letters):
                utterances[-1].append(Word(word, paused))
                paused = False
    return [_with_letters(words, language, letters) for words in utterances if words]


def prose_words(text: str, language: Language) -> list[Word]:
    """Free text as one word, with signs for their names, and then any «готово» that ends it."""
    if len(text) > LONGEST_PROSE:
        raise bad_input("a text may have up to {most:,} characters.", most=LONGEST_PROSE)
    ending = re.search(rf"(?:^|,? )({_any_of('done', language)})\s*$", text, re.IGNORECASE)
    body = text[: ending.start()] if ending else text
    written = " ".join(joined(pieces_of(body), "", "", is_prose=False).split())
    if odd := [sign for sign in written if sign not in _PRINTED]:
        raise bad_input("{sign} cannot be printed in a document's text.", sign=quote(odd[0]))
    prose = [Word(written, is_prose=True)] if written else []
    return [*prose, *map(Word, ending[1].lower().split() if ending else ())]


def typed_text(words: Sequence[Word], language: Language) -> str:
    """A text that `utterances_of` takes for these words."""
    opening, closing = language.phrase_for("text"), language.phrase_for("close_text")
    said = (
        f"{opening} {word.text} {closing}" if word.is_prose else ", " * word.paused + word.text
        for word in words
    )
    return " ".join(said).replace(" , ", ", ").removeprefix(", ")


def _pieces(text: str, language: Language) -> Iterator[str | Word]:
    """The words and the signs of a text. Free text runs to «конец текста», or to a full stop."""
    opening, closing = _any_of("text", language), _any_of("close_text", language)
    prose = (
        rf"\b({opening})\b(?: ?: )?(?:((?:(?!\b(?:{opening})\b).){{0,{LONGEST_PROSE}}}?)"
        rf"\b(?:{closing})\b|(.*?)(?=\.(?:\s|$)|\n|$))"
    )
    parts = re.split(prose, text, flags=re.IGNORECASE)
    for before, opener, closed, unclosed in zip_longest(*[iter(parts)] * 4):
        yield from _PIECES.findall(_MINUS.sub(" − ", before))
        if opener:
            yield from prose_words(closed or unclosed or "", language) or opener.split()


def _any_of(kind: str, language: Language) -> str:
    """A pattern for the phrases of a kind, however е is spelled in them."""
    each = (r"\s+".join(phrase).replace("е", "[еёэ]") for phrase in language.phrases_for(kind))
    return "|".join(each) or "(?!)"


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
