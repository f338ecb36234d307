"""What the recognizer needs from a profile: a way to cut the stream, and a way to decide."""

from dataclasses import dataclass, field
from typing import Protocol

from slukh.endpoint.protocol import Endpoints, Heard
from slukh.events import Explanation, Reason
from slukh.graph.grammar import Listening, Meaning


@dataclass(frozen=True)
class Verdict:
    """The nearest phrase, if any, and the reason to reject it, if any."""

    meaning: Meaning | None
    confidence: float
    reason: Reason | None
    explanation: Explanation = field(default_factory=Explanation)
    conclusive: bool = False
    """Whether the phrase is so sure, and so complete, that the pause need not be waited out."""


class Profile(Protocol[Heard]):
    sensitivity: float | None
    """None if the profile has no use for one."""

    def endpointer(self) -> Endpoints[Heard]: ...
    def decide(
        self, heard: Heard, listening: Listening, origin_s: float = 0.0, *, early: bool = False
    ) -> Verdict:
        """The explanation's times count from `origin_s`. `early` says that the pause still runs."""
