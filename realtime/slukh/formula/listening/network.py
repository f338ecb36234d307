"""What dictation listens for: the language model as a word graph.

Each class has a node to enter it and one to leave it, with its phrases between; the bigram's costs
are on the epsilon arcs from one class to the next. Speech may stop after any word and go on from
there. A word that cannot follow is costly but not impossible: said clearly, it is heard and refused
with its reason, where otherwise it would be taken for the nearest word that can.
"""

import json
from collections import defaultdict
from dataclasses import replace
from math import log

from slukh.formula.editing.editor import Editor
from slukh.formula.language.inflecting import Words
from slukh.formula.language.phrases import Language, plain
from slukh.formula.listening.bigram import EDGE, LANGUAGE_WEIGHT, UNFORESEEN, class_of, count_bigram
from slukh.graph.arcs import END
from slukh.graph.network import Network, network_arc
from slukh.graph.prior import Prior
from slukh.graph.vocabulary import Vocabulary, vocabulary_of
from slukh.graph.word_graph import GraphBuilder
from slukh.runtime.resources import DICTATION_PRIOR
from slukh.russian.haste import in_haste
from slukh.russian.spelling import STRESS_MARK

WORD_WEIGHT = 2.5
# In log units, over a word's letters: a short one fits into any slip or breath.
SHORT_COST = 16.0
HASTE_COST = 2.0
# Given back for each phrase, or it would be cheaper to take a quick word for silence.
PHRASE_BONUS = 11.0
# Probabilities: of a class that no sentence had; of each editing phrase; that an utterance ends
# where a formula could not, or inside a phrase; and that it begins with what cannot follow.
RAREST_CLASS, EDIT, BREAK, BREAK_IN_PHRASE, MISPLACED = 2e-4, 0.02, 0.1, 0.01, 0.1
# Between formulas, and after a few misses, a word or two is likelier to be talk; in log odds.
WARINESS, TALK_MISSES = 1.8, 3
# Gives a letter said alone its `SHORT_COST` back, which is meant for those inside an utterance.
LETTER_ODDS = 1.0
# A form that is said less often than this, against its symbol's usual one, is only typed.
RAREST_FORM = 0.035
# How much oftener than the others of its class each is said.
_COMMON = {"x": 12, "y": 5, "a": 5, "b": 3, "n": 3, "c": 2, "t": 2, "k": 2, "π": 2, "f": 2, "z": 2}
_COMMON |= {
    "0": 3,
    "1": 6,
    "2": 8,
    "3": 4,
    "4": 2,
    "5": 2,
    "+": 20,
    "−": 20,
    "=": 30,
    "<": 4,
    ">": 4,
}
_COMMON |= {
    "≤": 3,
    "≥": 3,
    "≠": 3,
    "⋅": 20,
    "sin": 8,
    "cos": 8,
    "tan": 3,
    "ln": 4,
    "log": 4,
    "∞": 8,
}
# Runs of words that are listened for as one phrase of a class, with their weights. Apart, each
# short word would cost so much that «о» was dropped, and «но меньше» was taken for «не меньше».
_RUNS = {
    "letter": dict.fromkeys(("о аш", "аш два о", "эс о", "цэ о", "эн о", "пэ о"), 0.3),
    "relation": dict.fromkeys(("но меньше", "но больше"), 4.0),
}


