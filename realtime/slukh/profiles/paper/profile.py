"""The `paper` profile: Nitsenko and Shelepov 2004, §6 and §7, on the other papers' endpoints."""

from dataclasses import dataclass
from itertools import chain

import numpy as np

from slukh.acoustics.features import extract_features
from slukh.acoustics.spectrum import SPECTRUM_S, power_spectra
from slukh.decoding.confidence.vote import majority
from slukh.decoding.result import Result
from slukh.events import Explanation
from slukh.graph.grammar import ActiveGrammar
from slukh.graph.meaning import Meaning
from slukh.profiles.paper import shelepov
from slukh.profiles.paper.eight_bit import FRAME, FRAME_S, Run, Signal, runs, to_eight_bits
from slukh.profiles.paper.endpointer import Cut, PaperEndpointer
from slukh.profiles.paper.nitsenko_classes import classify
from slukh.profiles.paper.nitsenko_cutting import Cutter, Spans
from slukh.profiles.paper.nitsenko_matching import matches
from slukh.russian.phonemes import INDEX
from slukh.russian.pronunciation import Pronunciation
from slukh.settings.paper import PaperSettings
from slukh.units import Floats, Samples
from slukh.voices.voice import Voice


@dataclass(frozen=True)
class Survivor:
    """A phrase that the paper's pruning has kept, cut into its sounds."""

    meaning: Meaning
    words: list[list[Pronunciation]]
    """Each word's pronunciations, which differ only in stress."""
    spans: Spans

    @property
    def sounds(self) -> Pronunciation:
        """The sounds of the whole phrase, by each word's first pronunciation."""
        return tuple(chain(*(ways[0] for ways in self.words)))


class PaperProfile:
    """The `Profile` of the method as published, for an enrolled speaker."""

    sensitivity: float | None = None

    def __init__(self, constants: PaperSettings, voice: Voice) -> None:
        self._constants = constants
        self._voice = voice

    def endpointer(self) -> PaperEndpointer:
        return PaperEndpointer(self._constants)

    def decode(
        self,
        evidence: Cut,
        active: ActiveGrammar,
        origin_s: float = 0.0,  # noqa: ARG002
        *,
        rescore: bool = True,  # noqa: ARG002
    ) -> Result:
        """The result for an utterance. The paper has no confidence; the vote's share serves."""
        word, classes = find_classes(evidence, self._constants)
        if len(word) < FRAME * self._constants.shortest_segment:
            return Result(None, 0.0, "too_short")
        stages = prune(word, classes, active, self._constants)
        survivors = stages["noise"]
        votes = self._vote(survivors, evidence.samples) if survivors else {}
        meanings = list(dict.fromkeys(survivor.meaning for survivor in survivors))
        elected = majority({n: meanings.index(m) for n, m in votes.items()}) if votes else None
        nearest = next(iter(votes.values()), None) if elected is None else meanings[elected]
        why = Explanation(
            classes="".join(run.label for run in classes[1:]),
            kept={"vocabulary": active.grammar.count_phrases(active.part)}
            | {stage: len({s.meaning for s in kept}) for stage, kept in stages.items()},
            votes={system: meaning.text for system, meaning in votes.items()},
            runner_up=next((m.text for m in (*votes.values(), *meanings) if m != nearest), None),
        )
        if nearest is None:
            return Result(None, 0.0, "not_in_vocabulary", why)
        share = list(votes.values()).count(nearest) / len(votes)
        if elected is None or share < active.grammar.commands[nearest.command].confidence:
            return Result(nearest, share, "no_majority", why)
        chosen = [survivor.words for survivor in survivors if survivor.meaning == nearest]
        if any(s.words in chosen for s in survivors if s.meaning != nearest):
            return Result(nearest, share / 2, "ambiguous", why)
        return Result(nearest, share, None, why)

    def _vote(self, survivors: list[Survivor], samples: Samples) -> dict[str, Meaning]:
        """The phrase that each feature system chooses (§7). A lone survivor wins."""
        if len({survivor.meaning for survivor in survivors}) == 1:
            return dict.fromkeys(self._voice.templates, survivors[0].meaning)
        spectra = power_spectra(samples)
        middles = (np.arange(survivors[0].spans[-1][1]) + 0.5) * FRAME_S / SPECTRUM_S
        rows = np.minimum(middles.round().astype(int), len(spectra) - 1)
        votes = {}
        for name, vectors in extract_features(spectra).items():
            distances = self._voice.templates[name].distances(vectors[rows])
            totals = [_distance(survivor, distances) for survivor in survivors]
            votes[name] = survivors[int(np.argmin(totals))].meaning
        return votes


def find_classes(cut: Cut, constants: PaperSettings) -> tuple[Signal, list[Run]]:
    """The 8-bit word, and its runs of classes. The first run is the pause before it.

    That pause, which may have no frames, is all there is of a first к, п or т.
    """
    samples = to_eight_bits(cut.samples, constants.peak_level)
    marked = shelepov.segment(samples, constants)
    word = samples[: len(marked.marks) * FRAME]
    labels = classify(word, constants) if len(word) else ""
    if not marked.final_plosive:
        labels = labels.rstrip("п")
    found = runs(labels)
    return word, found if labels.startswith("п") else [Run("п", 0, 0), *found]


def prune(
    word: Signal, classes: list[Run], active: ActiveGrammar, constants: PaperSettings
) -> dict[str, list[Survivor]]:
    """§6: what is left after the class strings, after а/м, and after the test for ж and з."""
    grammar, graph = active.grammar, active.graph
    lexicon, cutter = grammar.lexicon, Cutter(word, classes, constants)
    heard = "".join(run.label for run in classes)
    stages: dict[str, list[Survivor]] = {"classes": [], "vowels": [], "noise": []}
    for match in matches(heard, graph, lexicon, active.arcs, constants):
        meaning = grammar.meaning([graph.arcs[arc] for arc in match.arcs])
        words = [lexicon.phonemes.pronunciations(lexicon.words[arc]) for arc in match.arcs]
        uncut = Survivor(meaning, words, [])
        stages["classes"].append(uncut)
        if spans := cutter.cut(uncut.sounds, match.places):
            stages["vowels"].append(Survivor(meaning, words, spans))
            if cutter.noise_agrees(uncut.sounds, spans):
                stages["noise"].append(stages["vowels"][-1])
    return stages


def _distance(survivor: Survivor, distances: Floats) -> float:
    """§6: each frame's distance to the nearest template of its phoneme, summed over the phrase."""
    total, spans = 0.0, iter(survivor.spans)
    for ways in survivor.words:
        parts = [distances[slice(*next(spans))] for _ in ways[0]]
        total += min(
            sum(
                float(part[:, [INDEX[phoneme] for phoneme in sound]].min(axis=1).sum())
                for part, sound in zip(parts, way, strict=True)
            )
            for way in ways
        )
    return total
