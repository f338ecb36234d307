"""The one type that carries a decision from the decoder to its event."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from slukh.acoustics.evidence import Evidence
from slukh.events import Explanation, Reason
from slukh.graph.arcs import Arc, Path
from slukh.graph.meaning import Meaning

if TYPE_CHECKING:
    from slukh.decoding.ranking import NBest


@dataclass(frozen=True)
class TextSpan:
    """The speech that fills a text slot."""

    evidence: Evidence
    times: list[float]
    """When each of its frames begins, in seconds of the stream."""


@dataclass(frozen=True)
class Result:
    """The nearest phrase to some speech, its confidence, and any reason to reject it."""

    meaning: Meaning | None
    confidence: float
    reason: Reason | None
    explanation: Explanation = field(default_factory=Explanation)
    start_s: float = 0.0
    end_s: float = 0.0
    nbest: "NBest | None" = None
    """What it was chosen from; None for typed words and in the `paper` profile."""
    wants_rescoring: bool = False
    """Whether there would have been a second pass, had there been time."""
    is_confirmed: bool = False
    """Whether the attention model was asked too, and the phrase is sure by the two together."""
    is_fallback: bool = False
    """Whether it was found only at a second try: inside talk, or with fewer commands active."""
    path: Path = ()
    """The arcs of a phrase with free text, those of its text slots among them."""
    texts: tuple[TextSpan, ...] = ()
    """The speech of each of those slots. Until it is written, `meaning` has no values for them."""

    @property
    def is_accepted(self) -> bool:
        """Whether there is no reason to reject the phrase, so that it becomes a command."""
        return self.reason is None

    @property
    def ends_in_text(self) -> bool:
        """Whether it is accepted, and the last of it is free text."""
        return self.is_accepted and bool(self.path) and self.path[-1].is_text

    @property
    def is_bare_text(self) -> bool:
        """Whether it is free text, with no word of a command."""
        return len(self.path) == 1

    @property
    def words(self) -> tuple[Arc, ...]:
        """The arcs of the nearest phrase's words; empty if there is no n-best list."""
        return self.nbest.best.arcs if self.nbest else ()
