"""What dictation listens for, and which of the recognizer's hypotheses it takes.

The network has two hubs: after an operand, and where one is needed. Speech may stop after any word
and go on from there. The formula so far decides what the first word is likely to be. A word that
cannot follow is made dear and not impossible: said clearly, it is heard and refused with its
reason, where otherwise it would be taken for the nearest word that can.
"""

import copy
from collections import defaultdict

import numpy as np

from slukh import Command, Vocabulary
from slukh.apps.formula.editor import EDITS, Doubt, Editor, Refused
from slukh.apps.formula.language import Language, Symbol, Token, Words
from slukh.apps.formula.parser import AFTER_OPERAND, ENDS_OPERAND
from slukh.apps.formula.tree import Row
from slukh.graph.network import WORD_COST, Network, network_arc
from slukh.graph.vocabulary import vocabulary_of
from slukh.graph.word_graph import END, START, GraphBuilder

# In log units, like `WORD_COST`.
UNFINISHED_COST = 4.0
MISPLACED_COST = 4.0
# A letter's name is so short that it fits into any slip or breath; a lone vowel, even more so.
LETTER_COST, VOWEL_COST = 3.0, 2.0
# A hypothesis is considered if it is at least this likely beside the best.
CLOSE_ODDS = 0.05


class Hearing:
    def __init__(self, language: Language) -> None:
        builder = GraphBuilder()
        needed, had = builder.node(), builder.node()
        builder.skip(had, needed)
        builder.skip(needed, END)
        self._inner = {beginning: builder.node() for beginning in sorted(language.beginnings)}
        self._openers: dict[int, set[Symbol]] = defaultdict(set)
        """The arcs that leave the start, and the symbols that each may lead to."""
        numbers: dict[tuple[int, int, str], int] = {}
        for phrase, symbol in language.phrases.items():
            hub = had if symbol.kind in AFTER_OPERAND else needed
            goal = had if symbol.kind in {*ENDS_OPERAND, *EDITS} else needed
            for size, word in enumerate(language.pronounced[phrase], 1):
                # A phrase is paid for at its first word, and so is cheaper than its words apart.
                cost = _cost(phrase, symbol) * (size == 1)
                ways = [(goal, f"{symbol.kind} {symbol.sign};", cost)]
                if size < len(phrase):
                    ways = [(self._inner[phrase[:size]], "", cost)]
                    if phrase[:size] not in language.phrases:
                        ways.append((END, " ".join(phrase[:size]), cost + UNFINISHED_COST))
                for source in (START, hub) if size == 1 else (self._inner[phrase[: size - 1]],):
                    for target, means, price in ways:
                        number = numbers.setdefault((source, target, word), len(builder.arcs))
                        if number == len(builder.arcs):
                            text = phrase[size - 1]
                            arc = network_arc(source, target, word, text, means=means, cost=price)
                            builder.arcs.append(arc)
                        if source == START:
                            self._openers[number].add(symbol)
        self._network = Network(builder.build(), shows_rivals=True)

    def vocabulary(self, editor: Editor) -> Vocabulary:
        """What to listen for next."""
        examples = {symbol.kind: symbol for symbol in editor.language.phrases.values()}
        fitting = {kind for kind, symbol in examples.items() if not editor.objection(symbol)}
        surcharges = np.zeros(len(self._network.graph.arcs), np.float32)
        for number, symbols in self._openers.items():
            if not any(symbol.kind in fitting for symbol in symbols):
                surcharges[number] = MISPLACED_COST
        nodes = [self._inner[beginning] for beginning in editor.open_phrases]
        return vocabulary_of(self._network.entered(nodes, surcharges))


def _cost(phrase: Words, symbol: Symbol) -> float:
    if symbol.kind != "letter":
        return WORD_COST
    return WORD_COST + LETTER_COST + VOWEL_COST * (len("".join(phrase)) == 1)


def take(editor: Editor, event: Command) -> tuple[Words, list[Refused | Row]]:
    """Give the editor the best hypothesis that it refuses no word of, or else the best of all."""
    hypotheses = event.explanation.hypotheses
    close = [
        h.text.split() for h in hypotheses if h.confidence >= CLOSE_ODDS * hypotheses[0].confidence
    ]
    fitting = [(words, after) for words in close if (after := _tried(editor, words))]
    words = fitting[0][0] if fitting else close[0]
    outcomes = [outcome for word in words for outcome in editor.say(word)]
    for _, other in fitting[1:]:
        if doubt := _doubt(editor.tokens, other.tokens):
            editor.doubt = doubt
            break
    return tuple(words), outcomes


def _tried(editor: Editor, words: list[str]) -> Editor | None:
    trial = copy.copy(editor)
    outcomes = [outcome for word in words for outcome in trial.say(word)]
    return None if any(isinstance(outcome, Refused) for outcome in outcomes) else trial


def _doubt(chosen: tuple[Token, ...], other: tuple[Token, ...]) -> Doubt | None:
    if len(chosen) != len(other):
        return None
    pairs = enumerate(zip(chosen, other, strict=True))
    match [Doubt(place, a, b) for place, (a, b) in pairs if a.symbol != b.symbol]:
        case [doubt] if doubt.chosen.kind == doubt.rival.kind == "letter":
            return doubt
    return None
