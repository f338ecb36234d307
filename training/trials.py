"""Calibration trials: something that was heard, and a vocabulary drawn for it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain

import numpy as np

from slukh import Vocabulary, load_settings
from slukh.acoustics.encoder import Encoder
from slukh.acoustics.evidence import Evidence
from slukh.acoustics.templates import Templates
from slukh.decoding.confidence.features import Features
from slukh.decoding.ranking import rank
from slukh.decoding.rescoring import LARGE_SHARE, frames_in_doubt, frames_of_speech, shortlist
from slukh.graph.grammar import Grammar
from slukh.graph.vocabulary import grammar_of
from slukh.graph.word_list import WordList, pack
from slukh.russian.endings import are_the_same_words
from slukh.russian.pronunciation import ANY_WORD, pronounce
from slukh.russian.spelling import VOWEL_LETTERS, plain_spelling
from slukh.vosk.grammar import in_any_order
from training.hearings import Heard
from training.near_misses import differ, near_miss, sibling
from training.phrases import RESPELLED
from training.running import shared_out
from training.words import Words

# Of a word's real neighbours, those that may stand for it as a near miss.
NEAREST_WORDS = 6
INVENTED_COMPETITORS, LISTED_SHARE = 8, 0.85
VOCABULARY_SIZES = (3, 10, 20, 50, 50, 50, 200, 600)
LOOP_SIZES = (10, 30, 100, 300)
FILLERS = 4_000
NEAR_MISSES, SIBLINGS = 6, 16
# The large models are slow, and so hear only one hearing in this many.
LARGE_STRIDE = 3

MEANT = ("command", "other ending")

_SETTINGS = load_settings()


@dataclass(frozen=True)
class Trial:
    """One decoding of a known text against a drawn vocabulary, with its confidence features."""

    hearing: int
    """The place of what was heard in the list of all."""
    corpus: str
    text: str
    kind: str
    """The vocabulary had the phrase for `command`, and another ending of it for `other ending`.

    The rest are `stranger` and `near miss`.
    """
    features: Features
    speech: tuple[int, int]
    """The frames that the attention model would hear."""
    first: Features | None = None
    """If the large encoder has rescored it: the features of the first pass."""

    @property
    def right(self) -> bool:
        """Whether the best phrase is what was said, but for the endings of its words."""
        return is_meant(self.features.meaning.text, self.text)


class Listeners:
    """Decodes as the default profile does, and has the `large` encoder rescore some hearings."""

    def __init__(
        self, templates: dict[str, Templates], real: WordList, large: Encoder | None
    ) -> None:
        self.real, self._templates, self._large = real, templates, large
        self._rescored = lru_cache(maxsize=8)(self._rescore)

    def trials(
        self, number: int, heard: Heard, kind: str, grammar: Grammar, arcs: list[list[int]]
    ) -> Iterator[Trial]:
        """A numbered hearing's first-pass trial and any rescored one, with only `arcs` active."""
        active = grammar.only().with_part(arcs=np.array(sorted({*chain(*arcs)}), np.int32))
        nbest = rank(heard.evidence, active, self._templates, _SETTINGS, self.real)
        if (first := nbest.features) is None:
            return
        passes, phrase = [(nbest, None)], heard.phrase
        if self._large and number % LARGE_STRIDE == 0:
            again = self._rescored(heard, *frames_in_doubt(nbest))
            passes.append(
                (rank(again, shortlist(nbest), self._templates, _SETTINGS, self.real), first)
            )
        for ranked, before in passes:
            if (features := ranked.features) and _counts(kind, phrase.text, features.meaning.text):
                speech = frames_of_speech(nbest)
                yield Trial(number, phrase.corpus, phrase.text, kind, features, speech, before)

    def _rescore(self, heard: Heard, first: int, last: int) -> Evidence:
        return self._large.rescore(heard.evidence, first, last, LARGE_SHARE)


def is_meant(fired: str, said: str) -> bool:
    """Whether the fired text is what was said, but for the endings of its words."""
    return are_the_same_words(*(plain_spelling(text).split() for text in (fired, said)))


def with_foreign_words(real: Words, hearings: list[Heard], dictionary: list[str]) -> WordList:
    """The real words, plus most words of the respelled voices and invented competitors for them.

    Those voices say no Russian words, so they are given a language with competitors in it.
    """
    rng, words = np.random.default_rng(0), dict(real)
    said = {w for h in hearings if h.phrase.corpus in RESPELLED for w in h.phrase.text.split()}
    for word in sorted(word for word in said if set(word) & set(VOWEL_LETTERS)):
        others = (near_miss(word, dictionary, rng) for _ in range(INVENTED_COMPETITORS))
        zipfs = dict.fromkeys([word] * (rng.random() < LISTED_SHARE), 3.5)
        for text, zipf in (dict.fromkeys(others, 2.8) | zipfs).items():
            if " " not in text and text not in words:
                frequency = float(np.clip(rng.normal(zipf, 0.7), 1.5, 6))
                words[text] = frequency, pronounce(text, before=ANY_WORD)
    return WordList(pack(words))


