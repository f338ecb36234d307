"""What a transcriber must provide."""

from typing import Protocol

from slukh.units import Samples


class Transcriber(Protocol):
    """A model that writes Russian speech down. It keeps no state, so threads may share one."""

    def transcribe(self, samples: Samples) -> str:
        """The text of up to 30 s of audio at 16 kHz, with any capitals and punctuation."""
