"""Formula dictation on real speech: whole formulas, joined arithmetic, letters, and other talk."""

import random
from collections.abc import Iterator
from itertools import chain

import numpy as np
import soxr

import slukh
from benchmarks.corpus import Clip, Corpus, row
from slukh.audio.files import read_whole
from slukh.formula.dictation import Dictation
from slukh.formula.editing.editor import Editor
from slukh.formula.editing.whole_text import edited
from slukh.formula.language.phrases import Language, plain
from slukh.formula.language.typed import utterances_of
from slukh.formula.listening.network import Hearing
from slukh.formula.writing.latex import to_latex
from slukh.units import RATE, Samples
from training.debian import package

FORMULAS, SILENCES_MS = 25, (0, 5, 10, 15)
PAUSES_S = {"pauses": (0.7, 1.2), "no pauses": (0.0, 0.05)}
OPERATORS = ("плюс", "минус", "умножить", "разделить на")
RELATIONS = ("равно", "не равно", "меньше", "больше", "меньше или равно", "больше или равно")
CHUNK = RATE // 4


class Dictating:
    """The formula language and its recognizer's settings, for dictating into fresh editors."""

    def __init__(self) -> None:
        self.language = Language()
        self._hearing = Hearing(self.language)
        self._settings = slukh.load_settings(longest_utterance=20)

    def symbols_of(self, text: str) -> list[str]:
        """The symbols that the text writes when it is typed, as the reference for its audio."""
        return _symbols(edited(utterances_of(text, self.language), self.language)[-1])

    def hear(self, samples: Samples) -> Editor:
        """A new editor, after the audio has been dictated into it."""
        dictation = Dictation(self.language, lambda _: None)
        vocabulary = self._hearing.vocabulary(dictation.editor)
        recognizer = slukh.Recognizer(vocabulary, settings=self._settings)
        for first in range(0, len(samples), CHUNK):
            for event in recognizer.feed(samples[first : first + CHUNK]):
                dictation.hear(event)
                recognizer.vocabulary = self._hearing.vocabulary(dictation.editor, dictation.misses)
        return dictation.editor


def _symbols(editor: Editor) -> list[str]:
    """The symbols of the editor's draft. A numeral word is one, and so is an operator."""
    found, draft = [], editor.draft
    for token in draft.tokens:
        if token.symbol.kind == "number":
            words = draft.words[token.start : token.end]
            found += [next(iter(editor.language.phrases[word.key,])).sign for word in words]
        else:
            found.append(token.symbol.sign or token.symbol.kind)
    return found


def edit_distance(first: list[str], second: list[str]) -> int:
    """The Levenshtein distance between two lists of symbols."""
    costs = list(range(len(second) + 1))
    for symbol in first:
        above, costs = costs, [costs[0] + 1]
        for place, other in enumerate(second):
            costs.append(min(above[place] + (symbol != other), above[place + 1] + 1, costs[-1] + 1))
    return costs[-1]


def formulas(corpus: Corpus, language: Language, voice: str) -> Iterator[list[Clip]]:
    """The clips of random arithmetic formulas, with the numbers in `voice`.

    Only one voice says the operators, so the other two borrow them.
    """
    rng = random.Random(voice)
    signs = {c.text: c for c in corpus.clips if c.voice == "stamps"}
    numerals = {
        p[0] for p, own in language.phrases.items() if any(s.kind == "numeral" for s in own)
    }
    numbers = [
        clip
        for clip in corpus.clips
        if clip.voice == voice and set(clip.text.replace("ё", "е").split()) <= numerals
    ]
    for _ in range(FORMULAS):
        between = [*rng.choices(OPERATORS, k=rng.randint(1, 2)), rng.choice(RELATIONS)]
        yield [rng.choice(numbers), *chain(*((signs[s], rng.choice(numbers)) for s in between))]


def arithmetic(corpus: Corpus, dictating: Dictating) -> None:
    """Print the accuracy on joined arithmetic, by symbol and by formula, for each voice."""
    row("numbers by", "joined with", "symbols", "right", "whole formulas right")
    for voice in ("stamps", "ivr", "numbers"):
        for name, pause_s in PAUSES_S.items():
            rng, errors, total = random.Random(0), [], 0
            for clips in formulas(corpus, dictating.language, voice):
                gaps = [rng.uniform(*pause_s) for _ in clips]
                expected = dictating.symbols_of(" ".join(clip.text for clip in clips))
                heard = _symbols(dictating.hear(corpus.joined(clips, gaps)))
                errors.append(edit_distance(expected, heard))
                total += len(expected)
            row(voice, name, total, 1 - sum(errors) / total, errors.count(0) / len(errors))


def letters(dictating: Dictating) -> None:
    """Print which of Asterisk's spoken Latin letters are right, offered, rejected or wrong."""
    folder = next(package("asterisk-core-sounds-ru-g722").rglob("letters"))
    outcomes: dict[str, list[str]] = {"right": [], "offered": [], "rejected": [], "wrong": []}
    for path in sorted(folder.glob("?.g722")):
        samples = np.pad(read_whole(str(path), 5), RATE)
        hiss = np.random.default_rng(0).normal(0, samples.std() / 100, len(samples))
        editor = dictating.hear((samples + hiss).astype(np.float32))
        heard = _symbols(editor)
        if heard == [path.stem]:
            outcomes["right"].append(path.stem)
        elif path.stem in [to_latex(reading.tree) for reading in editor.draft.readings]:
            outcomes["offered"].append(path.stem)
        else:
            outcomes["wrong" if heard else "rejected"].append("→".join([path.stem, *heard]))
    for outcome, which in outcomes.items():
        row(outcome, len(which), " ".join(which))


def whole_formulas(corpus: Corpus, dictating: Dictating) -> None:
    """Print the LaTeX of each recorded formula, after each of `SILENCES_MS` and through 48 kHz."""
    for path in sorted((corpus.folder / "formulas/said").glob("*.flac")):
        samples = np.pad(read_whole(str(path), 20), (0, RATE))
        versions = [np.pad(samples, (ms * RATE // 1000, 0)) for ms in SILENCES_MS]
        versions.append(soxr.resample(soxr.resample(samples, RATE, 48_000), 48_000, RATE))
        row(path.stem, *(to_latex(dictating.hear(one).draft.reading.tree) for one in versions))


def other_talk(corpus: Corpus, dictating: Dictating) -> None:
    """Print which phrases write something, of those with a word outside the formula language."""
    known = {word for phrase in dictating.language.phrases for word in phrase}
    row("voice", "other phrases", "write something", "which")
    for voice in ("ivr", "stamps"):
        clips = [c for c in corpus.choose(voice, 1, 100) if not set(plain(c.text).split()) <= known]
        wrote = [c.text for c in clips if dictating.hear(corpus.scene(c).samples).draft.words]
        row(voice, len(clips), len(wrote) / len(clips), ", ".join(wrote))


def main() -> None:
    corpus, dictating = Corpus.from_arguments(__doc__), Dictating()
    for table in (whole_formulas, arithmetic, other_talk):
        table(corpus, dictating)
        print()
    letters(dictating)


if __name__ == "__main__":
    main()
