"""Spoken phrases that the encoder was not trained on, for calibration."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from slukh.acoustics.encoder import Encoder
from slukh.acoustics.spectrum import SPECTRA_PER_FRAME
from slukh.alignment.aligner import align_text
from slukh.alignment.hearing import by_encoder
from slukh.russian.pronunciation import CLITICS
from slukh.russian.reading import mend_look_alikes
from slukh.russian.spelling import VOWEL_LETTERS
from slukh.units import FRAME_SAMPLES, Samples
from training import sources
from training.debian import package
from training.respelling import respell

FEWEST_LETTERS, MOST_LETTERS = 4, 26
MOST_WORDS, MOST_REAL = 4, 1_000
# Their texts are never trained on, so that they can calibrate.
RESPELLED = ("stamps-el", "prompts-it")
JOINED_PHRASES, NEIGHBOURS, LONG_PHRASES = 160, 6, 100


@dataclass(frozen=True)
class Spoken:
    """A recording, the name of its source, and its text; empty for noise and other talk."""

    corpus: str
    text: str
    samples: Samples


def kept_out_phrases(
    work: Path,
    real: list[sources.Labelled],
    foreign: dict[str, list[sources.Labelled]],
    encoder: Encoder,
) -> list[Spoken]:
    """The held-out phrases: Debian's Russian, short clips of `real`, and `foreign` respelled."""
    words = _ktuberling(work)
    respelled = [
        Spoken(name, text, clip.samples)
        for name, clips in foreign.items()
        for clip in clips
        if FEWEST_LETTERS <= len(text := respell(clip)) <= MOST_LETTERS
    ]
    short = [
        Spoken("real", " ".join(word.text for word in clip.words), clip.samples)
        for clip in real
        if len(clip.words) <= MOST_WORDS and all(map(_is_a_word, clip.words))
    ]
    running, short = _festvox(work, encoder), short[:: len(short) // MOST_REAL + 1]
    debian = [*words, *_joined(words), *_klettres(work), *running]
    return [*debian, *short, *respelled, *_long([*running, *short, *words])]


def _long(phrases: list[Spoken]) -> list[Spoken]:
    """Several seconds of speech: as one long phrase, and as talk that no command is meant by.

    Without them, confidence has never seen a short command forced onto a long remark.
    """
    rng, found = np.random.default_rng(1), []
    for number, first in enumerate(rng.integers(len(phrases), size=LONG_PHRASES * 3)):
        is_talk = number >= LONG_PHRASES
        chosen = phrases[first : first + rng.integers(2, 11 if is_talk else 6)]
        samples = np.concatenate([_trimmed(phrase.samples) for phrase in chosen])
        text = " ".join(phrase.text for phrase in chosen)
        found.append(Spoken("talk", "", samples) if is_talk else Spoken("long", text, samples))
    return found


def _is_a_word(word: sources.Word) -> bool:
    return word.text in CLITICS or not set(word.text).isdisjoint(VOWEL_LETTERS)


def _joined(words: list[Spoken]) -> list[Spoken]:
    """Phrases made of neighbours in the list, which are mostly by one voice."""
    rng, phrases = np.random.default_rng(0), []
    for first in rng.integers(len(words) - NEIGHBOURS, size=JOINED_PHRASES):
        chosen = [
            words[first + step]
            for step in rng.permutation(NEIGHBOURS)[: rng.choice([2, 2, 2, 3, 3, 5])]
        ]
        samples = np.concatenate([_trimmed(word.samples) for word in chosen])
        phrases.append(Spoken("ktuberling", " ".join(word.text for word in chosen), samples))
    return phrases


def _trimmed(samples: Samples) -> Samples:
    loud = np.flatnonzero(np.abs(samples) > np.abs(samples).max() / 40)
    trimmed: Samples = samples[loud[0] : loud[-1]] / samples[loud[0] : loud[-1]].std()
    return trimmed


def _ktuberling(work: Path) -> list[Spoken]:
    """Single words, on home microphones."""
    folder = package("ktuberling-data", work) / "usr/share/ktuberling/sounds/ru"
    lines = Path(__file__).with_name("ktuberling.tsv").read_text(encoding="utf-8").splitlines()
    rows = [line.split("\t") for line in lines if not line.startswith("#")]
    return [Spoken("ktuberling", text, sources.read(folder / f"{name}.ogg")) for name, text in rows]


def _klettres(work: Path) -> list[Spoken]:
    """Syllables, which stand for the shortest commands."""
    folder = package("klettres-data", work) / "usr/share/klettres"
    listing = (folder / "ru/sounds.xml").read_text(encoding="utf-8")
    rows = re.findall(r'name="(\w+)"\s+file="(ru/syllab/[^"]+)"', listing)
    return [
        Spoken("klettres", mend_look_alikes(name).lower(), sources.read(folder / file))
        for name, file in rows
    ]


def _festvox(work: Path, encoder: Encoder) -> list[Spoken]:
    """A few words at a time, cut from running speech where the aligner puts their edges."""
    texts = sources.festvox_texts(work, kept_out=True).values()
    rng, phrases = np.random.default_rng(0), []
    for text, sentence in zip(texts, sources.festvox(work, kept_out=True), strict=True):
        words = sources.words_in(text)
        spans = _word_spans(words, sentence.samples, encoder)
        first = 0
        while first < len(spans):
            last = min(first + int(rng.integers(1, MOST_WORDS + 1)), len(spans))
            group, said = spans[first:last], " ".join(words[first:last])
            longest_pause = (group[1:, 0] - group[:-1, 1]).max(initial=0)
            if len(said) >= FEWEST_LETTERS and len(words[last - 1]) > 2 and longest_pause < 12:
                samples = sentence.samples[
                    group[0, 0] * FRAME_SAMPLES : group[-1, 1] * FRAME_SAMPLES
                ]
                phrases.append(Spoken("festvox", said, samples))
            first = last
    return phrases


def _word_spans(words: list[str], samples: Samples, encoder: Encoder) -> np.ndarray:
    """The frames at which each word starts and ends, by forced alignment; (words, 2)."""
    alignment = align_text(" ".join(words), by_encoder(samples, encoder), None)
    return alignment.edges[[word[1:] for word in alignment.words]] // SPECTRA_PER_FRAME
