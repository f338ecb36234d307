"""The large model as a transcriber: `whisper-small`, which has been taught to need no padding."""

import numpy as np

from slukh.acoustics.attention import AttentionModel
from slukh.acoustics.spectrum import power_spectra
from slukh.acoustics.tokens import TEXT
from slukh.units import RATE, Samples

# Speech that is cut from a command has no silence around it, and the model has always heard some.
MARGIN_S = 0.2
# The quickest speech has fewer tokens, with its punctuation. A transcript that has more has run on.
TOKENS_A_SECOND, SPARE_TOKENS = 12, 6


class WhisperTranscriber:
    """A `Transcriber` that decodes greedily, and writes numbers in words."""

    def __init__(self, model: AttentionModel) -> None:
        self._model = model

    def transcribe(self, samples: Samples) -> str:
        memory = self._model.encode(power_spectra(np.pad(samples, round(MARGIN_S * RATE))))
        most = int(len(samples) / RATE * TOKENS_A_SECOND) + SPARE_TOKENS
        return self._model.transcribe(memory, most, TEXT, barred=self._model.tokens.of_digits).text
