"""Labels from known texts: the text says which sound it is, and an encoder says where."""

import logging
from dataclasses import dataclass, replace
from itertools import accumulate, chain, pairwise

import numpy as np

from slukh.acoustics.encoder import Encoder
from slukh.decoding.search.forced import force_align
from slukh.decoding.search.nbest import Candidate
from slukh.graph.lexicon import STATES_PER_SOUND
from slukh.russian.pronunciation import Pronunciation, pronounce
from slukh.russian.spelling import plain_spelling
from slukh.units import FRAME_SAMPLES, RATE, Floats, Samples
from training import sources
from training.foreign_sounds import read_aloud
from training.sources import Labelled, Word
from training.transcripts import Transcript

# Of a source's clips, these fit their text worst: misread, or labelled with another text.
DOUBTFUL_SHARE = 0.15
MARGIN_FRAMES = 8

log = logging.getLogger(__name__)
Ways = tuple[Pronunciation, ...]


@dataclass(frozen=True)
class Forced:
    """A clip, labelled by forced alignment."""

    clip: Labelled
    word_spans: list[tuple[int, int]]
    misfit: float
    """The mean shortfall of the worst 300 ms."""

    def trimmed(self) -> Labelled:
        """The clip, with little silence around its words."""
        return self.clip.cut(self.word_spans[0][0] - 3, self.word_spans[-1][1] + 5)


def label_foreign(rows: list[Transcript], encoder: Encoder) -> list[Labelled]:
    """One language's clips, force-aligned to Russian phonemes, without those that fit worst."""
    forced = []
    for row, words in zip(rows, read_aloud([r.text for r in rows], rows[0].language), strict=True):
        samples = sources.read(row.path)
        if words and sources.is_audible(samples) and len(samples) < sources.LONGEST_CLIP_S * RATE:
            forced += _force(samples, [(word,) for word in words], encoder)
    limit = np.quantile([one.misfit for one in forced], 1 - DOUBTFUL_SHARE)
    log.info(
        "%s: %d of %d clips, misfit up to %.1f", rows[0].language, len(forced), len(rows), limit
    )
    return [one.trimmed() for one in forced if one.misfit <= limit]


def with_words(clip: Labelled, text: str, encoder: Encoder) -> Labelled:
    """A clip that has phone labels of its own, with the place of each word of its text."""
    for forced in force_russian(clip.samples, [sources.words_in(text)], encoder):
        return replace(
            clip, words=forced.clip.cut(MARGIN_FRAMES, MARGIN_FRAMES + len(clip.targets)).words
        )
    return clip


def force_russian(samples: Samples, phrases: list[list[str]], encoder: Encoder) -> list[Forced]:
    """The clip force-aligned to the words of some phrases, in a list that may be empty."""
    ways = [
        pronounce(word, before=following)
        for words in phrases
        for word, following in zip(words, [*words[1:], None], strict=True)
    ]
    for forced in _force(samples, ways, encoder):
        spans = zip(chain(*phrases), forced.word_spans, strict=True)
        words = tuple(Word(plain_spelling(text), *span) for text, span in spans)
        return [replace(forced, clip=replace(forced.clip, words=words))]
    return []


def _force(samples: Samples, words: list[Ways], encoder: Encoder) -> list[Forced]:
    """The clip force-aligned to the words, in a list that is empty if it is too short for them."""
    frames = len(samples) // FRAME_SAMPLES + 2 * MARGIN_FRAMES
    padded = sources.pad_with_hiss(samples, MARGIN_FRAMES, frames)
    posteriors = encoder.analyze(padded).posteriors
    # At twice the rate, a sound may be as short as one frame.
    aligned = _align(np.repeat(posteriors, STATES_PER_SOUND, axis=0), words)
    if aligned is None:
        return []
    best, members = aligned
    allowed = members.T[best.path[::STATES_PER_SOUND]] * posteriors
    shortfall = np.log(posteriors.max(axis=1) / allowed.sum(axis=1)).clip(0)
    edges = list(pairwise([0, *accumulate(best.word_lengths)]))
    spans = best.spans // STATES_PER_SOUND
    return [
        Forced(
            Labelled(padded, allowed / allowed.sum(axis=1, keepdims=True)),
            [(int(spans[first, 0]), int(spans[last - 1, 1])) for first, last in edges],
            float(np.convolve(shortfall, np.ones(15) / 15).max()),
        )
    ]


def _align(posteriors: Floats, words: list[Ways]) -> tuple[Candidate, Floats] | None:
    found = force_align(tuple(map(tuple, words)), posteriors)
    return found and (found[0], found[1].members)
