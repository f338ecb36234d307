"""The public way to get formulas from words or from audio."""

import os
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

from slukh.formula.dictation import LONGEST_RUN_S, Dictation
from slukh.formula.editing.draft import Draft
from slukh.formula.editing.editor import Editor
from slukh.formula.editing.whole_text import edited
from slukh.formula.language.phrases import Language
from slukh.formula.language.typed import utterances_of
from slukh.formula.writing.latex import to_latex
from slukh.formula.writing.mathml import to_mathml
from slukh.formula.writing.notation import Notation, in_notation
from slukh.formula.writing.plain_text import to_text
from slukh.runtime.messages import bad_input
from slukh.units import RATE

if TYPE_CHECKING:
    from slukh.audio.intake import Audio
    from slukh.formula.listening.network import Hearing

_stock_language = cache(Language)


@dataclass(frozen=True, kw_only=True)
class Formula:
    """One dictated line, in each format."""

    latex: str
    mathml: str
    unicode: str
    alternatives: tuple[str, ...]
    """The LaTeX of up to two other fair readings."""
    is_whole: bool
    """False if it has a hole, or if any of the audio's speech was not taken."""


def dictate(
    said: "str | Audio",
    *,
    sample_rate: int = RATE,
    notation: Notation = "mixed",
    words: str | os.PathLike[str] | None = None,
) -> list[Formula]:
    """The lines that some words or some mono audio dictate, as `slukh dictate` takes them.

    `words` is a file of additions to the language. Words that make no formula raise `InputError`.
    """
    if notation not in get_args(Notation):
        raise bad_input("notation must be one of {names}.", names=", ".join(get_args(Notation)))
    language = Language(Path(words)) if words else _stock_language()
    if isinstance(said, str):
        editor, is_all_taken = edited(utterances_of(said, language), language)[-1], True
    else:
        editor, is_all_taken = _heard(said, sample_rate, language)
    return [_formula(line.draft, notation, is_all_taken) for line in editor.lines if line.draft]


def _heard(samples: "Audio", rate: int, language: Language) -> tuple[Editor, bool]:
    """The editor after some audio, and whether all the speech in it was taken."""
    # Words need not wait for the recognizer to load.
    from slukh.recognition.recognizer import Recognizer  # noqa: PLC0415
    from slukh.settings.loading import load_settings  # noqa: PLC0415

    hearing, dictation, is_all_taken = _hearing(language), Dictation(language, lambda _: None), True
    settings = load_settings(longest_utterance=LONGEST_RUN_S)
    recognizer = Recognizer(
        hearing.vocabulary(dictation.editor), sample_rate=rate, settings=settings
    )
    # What is listened for follows the formula, so each piece is shorter than an utterance.
    feeds = [partial(recognizer.feed, piece) for piece in _pieces(samples, int(rate) // 4)]
    for step in (*feeds, partial(recognizer.flush)):
        for event in step():
            dictation.hear(event)
            is_all_taken &= not dictation.misses
            recognizer.vocabulary = hearing.vocabulary(dictation.editor, dictation.misses)
    return dictation.editor, is_all_taken and not dictation.editor.pending


def _pieces(samples: Any, size: int) -> "list[Audio]":
    """Audio in pieces. What cannot be cut goes whole, for `feed` to refuse with its reason."""
    try:
        return [samples[first : first + size] for first in range(0, len(samples), size)]
    except TypeError:
        return [samples]


@lru_cache(1)
def _hearing(language: Language) -> "Hearing":
    from slukh.formula.listening.network import Hearing  # noqa: PLC0415

    return Hearing(language)


def _formula(draft: Draft, notation: Notation, is_all_taken: bool) -> Formula:
    tree = in_notation(draft.reading.tree, notation)
    others = (one.tree for one in draft.readings if one is not draft.reading)
    return Formula(
        latex=to_latex(tree),
        mathml=to_mathml(tree),
        unicode=to_text(tree),
        alternatives=tuple(to_latex(in_notation(other, notation)) for other in others),
        is_whole=is_all_taken and not draft.reading.has_hole,
    )