def run_trials(hearings: list[Heard], dictionary: list[str], listeners: Listeners) -> list[Trial]:
    """Decode each hearing with its phrase in the vocabulary, and with phrases like it instead."""
    rng, real = np.random.default_rng(0), listeners.real
    texts = sorted({heard.phrase.text for heard in hearings} - {""})
    fillers = sorted({*texts, *_fillers(dictionary, rng)}, key=lambda text: (len(text), text))
    words = [filler for filler in fillers if " " not in filler]
    near = {t: [near_miss(t, dictionary, rng) for _ in range(NEAR_MISSES)] for t in texts}
    true = {t: _real_neighbours(t, real, rng, forms=False) or near[t] for t in texts}
    forms = {t: _real_neighbours(t, real, rng, forms=True) for t in texts}
    siblings = {t: [sibling(t, words, rng) for _ in range(SIBLINGS)] for t in texts}
    every = chain(*near.values(), *true.values(), *forms.values(), *siblings.values())
    grammar = grammar_of(Vocabulary([*fillers, *every]))
    arcs_of = defaultdict(list)
    for index, arc in enumerate(grammar.graph.arcs):
        arcs_of[arc.command].append(index)

    def plan_for(text: str, rng: np.random.Generator) -> list[tuple[str, list[str]]]:
        if not text:
            return [("stranger", []), ("stranger", [])]
        one, another = rng.permutation(near[text])[:2].tolist()
        family = rng.permutation(siblings[text])[: rng.integers(1, SIBLINGS)].tolist()
        competitors = [[], [one], family][rng.integers(3)]
        plan = [("stranger", family), ("stranger", []), ("command", [text, *competitors])]
        plan += [("command", [text]), ("near miss", [another])]
        plan += [("near miss", [str(rng.choice(true[text]))])]
        return plan + [("other ending", [str(form)]) for form in rng.permutation(forms[text])[:1]]

    def run(some: Sequence[tuple[int, Heard]], rng: np.random.Generator) -> Iterator[Trial]:
        for number, heard in some:
            for kind, added in plan_for(heard.phrase.text, rng):
                # Some vocabularies have no short phrases, and length must not pass for a good sign.
                shortest = len(fillers) // 2 if rng.random() < 0.25 else 0
                drawn = rng.integers(shortest, len(fillers), size=rng.choice(VOCABULARY_SIZES))
                if heard.phrase.corpus == "noise":
                    # It is the shortest commands that a noise can pass for.
                    drawn = np.append(drawn, rng.integers(len(fillers) // 25, size=SIBLINGS))
                names = {fillers[index] for index in drawn} - {heard.phrase.text} | set(added)
                arcs = [arcs_of[grammar.definition.command_named(name)] for name in names]
                yield from listeners.trials(number, heard, kind, grammar, arcs)

    return shared_out(run, [*enumerate(hearings)])


def run_trials_in_any_order(
    hearings: list[Heard], dictionary: list[str], listeners: Listeners
) -> list[Trial]:
    """Decode every other hearing with a word loop: of its phrase's words, all but one, or none.

    Half are as in a Vosk grammar. The others are as in dictation, where real words do not compete.
    """
    drawn = _fillers(dictionary, np.random.default_rng(1))
    fillers = sorted(sorted({word for text in drawn for word in text.split()}), key=len)
    own = {word for heard in hearings for word in heard.phrase.text.split()}
    grammar = grammar_of(in_any_order([(word,) for word in sorted({*fillers, *own})]))
    arcs_of = defaultdict(list)
    for index, arc in enumerate(grammar.graph.arcs):
        arcs_of[arc.text].append(index)

    def run(some: Sequence[tuple[int, Heard]], rng: np.random.Generator) -> Iterator[Trial]:
        for number, heard in some:
            text, words = heard.phrase.text, heard.phrase.text.split()
            few = rng.permutation(words)[1:].tolist() if rng.random() < 0.4 else []
            grammar.is_continuous = rng.random() < 0.5
            for kind, added in [("stranger", few), ("command", words)][: 1 + bool(text)]:
                # Such grammars are full of short words: digits, letters and prepositions.
                places = len(fillers) * rng.random(rng.choice(LOOP_SIZES)) ** rng.uniform(1, 3)
                names = {fillers[int(index)] for index in places} - set(words) | set(added)
                yield from listeners.trials(
                    number, heard, kind, grammar, [arcs_of[n] for n in names]
                )

    return shared_out(run, [*enumerate(hearings)][::2])


def _counts(kind: str, said: str, fired: str) -> bool:
    """Whether a trial is still of its kind, given what fired.

    A form or a homophone that was drawn by chance is neither a stranger nor a near miss.
    """
    if said and is_meant(fired, said):
        return kind in MEANT
    return not said or differ(fired, said)


def _real_neighbours(
    text: str, real: WordList, rng: np.random.Generator, *, forms: bool
) -> list[str]:
    """The phrase with one word changed to a real one near it: another form of it, or not."""
    words, found = text.split(), []
    for place, word in enumerate(words):
        near = real.neighbours(word)
        others = [
            t for t, is_form in zip(near.texts, near.are_forms, strict=True) if is_form == forms
        ]
        found += [
            " ".join([*words[:place], other, *words[place + 1 :]])
            for other in others[:NEAREST_WORDS]
        ]
    chosen = rng.permutation(found)[:NEAR_MISSES].tolist()
    return [other for other in chosen if forms or differ(other, text)]


def _fillers(dictionary: list[str], rng: np.random.Generator) -> list[str]:
    """Words and pairs of words, as short on the whole as commands are."""
    lengths = np.array([len(word) for word in dictionary])
    chances = (lengths >= 2) / np.bincount(lengths)[lengths] * np.exp(-((lengths - 6) ** 2) / 24)
    drawn = rng.choice(len(dictionary), (FILLERS, 2), p=chances / chances.sum())
    words = [[dictionary[index] for index in pair[: rng.choice([1, 1, 2])]] for pair in drawn]
    return [" ".join(pair) for pair in words if all(set(w) & set(VOWEL_LETTERS) for w in pair)]
