"""What the recognizer needs from a profile: an endpointer, and a way to decode what that finds."""

from typing import Protocol

from slukh.decoding.result import Result
from slukh.endpoint.protocol import Endpoints, Heard
from slukh.graph.grammar import ActiveGrammar


class Profile(Protocol[Heard]):
    """A choice of stages, for one stream."""

    sensitivity: float | None
    """None if the profile has no use for one."""

    def endpointer(self) -> Endpoints[Heard]: ...
    def decode(
        self, evidence: Heard, active: ActiveGrammar, origin_s: float = 0.0, *, rescore: bool = True
    ) -> Result:
        """The result for some speech. The explanation's times count from `origin_s`."""
