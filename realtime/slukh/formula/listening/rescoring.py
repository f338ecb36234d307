"""Rescoring of the recognizer's n-best hypotheses with the formula parser's costs."""

from contextlib import suppress
from dataclasses import replace
from math import log

from slukh.events import Command, Hypothesis
from slukh.formula.editing.editor import Editor
from slukh.formula.editing.refusals import RefusedError
from slukh.formula.language.phrases import Language
from slukh.formula.language.tokens import Word
from slukh.formula.listening.bigram import LANGUAGE_WEIGHT

# In the decoder's log units: a hypothesis further behind than this is not what was said.
CLOSE = 8.0
# A letter fits into any breath, and would mend any misplaced word: «ар равно» for «равно».
# So a hypothesis with more words must be closer, and the words that it adds must last this long.
CLOSE_WITH_MORE_WORDS, SHORTEST_ADDED_S = 4.0, 0.1
# A hole is no fault in a formula that goes on, so only this much of its cost counts.
MOST_PARSING_COST = 3.0
# Between two words of one utterance. A stop's closure is shorter.
PAUSE_S = 0.2


def n_best_words(editor: Editor, event: Command) -> list[Word]:
    """The words of the best hypothesis, by the decoder's and the parser's costs together.

    If the parser refuses them all, the decoder's best is returned.
    """
    hypotheses = event.explanation.hypotheses
    behind = [
        log(max(hypotheses[0].confidence, 1e-12) / max(h.confidence, 1e-12)) for h in hypotheses
    ]
    close = [
        (gap, _words(h))
        for gap, h in zip(behind, hypotheses, strict=True)
        if _is_close(h, hypotheses[0], gap)
    ]
    if len(close) == 1:
        return close[0][1]
    parsed = []
    for gap, words in close:
        with suppress(RefusedError):
            parsed.append((gap, _cost_of(editor.after(words)), words))
    if not parsed:
        return close[0][1]
    least = min(cost for _, cost, _ in parsed)
    totals = [
        (g / LANGUAGE_WEIGHT + min(c - least, MOST_PARSING_COST) / 2, c, w) for g, c, w in parsed
    ]
    (first, own, best), *others = sorted(totals, key=lambda one: one[0])
    for total, cost, words in others:
        # The parser will count its own costs again.
        best = _with_alternative(best, words, max(total - first + own - cost, 0), editor.language)
    return best


def _cost_of(editor: Editor) -> float:
    """How unlikely the line is that an utterance leaves. Whether it is true plays no part."""
    draft = editor.finished[-1] if editor.finished and not editor.draft.words else editor.draft
    return min(reading.cost + reading.evidence.truth for reading in draft.readings)


def _is_close(hypothesis: Hypothesis, best: Hypothesis, gap: float) -> bool:
    if len(hypothesis.words) <= len(best.words):
        return gap <= CLOSE
    known = {word.text for word in best.words}
    added = (word for word in hypothesis.words if word.text not in known)
    return gap <= CLOSE_WITH_MORE_WORDS and all(w.end - w.start >= SHORTEST_ADDED_S for w in added)


def _words(hypothesis: Hypothesis) -> list[Word]:
    timed = hypothesis.words
    ends = [float("-inf"), *(word.end for word in timed)]
    return [Word(w.text, w.start - end > PAUSE_S) for w, end in zip(timed, ends, strict=False)]


def _with_alternative(
    words: list[Word], other: list[Word], cost: float, language: Language
) -> list[Word]:
    """`words`, with the one word that differs in `other` as a competitor: a letter, or a relation.

    The competitor, at `cost`, then gives another reading.
    """
    if len(words) != len(other):
        return words
    places = [n for n, (a, b) in enumerate(zip(words, other, strict=True)) if a.key != b.key]
    if len(places) != 1 or words[places[0]].alternative:
        return words
    own, alternative = words[places[0]], other[places[0]]
    own_kinds, kinds = (
        {symbol.kind for symbol in language.phrases.get((word.key,), ())}
        for word in (own, alternative)
    )
    if "letter" not in own_kinds & kinds and "relation" not in kinds - own_kinds:
        return words
    doubted = replace(own, alternative=(alternative.text, round(cost, 2) + 0.01))
    return [doubted if word is own else word for word in words]
