"""What the recognizer needs from a profile: an endpointer, and a way to decode what that finds."""

from typing import Protocol

from slukh.decoding.result import Result
from slukh.endpoint.protocol import Endpointer, EvidenceType
from slukh.graph.grammar import ActiveGrammar


class Profile(Protocol[EvidenceType]):
    """An endpointer and a decoder that belong together, for one stream."""

    sensitivity: float | None
    """How readily commands are accepted, from 0 to 1; None if the profile has no use for it."""

    def endpointer(self) -> Endpointer[EvidenceType]:
        """A new endpointer, whose evidence `decode` takes."""

    def decode(
        self,
        evidence: EvidenceType,
        active: ActiveGrammar,
        origin_s: float = 0.0,
        *,
        rescore: bool = True,
    ) -> Result:
        """The result for some speech. The explanation's times count from `origin_s`."""
