"""Calibration trials: a distorted phrase, the streaming path, and a vocabulary drawn for it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

import numpy as np
import soxr

from slukh import Vocabulary, load_settings
from slukh.acoustics.encoder import Encoder
from slukh.acoustics.evidence import Evidence
from slukh.acoustics.templates import Templates
from slukh.decoding.decoder import Choice, decode
from slukh.endpoint.endpointer import Endpointer
from slukh.endpoint.protocol import cut_recording
from slukh.graph.grammar import Grammar, Listening
from slukh.graph.vocabulary import grammar_of
from slukh.russian.spelling import VOWEL_LETTERS
from slukh.units import RATE, Samples
from slukh.vosk.grammar import in_any_order
from training.distortion import Backgrounds, mix, room_and_microphone
from training.near_misses import differ, near_miss, sibling
from training.phrases import Spoken

HEARINGS = {"ktuberling": 7, "klettres": 4, "festvox": 3}
"""How many times each phrase of a corpus is heard, each in another room; or else twice."""
# Snatches of other languages, down to under the noise: what a microphone hears between commands.
SNATCHES, SNATCH_S, SNATCH_SNR_DB = 900, (0.25, 1.6), (-6, 20)
NOISES, NOISE_S, NOISE_SNR_DB = 2_000, (0.2, 0.8), (15, 40)
SNR_DB = (4, 40)
VOCABULARY_SIZES = (3, 10, 20, 50, 50, 50, 200, 600)
LOOP_SIZES = (10, 30, 100, 300)
FILLERS = 4_000
NEAR_MISSES, SIBLINGS = 10, 30

_SETTINGS = load_settings()


@dataclass(frozen=True)
class Heard:
    phrase: Spoken
    evidence: Evidence


@dataclass(frozen=True)
class Trial:
    corpus: str
    text: str
    kind: str
    """`command` if the phrase was in the vocabulary; otherwise `stranger` or `near miss`."""
    choice: Choice

    @property
    def right(self) -> bool:
        return self.choice.meaning.text == self.text


def hear(
    phrases: list[Spoken], talkers: list[Samples], encoder: Encoder, backgrounds: Backgrounds
) -> Iterator[Heard]:
    rng = np.random.default_rng(0)
    plan = [(phrase, SNR_DB) for phrase in phrases for _ in range(HEARINGS.get(phrase.corpus, 2))]
    for index in rng.integers(len(talkers), size=SNATCHES):
        length = int(rng.uniform(*SNATCH_S) * RATE)
        start = max(int(np.abs(talkers[index]).argmax()) - length // 2, 0)
        plan.append((Spoken("foreign", "", talkers[index][start : start + length]), SNATCH_SNR_DB))
    return _hear_all(plan, encoder, backgrounds, rng)


def hear_noises(
    effects: list[Samples], talkers: list[Samples], encoder: Encoder, backgrounds: Backgrounds
) -> Iterator[Heard]:
    """Barks, sneezes and knocks. Training has heard these, so they are made strange first."""
    rng, plan = np.random.default_rng(1), []
    for _ in range(NOISES):
        clips = effects if rng.random() < 0.75 else talkers
        clip = clips[rng.integers(len(clips))]
        length = int(rng.uniform(*NOISE_S) * RATE)
        piece = clip[max(int(np.abs(clip).argmax()) - length // 3, 0) :][:length]
        piece = piece[::-1].copy() if clips is talkers or rng.random() < 0.3 else piece
        piece = soxr.resample(piece, RATE * np.exp(rng.uniform(-0.7, 0.6)), RATE)
        plan.append((Spoken("noise", "", piece), NOISE_SNR_DB))
    return _hear_all(plan, encoder, backgrounds, rng)


def _hear_all(
    plan: list[tuple[Spoken, tuple[int, int]]],
    encoder: Encoder,
    backgrounds: Backgrounds,
    rng: np.random.Generator,
) -> Iterator[Heard]:
    for phrase, (low, high) in plan:
        speech = soxr.resample(phrase.samples, RATE * rng.uniform(0.88, 1.2), RATE)
        speech = np.pad(speech * np.float32(0.05 / speech.std()), (RATE // 2, 3 * RATE // 4))
        if rng.random() < 0.6:
            speech = room_and_microphone(speech, rng)
        level = float(np.sqrt((speech**2).sum() / len(phrase.samples)))
        snr_db = low + (high - low) * rng.random() ** 1.5
        samples = mix(speech, level, backgrounds.draw(len(speech), rng), snr_db)
        utterances = cut_recording(samples, Endpointer(_SETTINGS, encoder.analyze))
        if len(utterances) == 1 and utterances[0].heard:
            yield Heard(phrase, utterances[0].heard)


def run_trials(
    hearings: list[Heard], dictionary: list[str], templates: dict[str, Templates]
) -> Iterator[Trial]:
    """Decode each hearing with its phrase in the vocabulary, and with phrases like it instead."""
    rng = np.random.default_rng(0)
    texts = sorted({heard.phrase.text for heard in hearings} - {""})
    fillers = sorted({*texts, *_fillers(dictionary, rng)}, key=lambda text: (len(text), text))
    words = [filler for filler in fillers if " " not in filler]
    near = {t: [near_miss(t, dictionary, rng) for _ in range(NEAR_MISSES)] for t in texts}
    siblings = {t: [sibling(t, words, rng) for _ in range(SIBLINGS)] for t in texts}
    grammar = grammar_of(Vocabulary([*fillers, *chain(*near.values(), *siblings.values())]))
    arcs_of = defaultdict(list)
    for index, arc in enumerate(grammar.graph.arcs):
        arcs_of[arc.command].append(index)

    for heard in hearings:
        text = heard.phrase.text
        plan: list[tuple[str, list[str]]] = [("stranger", []), ("stranger", [])]
        if text:
            one, another = rng.permutation(near[text])[:2].tolist()
            family = rng.permutation(siblings[text])[: rng.integers(1, SIBLINGS)].tolist()
            rivals = [[], [one], family][rng.integers(3)]
            plan[0] = ("stranger", family)
            plan += [("command", [text]), ("command", [text, *rivals]), ("near miss", [another])]
        for kind, added in plan:
            # Some vocabularies have no short phrases, and length must not pass for a good sign.
            shortest = len(fillers) // 2 if rng.random() < 0.25 else 0
            drawn = rng.integers(shortest, len(fillers), size=rng.choice(VOCABULARY_SIZES))
            if heard.phrase.corpus == "noise":
                # It is the shortest commands that a noise can pass for.
                drawn = np.append(drawn, rng.integers(len(fillers) // 25, size=SIBLINGS))
            names = {fillers[index] for index in drawn} - {text} | set(added)
            yield from _try(heard, kind, grammar, [arcs_of[name] for name in names], templates)


def run_trials_in_any_order(
    hearings: list[Heard], dictionary: list[str], templates: dict[str, Templates]
) -> Iterator[Trial]:
    """The same with a loop of words, as in dictation: the phrase's own, all but one, or none."""
    rng = np.random.default_rng(1)
    fillers = sorted({word for text in _fillers(dictionary, rng) for word in text.split()}, key=len)
    own = {word for heard in hearings for word in heard.phrase.text.split()}
    grammar = grammar_of(in_any_order([(word,) for word in sorted({*fillers, *own})]))
    arcs_of = defaultdict(list)
    for index, arc in enumerate(grammar.graph.arcs):
        arcs_of[arc.text].append(index)

    for heard in hearings[::2]:
        text, words = heard.phrase.text, heard.phrase.text.split()
        some = rng.permutation(words)[1:].tolist() if rng.random() < 0.4 else []
        for kind, added in [("stranger", some), ("command", words)][: 1 + bool(text)]:
            # Such grammars are full of short words: digits, letters and prepositions.
            drawn = len(fillers) * rng.random(rng.choice(LOOP_SIZES)) ** rng.uniform(1, 3)
            names = {fillers[int(index)] for index in drawn} - set(words) | set(added)
            yield from _try(heard, kind, grammar, [arcs_of[name] for name in names], templates)


def _try(
    heard: Heard,
    kind: str,
    grammar: Grammar,
    arcs: list[list[int]],
    templates: dict[str, Templates],
) -> Iterator[Trial]:
    listening = Listening(grammar, grammar.graph, np.array(sorted(chain(*arcs)), np.int32))
    text, choice = heard.phrase.text, decode(heard.evidence, listening, templates, _SETTINGS).choice
    # A filler that happens to sound the same is neither right nor wrong.
    if choice and (not text or choice.meaning.text == text or differ(choice.meaning.text, text)):
        yield Trial(heard.phrase.corpus, text, kind, choice)


def _fillers(dictionary: list[str], rng: np.random.Generator) -> list[str]:
    """Words and pairs of words, as short on the whole as commands are."""
    lengths = np.array([len(word) for word in dictionary])
    chances = (lengths >= 2) / np.bincount(lengths)[lengths] * np.exp(-((lengths - 6) ** 2) / 24)
    drawn = rng.choice(len(dictionary), (FILLERS, 2), p=chances / chances.sum())
    words = [[dictionary[index] for index in pair[: rng.choice([1, 1, 2])]] for pair in drawn]
    return [" ".join(pair) for pair in words if all(set(w) & set(VOWEL_LETTERS) for w in pair)]
