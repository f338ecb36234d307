"""Formula dictation on real clips: arithmetic joined from the corpus's, and single letter names.

No recording of a whole dictated formula exists here, so words are joined end to end.
"""

import random
from collections.abc import Iterator
from itertools import chain

import numpy as np

import slukh
from benchmarks.corpus import Clip, Corpus, row
from slukh.apps.formula.dictation import Dictation
from slukh.apps.formula.hearing import Hearing
from slukh.apps.formula.language import Language
from slukh.audio.files import read_whole
from slukh.units import RATE, Samples
from training.debian import package

FORMULAS = 25
PAUSES_S = {"pauses": (0.7, 1.2), "no pauses": (0.0, 0.05)}
OPERATORS = ("плюс", "минус", "умножить", "разделить на")
RELATIONS = ("равно", "не равно", "меньше", "больше", "меньше или равно", "больше или равно")
CHUNK = RATE // 4


class Dictating:
    def __init__(self) -> None:
        self.language = Language()
        self._hearing = Hearing(self.language)
        self._settings = slukh.load_settings(longest_utterance=20)

    def symbols_of(self, text: str) -> list[str]:
        dictation = Dictation(self.language, lambda _: None)
        dictation.say(self.language.split(text))
        return _symbols(dictation)

    def hear(self, samples: Samples) -> Dictation:
        dictation = Dictation(self.language, lambda _: None)
        vocabulary = self._hearing.vocabulary(dictation.editor)
        recognizer = slukh.Recognizer(vocabulary, settings=self._settings)
        for first in range(0, len(samples), CHUNK):
            for event in recognizer.feed(samples[first : first + CHUNK]):
                dictation.hear(event)
                recognizer.vocabulary = self._hearing.vocabulary(dictation.editor)
        return dictation


def _symbols(dictation: Dictation) -> list[str]:
    """A numeral word is one symbol, and so is an operator."""
    return [token.symbol.sign or token.kind for token in dictation.editor.tokens]


def edit_distance(first: list[str], second: list[str]) -> int:
    costs = list(range(len(second) + 1))
    for symbol in first:
        above, costs = costs, [costs[0] + 1]
        for place, other in enumerate(second):
            costs.append(min(above[place] + (symbol != other), above[place + 1] + 1, costs[-1] + 1))
    return costs[-1]


def formulas(corpus: Corpus, language: Language, voice: str) -> Iterator[list[Clip]]:
    """Only one voice says the operators, so the other two borrow them."""
    rng = random.Random(voice)
    signs = {c.text: c for c in corpus.clips if c.voice == "stamps"}
    numerals = {phrase[0] for phrase, s in language.phrases.items() if s.kind == "numeral"}
    numbers = [
        clip
        for clip in corpus.clips
        if clip.voice == voice and set(clip.text.replace("ё", "е").split()) <= numerals
    ]
    for _ in range(FORMULAS):
        between = [*rng.choices(OPERATORS, k=rng.randint(1, 2)), rng.choice(RELATIONS)]
        yield [rng.choice(numbers), *chain(*((signs[s], rng.choice(numbers)) for s in between))]


def arithmetic(corpus: Corpus, dictating: Dictating) -> None:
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
    folder = next(package("asterisk-core-sounds-ru-g722").rglob("letters"))
    outcomes: dict[str, list[str]] = {"right": [], "offered": [], "rejected": [], "wrong": []}
    for path in sorted(folder.glob("?.g722")):
        samples = np.pad(read_whole(str(path), 5), RATE)
        hiss = np.random.default_rng(0).normal(0, samples.std() / 100, len(samples))
        dictation = dictating.hear((samples + hiss).astype(np.float32))
        heard, doubt = _symbols(dictation), dictation.editor.doubt
        if heard == [path.stem]:
            outcomes["right"].append(path.stem)
        elif doubt and doubt.rival.symbol.sign == path.stem:
            outcomes["offered"].append(path.stem)
        else:
            outcomes["wrong" if heard else "rejected"].append("→".join([path.stem, *heard]))
    for outcome, which in outcomes.items():
        row(outcome, len(which), " ".join(which))


def main() -> None:
    corpus, dictating = Corpus.from_arguments(__doc__), Dictating()
    arithmetic(corpus, dictating)
    print()
    letters(dictating)


if __name__ == "__main__":
    main()
