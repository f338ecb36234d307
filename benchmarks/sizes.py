"""What grows with its input: a user's words, a document and a text field, up to and past the limit.

`endurance.py` has an hour of dictation, and `formula_time.py` the saving of a long document.
"""

import logging
import random
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pytest

import slukh
from benchmarks.corpus import row
from slukh.acoustics.encoder import stock_encoder
from slukh.apps.dictation.keeper import Keeper
from slukh.formula.language.phrases import Language
from slukh.transcription.own_words import OwnWords
from slukh.transcription.revising import revise
from tests.compositor import wait_for
from tests.desktops import session, speaking
from tests.recordings import STRANGER, join

OWN_WORDS, LINES = (100, 1_000, 2_000, 20_000), (50, 500, 2_000, 20_000)
CHARACTERS = (2_000, 20_000, 199_000, 2_000_000)
# An utterance takes this long to say, and the browser catches up meanwhile.
SPEAKING_S = 2
SYLLABLES = [consonant + vowel for consonant in "бвгдзклмнпрстш" for vowel in "аоуие"]
PAGE = """<title>Поле</title><textarea autofocus></textarea><script>
const field = document.querySelector("textarea")
field.value = "Это одна из многих строк длинного письма.\\n".repeat(%d / 42)
field.setSelectionRange(field.value.length, field.value.length); setTimeout(tell, 1000, 1)
</script>"""


def timed(work: Callable[[], object]) -> str:
    """How long some work takes, or how soon it is refused."""
    began = time.perf_counter()
    try:
        work()
    except slukh.InputError:
        return f"refused in {1000 * (time.perf_counter() - began):.0f} ms"
    return f"{1000 * (time.perf_counter() - began):.0f} ms"


def own_words(count: int) -> None:
    """Print the time to load so many invented names, and to check a sentence against them."""
    rng = random.Random(count)
    names = ["".join(rng.choices(SYLLABLES, k=4)).capitalize() for _ in range(count)]
    written = {"commands": {"note": "{words}"}, "slots": {"words": {"text": True}}, "words": names}
    loading = timed(partial(slukh.Vocabulary, written))
    if "refused" in loading:
        row(count, loading, "")
        return
    evidence, own = stock_encoder().analyze(join(STRANGER, STRANGER)), OwnWords(names, {})
    check = partial(revise, f"{STRANGER} {STRANGER}", evidence, own, {})
    check()
    row(count, loading, timed(check))


def document(lines: int, language: Language) -> None:
    """Print the time to open a document of so many lines."""
    with tempfile.TemporaryDirectory() as folder:
        text = "".join(f"Тогда $x^{{2}}-{n}x+6=0$\n\n" for n in range(lines))
        (path := Path(folder, "a.md")).write_text(text, "utf-8")
        row(lines, timed(partial(Keeper, path, None, language, "mixed")))


def text_field(characters: int) -> None:
    """Print the time to type and to correct a word at the end of a long text in Chromium."""
    with pytest.MonkeyPatch.context() as patch, session(patch) as desk:
        desk.accessibility_on()
        desk.browse({"a": PAGE % characters}, "--start-maximized")
        wait_for(lambda: desk.told)
        with speaking() as say:
            times = []
            for text in ("напиши сперва", "напиши жду ответа", "замени ответа на письма"):
                times.append(timed(partial(say, text)))
                time.sleep(SPEAKING_S)
            row(characters, *times[1:])


def main() -> None:
    # A correction that is refused says so.
    logging.basicConfig(format="%(message)s")
    slukh.Recognizer("digits")
    row("own words", "loading", "checking a transcript of ten words")
    for count in OWN_WORDS:
        own_words(count)
    row("lines of a document", "opening")
    language = Language()
    for lines in LINES:
        document(lines, language)
    row("characters in a field", "typing two words", "correcting one")
    for characters in CHARACTERS:
        text_field(characters)


if __name__ == "__main__":
    main()
