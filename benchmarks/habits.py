"""Skip words, chains and pauses to think, with each voice's own clips joined.

Only clips that are recognized alone are used, so the figures show what joining costs.
"""

import json
import random
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import slukh
from benchmarks.corpus import PHRASES, Clip, Corpus, row
from slukh.russian.numerals import goes_on, nominative, numeral_value
from slukh.russian.spelling import STRESS_MARK

CASES, CHAINS = 80, 300
SKIP_WORDS = 5
# No voice has recorded «пожалуйста» or «ну» alone, so other words of its own stand in for them.
POLITE = ("спасибо", "сейчас", "здравствуйте")
BREATH_S, THOUGHT_S = (0.03, 0.2), (0.5, 0.7)


@dataclass(frozen=True)
class Case:
    """Clips to join, the range of the gaps between them, and the commands that should fire."""

    clips: list[Clip]
    gaps_s: tuple[float, float]
    meant: list[str]


def recognizer_of(vocabulary: dict[str, object]) -> slukh.Recognizer:
    """A recognizer for a vocabulary that is given as the content of its YAML file."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "vocabulary.yaml")
        path.write_text(json.dumps(vocabulary, ensure_ascii=False), encoding="utf-8")
        return slukh.Recognizer(path)


def fired(recognizer: slukh.Recognizer, corpus: Corpus, case: Case) -> list[str]:
    """The commands that fire on a case's joined clips; for a number, its value as text."""
    rng = random.Random(str(case.meant))
    audio = corpus.joined(case.clips, [rng.uniform(*case.gaps_s) for _ in case.clips])
    events = recognizer.feed(audio) + recognizer.flush()
    return [str(e.slots.get("n", e.command)) for e in events if isinstance(e, slukh.Command)]


def clear_clips(corpus: Corpus, clips: list[Clip]) -> list[Clip]:
    """The clips that are recognized when said alone, with all of their texts as the vocabulary."""
    recognizer = slukh.Recognizer([clip.text for clip in clips])
    return [c for c in clips if fired(recognizer, corpus, Case([c], (0, 0), [])) == [c.text]]


def _words(number: int) -> list[str]:
    return [word.replace(STRESS_MARK, "") for word in nominative(number)]


def trials(corpus: Corpus, voice: str) -> Iterator[tuple[str, dict[str, object], list[Case]]]:
    """Each habit's name, its vocabulary, and its cases in one voice."""
    rng, every = random.Random(0), corpus.choose(voice, 1, 3)
    numerals = {n: c for n in range(100) for c in every if [c.text] == _words(n)}
    if voice != "numbers":
        every = [c for c in every if not any(map(numeral_value, c.text.split()))]
    else:
        every = [c for c in every if not goes_on(numeral_value(c.text) or 0, 1)]
    words = sorted((c for c in every if c.words == 1), key=lambda c: c.text not in POLITE)
    skipped = clear_clips(corpus, words[: 2 * SKIP_WORDS])[: SKIP_WORDS * (voice != "numbers")]
    tried = [c for c in every if c not in skipped][:PHRASES]
    clips = clear_clips(corpus, tried)
    pairs = list(zip(clips, clips[1:] + clips[:1], strict=True))
    single = {"commands": {c.text: c.text for c in clips}, "skip_words": [c.text for c in skipped]}
    double = single | {"commands": {a.text: f"{a.text} {b.text}" for a, b in pairs}}
    if skipped:
        cases = [[rng.choice(clips), rng.choice(skipped)] for _ in range(CASES)]
        each = [Case(c[:: (-1) ** n], BREATH_S, [c[0].text]) for n, c in enumerate(cases)]
        yield "a skip word before or after", single, each
        inside = [Case([a, rng.choice(skipped), b], BREATH_S, [a.text]) for a, b in pairs]
        yield "a skip word inside", double, inside
    # They are drawn from all that were tried, or one more clear clip would change every chain.
    chains = [random.Random(seed).choices(tried, k=3) for seed in range(CHAINS)]
    each = [Case(some, BREATH_S, [c.text for c in some]) for some in chains if {*some} <= {*clips}]
    yield "a chain of three", single | {"chain": 3}, each
    yield "a pause inside", double, [Case([a, b], THOUGHT_S, [a.text]) for a, b in pairs]
    numbers = [
        Case([numerals[tens], numerals[units]], THOUGHT_S, [str(tens + units)])
        for tens in range(20, 100, 10)
        for units in range(1, 10)
        if {tens, units} <= numerals.keys()
    ]
    yield "a pause in a number", {"commands": {"number": "{0..100:n}"}}, numbers


def main() -> None:
    corpus = Corpus.from_arguments(__doc__)
    row("voice", "habit", "cases", "right", "another command, or only some")
    for voice in ("ivr", "stamps", "numbers"):
        for name, vocabulary, cases in trials(corpus, voice):
            recognizer = recognizer_of(vocabulary)
            results = [(fired(recognizer, corpus, case), case.meant) for case in cases]
            right = sum(got == meant for got, meant in results)
            wrong = sum(bool(got) and got != meant for got, meant in results)
            if cases:
                row(voice, name, len(cases), right / len(cases), wrong / len(cases))


if __name__ == "__main__":
    main()
