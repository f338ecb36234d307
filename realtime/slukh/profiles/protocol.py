"""What the recognizer needs from a profile: a way to cut the stream, and a way to decide."""

from dataclasses import dataclass, field
from typing import Literal, Protocol

from slukh.acoustics.attunement import Example
from slukh.decoding.disfluency.segmentation import Segmenter
from slukh.decoding.disfluency.splicing import Stretch
from slukh.endpoint.protocol import Endpoints, Heard
from slukh.events import Explanation, Reason
from slukh.graph.arcs import Arc
from slukh.graph.grammar import Listening
from slukh.graph.meaning import Meaning
from slukh.voices.familiarity import Familiarity

# Only a phrase this sure is decided before the pause has run out, or taken out of other talk.
SURE = 0.85

Haste = Literal["answer", "look_again", "stands"]
"""What a verdict on a hasty look calls for. One that stands is treated like any other."""


@dataclass(frozen=True)
class Verdict:
    """The nearest phrase, if any, and the reason to reject it, if any."""

    meaning: Meaning | None
    confidence: float
    reason: Reason | None
    explanation: Explanation = field(default_factory=Explanation)
    conclusive: bool = False
    """Whether the phrase is so sure, and so complete, that the pause need not be waited out."""
    words: tuple[Arc, ...] = ()
    """Those of the nearest phrase."""
    example: Example | None = None
    """What may be learned from it, if it fires."""
    haste: Haste = "stands"


class Habits(Protocol):
    """For a profile that can cut what it has heard, and join it across a pause."""

    thinking_pause: float

    def segmenter(self, whole: Stretch, listening: Listening) -> Segmenter: ...
    def alone(self, piece: Stretch) -> Stretch:
        """Heard again, as if nothing had been said around it."""


class Profile(Protocol[Heard]):
    sensitivity: float | None
    """None if the profile has no use for one."""
    familiarity: Familiarity | None
    """None if it learns nothing as it listens."""

    @property
    def habits(self) -> Habits | None: ...

    def endpointer(self) -> Endpoints[Heard]: ...
    def decide(
        self,
        heard: Heard,
        listening: Listening,
        origin_s: float = 0.0,
        *,
        early: bool = False,
        hasty: bool = False,
    ) -> Verdict:
        """The explanation's times count from `origin_s`. `early` says that the pause still runs,
        and `hasty` that a plosive's closure may.
        """
