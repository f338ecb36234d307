"""Russian words in RHVoice's synthetic voices: Russian sounds from more people than one."""

import subprocess
import tempfile
from itertools import accumulate, pairwise
from pathlib import Path

import numpy as np
import wordfreq

from slukh.acoustics.encoder import Encoder
from slukh.russian.numerals import spell
from slukh.russian.ordinals import spell_ordinal
from slukh.russian.pronunciation import CLITICS
from slukh.russian.spelling import STRESS_MARK, VOWEL_LETTERS
from slukh.units import Samples
from training import sources
from training.near_misses import near_miss
from training.relabelling import force_russian
from training.sources import Labelled

# The package's other voices forbid commercial use and derivatives.
VOICES = ("aleksandr", "aleksandr-hq", "anna", "elena", "irina")
COMMON_WORDS, COMMON_SHARE = 8_000, 0.4
# Whisper writes numbers in digits, and must learn their words.
NUMBER_SHARE = 0.12
PHRASES_AT_ONCE = 6


def draw_phrases(dictionary: list[str], count: int, rng: np.random.Generator) -> list[str]:
    """`count` phrases of one to three random words: any of the dictionary, common ones, or numbers.

    Some are misspelt, so that a model cannot lean on words.
    """
    words = [word for word in dictionary if set(word) & set(VOWEL_LETTERS)]
    lengths = np.array([len(word) for word in words])
    chances = (lengths >= 2) / np.bincount(lengths)[lengths] * np.exp(-((lengths - 6) ** 2) / 30)
    common = sorted({*wordfreq.top_n_list("ru", COMMON_WORDS)} & {*words})
    phrases = []
    for row in rng.choice(len(words), (count, 3), p=chances / chances.sum()):
        chosen = [
            common[index % len(common)] if rng.random() < COMMON_SHARE else words[index]
            for index in row[: rng.choice([1, 1, 2, 2, 3])]
        ]
        if rng.random() < NUMBER_SHARE:
            chosen[-1:] = _number(rng)
        if rng.random() < 0.15:
            chosen.insert(len(chosen) - 1, str(rng.choice(sorted(CLITICS))))
        phrase = " ".join(chosen)
        phrases.append(near_miss(phrase, words, rng) if rng.random() < 0.15 else phrase)
    return phrases


def _number(rng: np.random.Generator) -> list[str]:
    """The words of a number up to 2,000, mostly small and in the nominative."""
    number = int(2000 ** rng.random() - rng.random())
    ways = (spell_ordinal if number and rng.random() < 0.15 else spell)(number)
    way = ways[rng.integers(len(ways)) if rng.random() < 0.3 else 0]
    return [word.replace(STRESS_MARK, "") for word in way]


def speak(phrases: list[str], voice: str, rng: np.random.Generator) -> Samples:
    """One recording of the phrases, each as a sentence, at a random pace and pitch."""
    text = "".join(f"{phrase.capitalize()}{rng.choice(list('...!?'))}\n\n" for phrase in phrases)
    rate, pitch = rng.integers(65, 105), rng.integers(75, 135)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "speech.wav")
        command = ["RHVoice-test", "-p", voice, "-r", str(rate), "-t", str(pitch), "-o", str(path)]
        subprocess.run(command, input=text.encode(), check=True)
        return sources.read(path)


def label_synthetic(
    phrases: list[str], voice: str, encoder: Encoder, rng: np.random.Generator
) -> list[Labelled]:
    """A force-aligned clip of each phrase in a synthetic voice.

    The phrases are spoken several at a time, as the synthesizer is slow to start.
    """
    clips = []
    for first in range(0, len(phrases), PHRASES_AT_ONCE):
        group = [phrase.split() for phrase in phrases[first : first + PHRASES_AT_ONCE]]
        samples = speak([" ".join(words) for words in group], voice, rng)
        for forced in force_russian(samples, group, encoder):
            spans, length = forced.word_spans, len(forced.clip.targets)
            firsts = list(accumulate(map(len, group)))[:-1]
            cuts = [0, *((spans[word - 1][1] + spans[word][0] + 1) // 2 for word in firsts), length]
            clips += [forced.clip.cut(*span) for span in pairwise(cuts)]
    return clips