class Hearing:
    """The decoding network for dictation, built once and entered as the editor's state requires."""

    def __init__(self, language: Language) -> None:
        self._language, self._bigram = language, count_bigram()
        builder, classes = GraphBuilder(), phrases_by_class(language)
        self._entries = {name: builder.node() for name in classes}
        self._inner: dict[Words, list[int]] = defaultdict(list)
        """The nodes that the beginning of a phrase leads to."""
        anything = builder.node()
        for name, phrases in classes.items():
            said, leaving = builder.node(), builder.node()
            self._add_phrases(builder, phrases, self._entries[name], said)
            builder.epsilon(said, leaving, -PHRASE_BONUS)
            builder.epsilon(anything, self._entries[name], _cost(self._alone(name)))
            after = self._bigram.after.get(name)
            builder.epsilon(leaving, anything, _cost(UNFORESEEN if after else 1))
            builder.epsilon(leaving, END, _cost(1 if not after or EDGE in after else BREAK))
            for other, chance in (after or {}).items():
                if other in classes:
                    builder.epsilon(leaving, self._entries[other], _cost(chance))
        self._network = Network(builder.build(), is_continuous=True)
        self._prior = Prior(**json.loads(DICTATION_PRIOR.read_text(encoding="utf-8")))
        wake = language.phrases_for("wake")
        self._waking = Vocabulary([" ".join(language.pronounced[p]) for p in wake])

    def vocabulary(self, editor: Editor, misses: int = 0) -> Vocabulary:
        """The active grammar for the next utterance, weighted by the words before the cursor.

        `misses` is how many utterances in a row were not taken. While the editor is asleep, only
        the waking phrases are active.
        """
        if editor.asleep:
            return self._waking
        draft = editor.draft
        said = tuple(word.key for word in (*draft.words[: draft.cursor], *editor.pending))
        after = self._bigram.after.get(self._last_class(editor), {})
        chances = {
            name: EDIT
            if name in self._language.edits
            else after.get(name, 0) + MISPLACED * self._alone(name)
            for name in self._entries
        }
        costs = {self._entries[name]: _cost(chance) for name, chance in chances.items()}
        for size in range(1, min(len(said), self._language.longest) + 1):
            for node in self._inner.get(said[-size:], ()):
                costs[node] = _cost(1 if size == len(editor.pending) else BREAK)
        is_wary = not said or misses >= TALK_MISSES
        prior = replace(self._prior, a_letter=LETTER_ODDS, a_remark=-WARINESS * is_wary)
        return vocabulary_of(self._network.entered(costs, prior))

    def _alone(self, name: str) -> float:
        return EDIT if name in self._language.edits else self._bigram.alone.get(name, RAREST_CLASS)

    def _last_class(self, editor: Editor) -> str:
        draft = editor.draft
        if editor.pending or not (tokens := [t for t in draft.tokens if t.end <= draft.cursor]):
            return EDGE
        meanings = self._language.phrases.get((draft.words[draft.cursor - 1].key,), ())
        numerals = (symbol for symbol in meanings if symbol.kind == "numeral")
        return class_of(next(numerals, tokens[-1].symbol))

    def _add_phrases(
        self, builder: GraphBuilder, phrases: dict[Words, float], entry: int, leaving: int
    ) -> None:
        """Add one class's phrases between two nodes, as a prefix tree with pushed weights.

        Each word pays for what it rules out of the likeliest phrase before it.
        """
        language = self._language
        nodes: dict[Words, tuple[int, float]] = {(): (entry, 1.0)}
        for phrase, chance in sorted(phrases.items(), key=lambda one: -one[1]):
            parts = parts_of(phrase, language)
            words = [word for part in parts for word in language.pronounced[part]]
            letters = len(phrase[0] if len(parts) == 1 else "".join(phrase))
            for size, word in enumerate(words, 1):
                source, paid = nodes[phrase[: size - 1]]
                is_whole = size == len(phrase)
                if not is_whole and phrase[:size] in nodes:
                    continue
                target = leaving if is_whole else builder.node()
                means = "".join(_meaning(part, language) for part in parts) * is_whole
                text = word.replace(STRESS_MARK, "")
                cost = -WORD_WEIGHT * log(chance / paid) + SHORT_COST / letters * (size == 1)
                arc = network_arc(source, target, word, text, means=means, cost=cost)
                builder.arcs.append(arc)
                if quick := in_haste(word):
                    builder.arcs.append(arc._replace(word=quick, cost=cost + HASTE_COST))
                if not is_whole:
                    nodes[phrase[:size]] = target, chance
                    self._inner[phrase[:size]].append(target)
                    builder.epsilon(target, END, _cost(BREAK_IN_PHRASE))


def phrases_by_class(language: Language) -> dict[str, dict[Words, float]]:
    """The phrases that are listened for, by word class, each with its probability in that class."""
    weights = defaultdict[str, dict[Words, float]](dict)
    for phrase, meanings in language.phrases.items():
        for symbol, share in meanings.items():
            if share >= RAREST_FORM or symbol.kind == "numeral":
                weights[class_of(symbol)][phrase] = share * _COMMON.get(symbol.sign, 1)
    for name, runs in _RUNS.items():
        weights[name] |= {tuple(map(plain, run.split())): weight for run, weight in runs.items()}
    totals = {name: sum(own.values()) for name, own in weights.items()}
    return {name: {p: w / totals[name] for p, w in own.items()} for name, own in weights.items()}


def parts_of(phrase: Words, language: Language) -> list[Words]:
    """The language's own phrases in one that is listened for, which may be a run of several."""
    return [phrase] if phrase in language.phrases else [(word,) for word in phrase]


def _meaning(phrase: Words, language: Language) -> str:
    """A key for all that a phrase may mean, shared by a word's forms and across its classes."""
    return " ".join(sorted(s.sign or s.kind for s in language.phrases[phrase])) + ";"


def _cost(chance: float) -> float:
    return -LANGUAGE_WEIGHT * log(min(chance, 1))
