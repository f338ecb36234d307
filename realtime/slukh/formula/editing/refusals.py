"""Why some words make no formula."""

from collections.abc import Sequence

from slukh.formula.language.phrases import Language
from slukh.formula.language.tokens import Word, tokens_ending
from slukh.formula.parsing.parser import Beam
from slukh.runtime.messages import noted, tr

_BY_KIND = {
    "denominator": noted("no fraction waits for one; begin with «дробь»"),
    "next_row": noted("no system or matrix is open"),
}


class RefusedError(Exception):
    """Raised when an utterance or an edit is not taken. The message is the reason, for the user."""


def need(condition: object, reason: str) -> None:
    """Refuse an edit with this reason, unless the condition holds."""
    if not condition:
        raise RefusedError(reason)


def why_not(words: Sequence[Word], beams: Sequence[Beam], language: Language) -> RefusedError:
    """The error to raise for words that have no reading.

    It blames the first phrase after the last place that had a reading.
    """
    place = max(place for place, beam in enumerate(beams) if beam.states)
    ends = range(place + 1, min(place + language.longest, len(words)) + 1)
    tokens = [t for end in ends for t in tokens_ending(words, end, language) if t.start <= place]
    longest = max(tokens, key=lambda token: token.end - token.start, default=None)
    if longest is None:
        said = " ".join(word.text for word in words[min(place, len(words) - 1) :][:3])
        is_last = place == len(words)
        return RefusedError(
            f"«{said}» " + (tr("cannot stand there") if is_last else tr("is no whole phrase"))
        )
    kinds = {t.symbol.kind for t in tokens if (t.start, t.end) == (longest.start, longest.end)}
    said = " ".join(word.text for word in words[longest.start : longest.end])
    objection = beams[longest.end].objection.strip() if longest.end < len(beams) else ""
    return RefusedError(
        tr(
            "«{said}» cannot follow: {objection}",
            said=said,
            objection=tr(objection) or _reason(kinds, beams[place]),
        )
    )


def _reason(kinds: set[str], before: Beam) -> str:
    def expects(kind: str) -> bool:
        return any(state.stack.moves(kind, False) for state in before.states[:1])

    if not expects("operator"):
        return tr("an operand is missing before it")
    if "close_fraction" in kinds and any(
        s.stack.moves("denominator", False) for s in before.states
    ):
        return tr("the fraction has no denominator yet; say «знаменатель»")
    if any(kind.startswith("close_") for kind in kinds):
        return tr("nothing of that kind is open")
    return next(
        (tr(_BY_KIND[k]) for k in kinds if k in _BY_KIND), tr("nothing before it takes that word")
    )
