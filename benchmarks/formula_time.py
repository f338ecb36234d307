"""How long a formula takes: to parse, beside lark's Earley parser, to hear, and to save.

lark gets a grammar of only the few constructions in these formulas, and only builds its forest.
"""

import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from lark import Lark

import slukh
from benchmarks.corpus import Corpus, row
from benchmarks.dictation import formulas
from slukh.apps.dictation.keeper import Keeper
from slukh.formula.dictation import Dictation
from slukh.formula.language.phrases import Language
from slukh.formula.language.tokens import Word
from slukh.formula.language.typed import utterances_of
from slukh.formula.listening.network import Hearing
from slukh.formula.preview.state import PageState
from slukh.units import RATE

TERMS = "корень из икс на игрек плюс синус два тэ минус ", 8
"""Some words, and how many symbols they write."""
SIZES = (25, 100, 300)
PEER_GRAMMAR = """
    start: term | start ("плюс" | "минус") term
    term: factor | term factor | term "на" start
    factor: "икс" | "игрек" | "тэ" | "два" | ("корень" "из" | "синус") start
    %ignore " "
"""
DOCUMENT_SIZES, ROUNDS = (5, 500, 1_999), 30
UTTERANCE_S, CHUNK = 10, RATE // 50


def seconds(work: Callable[[], object]) -> float:
    """The CPU time that one call of `work` takes."""
    began = time.process_time()
    work()
    return time.process_time() - began


def parsing(language: Language) -> None:
    """Print the time to parse formulas of each of `SIZES`, beside lark's."""
    peer = Lark(PEER_GRAMMAR, parser="earley", lexer="basic", ambiguity="forest")
    row("symbols", "Slukh", "lark", "ratio")
    for size in SIZES:
        text = TERMS[0] * (size // TERMS[1]) + "два"
        words = [Word(word) for word in text.split()]
        own = seconds(partial(Dictation(language, print).say, words))
        theirs = seconds(partial(peer.parse, text))
        row(size, f"{own:.2f} s", f"{theirs:.2f} s", f"{own / theirs:.2g}")


def hearing(corpus: Corpus, language: Language) -> None:
    """Print the wait from the end of the pause to the formula, for utterances of 10 s.

    Audio comes in real time, so work that began in the pause may be over when it ends.
    """
    listening, settings, waits = Hearing(language), slukh.load_settings(longest_utterance=20), []
    sums = list(formulas(corpus, language, "stamps"))
    for first in range(0, len(sums) - 3, 3):
        clips = [clip for one in sums[first : first + 4] for clip in (*one, one[1])]
        while (
            len(samples := corpus.joined(clips, [0.02] * len(clips))) > (UTTERANCE_S + 2.5) * RATE
        ):
            clips.pop()
        dictation, clock = Dictation(language, print), 0.0
        recognizer = slukh.Recognizer(listening.vocabulary(dictation.editor), settings=settings)
        for end in range(CHUNK, len(samples), CHUNK):
            began = time.process_time()
            events = recognizer.feed(samples[end - CHUNK : end])
            for event in events:
                dictation.hear(event)
            clock = max(clock, end / RATE) + time.process_time() - began
            waits += [clock - event.decided for event in events]
    row("utterances of 10 s", "from the pause's end to the formula, ms", "at worst")
    row(len(waits), round(1000 * np.median(waits)), round(1000 * max(waits)))


def updating(language: Language) -> None:
    """Print the time from an utterance's words to the saved file and the page's JSON.

    The documents take turns, so that the disk is as busy for each.
    """
    line = utterances_of("икс квадрат минус пять икс. плюс шесть. равно нулю. готово", language)
    with tempfile.TemporaryDirectory() as folder:
        runs = {}
        for size in DOCUMENT_SIZES:
            (path := Path(folder, f"{size}.md")).write_text(
                "Тогда $x^{2}-5x+6=0$\n\n" * size, "utf-8"
            )
            keeper = Keeper(path, None, language, "mixed")
            runs[size] = keeper, keeper.editor, PageState("mixed"), list[float]()
        for _ in range(ROUNDS):
            for keeper, first, page, times in runs.values():
                dictation = Dictation(language, lambda _: None, first)
                page.of(dictation.view())
                began = time.perf_counter()
                for words in line:
                    dictation.editor = keeper.following_the_file(dictation.editor)
                    view = dictation.say(words)
                    keeper.save(dictation.editor)
                    page.of(view)
                times.append((time.perf_counter() - began) / len(line))
    medians = {size: np.median(times) for size, (*_, times) in runs.items()}
    row("lines", "an utterance, ms", "ratio")
    for size, median in medians.items():
        row(size, f"{1000 * median:.1f}", f"{median / medians[DOCUMENT_SIZES[0]]:.2f}")


def main() -> None:
    corpus, language = Corpus.from_arguments(__doc__), Language()
    hearing(corpus, language)
    print()
    parsing(language)
    print()
    updating(language)


if __name__ == "__main__":
    main()
