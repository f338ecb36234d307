"""Nitsenko and Shelepov 2004, §6: the phrases whose generalized transcription is the one heard."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from slukh.graph.arcs import END, START
from slukh.graph.lexicon import Lexicon
from slukh.graph.word_graph import WordGraph
from slukh.russian.generalized import AFFRICATES, CLASSES
from slukh.russian.pronunciation import Pronunciation, Sound
from slukh.settings.paper import PaperSettings
from slukh.units import Ints

# A slot can make very many phrases of one transcription, and each must then be cut and compared.
MOST_MATCHES = 2_000
MOST_STEPS = 100_000

Places = tuple[tuple[int, int], ...]
"""For each sound, the first and the last symbol of the heard string that it lies in."""


@dataclass(frozen=True)
class Match:
    """A phrase that fits the heard class string: its arcs, and where each sound lies."""

    arcs: tuple[int, ...]
    places: Places


def matches(
    heard: str, graph: WordGraph, lexicon: Lexicon, arcs: Ints, constants: PaperSettings
) -> Iterator[Match]:
    """The phrases whose generalized transcription is the class string `heard`.

    `heard` has one symbol for each run of frames. It begins with the pause before the word.
    """
    leaving = defaultdict(list)
    for arc in arcs.tolist():
        leaving[graph.arcs[arc].source].append(arc)

    @cache
    def fits(word: int, place: int) -> dict[int, Places]:
        sounds = lexicon.phonemes.pronunciations(word)[0]
        # The paper knows single words only. Between two of them we allow a pause.
        starts = [place, place + 1] if heard[place + 1 : place + 2] == "п" else [place]
        return {e: p for s in starts[::-1] for e, p in _fit(sounds, heard, s, constants).items()}

    stack, found = [(START, 0, Match((), ()))], 0
    for _ in range(MOST_STEPS):
        if not stack or found == MOST_MATCHES:
            return
        node, place, match = stack.pop()
        if END in graph.epsilon_closure[node] and place == len(heard) - 1:
            found += 1
            yield match
        stack += [
            (graph.arcs[arc].target, end, Match((*match.arcs, arc), match.places + places))
            for near in graph.epsilon_closure[node]
            for arc in leaving[near]
            for end, places in fits(int(lexicon.words[arc]), place).items()
        ]


def _fit(
    sounds: Pronunciation, heard: str, place: int, constants: PaperSettings
) -> dict[int, Places]:
    """Where in the heard string a word can end, if the sound before it lies at `place`."""
    reached: dict[int, Places] = {place: ()}
    for sound in sounds:
        further: dict[int, Places] = {}
        for before, places in reached.items():
            for first in (before, before + 1):
                for string in _strings(sound, constants):
                    if heard.startswith(string, first):
                        last = first + len(string) - 1
                        further.setdefault(last, (*places, (first, last)))
        reached = further
    return reached


@cache
def _strings(sound: Sound, constants: PaperSettings) -> tuple[str, ...]:
    """The class strings that a sound may be heard as."""
    strings = []
    for phoneme in sound:
        symbol = CLASSES.symbols[phoneme]
        if symbol == "x":
            strings += [("шп" * 3)[start : start + n] for n in range(1, 5) for start in (0, 1)]
        else:
            strings += [symbol, "пш"] if phoneme in AFFRICATES else [symbol]
        if constants.r_may_be_missed and symbol == "р":
            strings += ["v", "п", "ш", "vр", "vп"]
        if constants.plosives_may_hiss and symbol == "п":
            strings += ["пш", "ш"] if phoneme.endswith("'") else ["пш"]
    return tuple(dict.fromkeys(strings))
