"""Builds the `Explanation` that an event carries, from an n-best list."""

from dataclasses import replace

import numpy as np

from slukh.decoding.confidence.features import Features
from slukh.decoding.confidence.rejection import NARROWEST_NUMBER_LEAD
from slukh.decoding.ranking import NBest
from slukh.events import Explanation, Hypothesis, Sound, Word
from slukh.russian.generalized import CLASSES
from slukh.russian.numerals import numeral_words
from slukh.russian.phonemes import SILENCE
from slukh.russian.spelling import plain_spelling
from slukh.units import FRAME_S

STAGE_NAMES = ("vocabulary", "classes", "vowels", "phonemes")


def explain(nbest: NBest, confidence: float, origin_s: float) -> Explanation:
    """The explanation of an n-best list, whose first frame is at `origin_s`."""
    grammar, part = nbest.active.grammar, nbest.active.part
    runs, meanings = nbest.evidence.phonemes(), list(nbest.candidates)
    heard = [phoneme for phoneme, _, _ in runs]
    counts = map(grammar.count_phrases, (part, *(replace(part, arcs=arcs) for arcs in nbest.kept)))
    return Explanation(
        classes=CLASSES.write(heard).strip(),
        phonemes="".join(heard).replace(SILENCE, " ").strip(),
        kept=dict(zip(STAGE_NAMES, counts, strict=True)),
        votes={system: meaning.text for system, meaning in nbest.votes.items()},
        runner_up=meanings[1].text if len(meanings) > 1 else None,
        rival=_competitor(nbest.features) if nbest.features else None,
        sounds=tuple(
            Sound(phoneme, CLASSES.symbols[phoneme], _time(origin_s, first), _time(origin_s, last))
            for phoneme, first, last in runs
            if phoneme != SILENCE
        ),
        hypotheses=_hypotheses(nbest, confidence, origin_s),
    )


def _competitor(features: Features) -> str | None:
    """The text of a number that fits about as well as the phrase, or a word that fits better."""
    number, word = features.number, features.word
    if number and number.lead < NARROWEST_NUMBER_LEAD:
        return f"{number.text} ({number.value})"
    if word is None or word.lead >= 0:
        return None
    numeral = numeral_words().get(plain_spelling(word.text))
    return f"{word.text} ({numeral[0]})" if numeral else word.text


def _hypotheses(nbest: NBest, confidence: float, origin_s: float) -> tuple[Hypothesis, ...]:
    """The n-best list as hypotheses, whose confidences sum to at most 1.

    A runner-up's confidence follows from its score.
    """
    if not nbest.candidates:
        return ()
    scores = np.array([candidate.score for candidate in nbest.candidates.values()])
    odds = np.exp(np.minimum(scores - scores[0], 0))
    chances = (odds * min(confidence, (1 - confidence) / max(odds[1:].sum(), 1e-9))).tolist()
    chances[0] = confidence
    phrases = [candidate.timed_words() for candidate in nbest.candidates.values()]

    def word(text: str, first: int, last: int) -> Word:
        """A word with its confidence: the sum for the phrases that have it in that place."""
        chance = sum(
            chance
            for chance, words in zip(chances, phrases, strict=True)
            if any(other == text and a < last and first < b for other, a, b in words)
        )
        return Word(text, _time(origin_s, first), _time(origin_s, last), min(chance, 1.0))

    return tuple(
        Hypothesis(m.text, m.command, dict(m.slots), chance, tuple(word(*span) for span in words))
        for m, chance, words in zip(nbest.candidates, chances, phrases, strict=True)
    )


def _time(origin_s: float, frame: int) -> float:
    return round(origin_s + frame * FRAME_S, 3)
